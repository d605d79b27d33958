import assert from "node:assert/strict";
import { test } from "node:test";
import { speaking } from "../../support/exchanges.js";
import { variant } from "../../support/simulated-unit.js";

const announcements = (run) => run.control.match(/\rSVS NEW INPUT=\d+\r/g) ?? [];

for (const [command, input, setUp = []] of [
  ["SVS_Change_Input_3\r", 3],
  ["SVS_Change_Input_99\n", 4],
  ["\xff\0junkSVS_Input_Up\r\n", 2],
  ["SVS_Input_Down\r", 4],
  ["SVS_Input_Seek_Up\r", 3, ["@signal 3 on", "@signal 4 on", "@wait 1500"]],
  ["SVS_Input_Seek_Down\r", 4, ["@signal 3 on", "@signal 4 on", "@wait 1500"]],
  ["SVS_Manual_OFF\r", 2, ["@signal 2 on", "@wait 900"]],
  ["SVS_Power_OFF\r", 0],
  ["SVS_Power_ON\r", 1, ["standby on"]],
]) {
  test(`svs: ${JSON.stringify(command)} announces input ${input}, whole or in two parts`, () => {
    for (const at of [0, 2, 9]) {
      const unit = speaking("svs", "studio", ...setUp);
      const run = unit.run(
        ...[command.slice(0, at), command.slice(at)].map((part) => `@send control ${JSON.stringify(part)}`),
        "@wait 150",
      );
      assert.deepEqual(
        [announcements(run), unit.picture[0]],
        [[`\rSVS NEW INPUT=${input}\r`], input || null],
      );
    }
  });
}

test("svs: NEW INPUT, CURRENT INPUT a second later, then the state every 2 s", () => {
  const unit = speaking("svs", "njw1320");
  assert.match(unit.run("@power-cycle").control, /^\rSVS_FW_1\.00\r\rSVS NEW INPUT=1\r$/);
  unit.run("@wait 500");
  const sent = unit
    .run("@press in3", "@wait 3100")
    .of("serial")
    .filter(({ port }) => port === "control");
  assert.deepEqual(
    sent.map(({ text }) => text),
    ["\rSVS NEW INPUT=3\r", "\rSVS CURRENT INPUT=3\r", "\rSVS TOTAL INPUTS=4\r\rSVS CURRENT INPUT=3\r"],
  );
  assert.ok(sent[1].t - sent[0].t >= 999 && sent[2].t - sent[1].t >= 1999);
});

test("svs: only the chosen output is announced", () => {
  const unit = speaking("svs", "njw1320", "@wait 1100");
  assert.equal(unit.run("route 2 2", "route 4 3", "mute 2").control, "");
  assert.deepEqual(announcements(unit.run("set target control 3", "@wait 2100", "route 3 1", "route 2 3")), [
    "\rSVS NEW INPUT=4\r",
    "\rSVS NEW INPUT=2\r",
  ]);
});

test("svs: manual mode ends auto-switching, and attract mode goes round the live inputs", () => {
  const unit = speaking("svs", "njw1329-auto");
  unit.send("SVS_Manual_ON\rSVS_Change_Input_\rSVS_Nonsense\r");
  assert.deepEqual(announcements(unit.run("@signal 2 on", "@signal 6 on", "@wait 2000")), []);
  assert.deepEqual(unit.run('@send control "SVS_Attract_ON\\r"', "@wait 31000").shown(1), [1, 2, 6, 2]);
  assert.deepEqual(unit.run('@send control "SVS_Attract_OFF\\r"', "@wait 21000").shown(1), [2]);
});

test("svs: a source that appears on the routed input is announced, and one that auto mode goes to only once", () => {
  const unit = speaking("svs", "njw1329-auto", "auto 1 off", "route 2 1", "@wait 1500");
  const wait = "@wait 1500";
  assert.deepEqual(announcements(unit.run("@signal 2 on", wait)), ["\rSVS NEW INPUT=2\r"]);
  assert.deepEqual(announcements(unit.run("@signal 3 on", wait, "@signal 3 off", "@signal 2 off", wait)), []);
  assert.deepEqual(announcements(unit.run("auto 1 last", "@wait 6000", "@signal 4 on", wait)), [
    "\rSVS NEW INPUT=4\r",
  ]);
});

test("svs: a port that only transmits announces", () => {
  const unit = speaking(
    "svs",
    variant("njw1320", (json) => {
      json.ports = { console: { uart: 0, receive: 3, transmit: 1 }, control: { uart: 2, transmit: 17 } };
    }),
  );
  assert.deepEqual(announcements(unit.run("route 3 1")), ["\rSVS NEW INPUT=3\r"]);
});
