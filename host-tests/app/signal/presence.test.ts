import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Unit, variant } from "../../support/simulated-unit.js";

const board = (name) =>
  JSON.parse(readFileSync(new URL(`../../cases/${name}.json`, import.meta.url), "utf8"));
const presences = (unit) =>
  unit
    .ask("signal")
    .flatMap(({ signal }) => signal?.[0] ?? [])
    .join("");
/** Input 2's line is on a PORT, input 3's on an expander, and input 4's on a GPIO. */
const mixedLines = () =>
  variant("njw1320", (json) => {
    json.chips.unshift({ part: "PCF8574", id: "io", bus: 0, address: "0x24" });
    json.inputs[1].presence = "njw1320.port1";
    json.inputs[2].presence = { sense: "io.p2", activeLow: true };
    json.inputs[3].presence = 35;
    json.outputs[1].auto = "last";
  });

test("a line on a GPIO, an expander or a PORT is always known, and gives auto mode to any chip", () => {
  const unit = new Unit(mixedLines());
  assert.match(presences(unit), /^uaaau*$/);
  unit.run("@signal 4 on", "route 4 2", "@wait 1000");
  for (const input of [2, 3]) {
    const time = unit.run(`@signal ${input} on`, "@wait 1000").timeTo(2, input);
    assert.ok(time >= 500 && time <= 650, `${time} ms`);
  }
  assert.deepEqual(unit.run("@signal 3 off", "@wait 5100", "seek 2", "seek 2").shown(2), [2, 4, 2]);
  unit.run("standby on", "@signal 4 off", "@wait 200");
  assert.match(presences(unit), /^upaa/);
});

test("the line of a dead chip is unknown, and a source that was on is not new afterwards or at boot", () => {
  const unit = new Unit(mixedLines());
  unit.run(
    "@signal 2 on",
    "@signal 3 on",
    "@wait 1000",
    "route 4 2",
    "@fault io nack",
    "@fault njw1320 nack",
    "@wait 500",
  );
  assert.match(presences(unit), /^uuua/);
  unit.run("@fault io clear", "@fault njw1320 clear", "@wait 2000");
  assert.deepEqual([presences(unit).slice(0, 4), unit.picture[1]], ["uppa", 4]);
  unit.run("@power-cycle", "@wait 2000");
  assert.equal(unit.picture[1], 4);
});

test("auto mode passes over skipped inputs and a chattering line, and leaves audio that has broken away", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("auto 1 priority", "auto 2 last", "audio 5 to 2", "set skip 2 on", "@wait 100");
  unit.run("@signal 1 chatter", "@signal 2 on", "@signal 4 on", "@wait 3000");
  assert.deepEqual(
    [unit.picture, unit.sound],
    [
      [4, 4, 1, 1],
      [4, 5, 1, 1],
    ],
  );
  unit.run("set skip 2 off", "@wait 50");
  assert.equal(unit.picture[0], 2);
});

test("sync-listed-last: a detector watches whichever of an input's signals reaches it", () => {
  const unit = new Unit(board("sync-listed-last"));
  assert.ok(unit.run("@signal 2 on", "@wait 400").timeTo(1, 2) <= 300);
  assert.equal(presences(unit), "ap");
});

/** Inputs 2 and 3 are the composite and S-video forms of one socket, as outputs 1 and 2 are of another. */
const sharedSocket = (follows) => ({
  name: "shared",
  buses: [{ data: 21, clock: 22 }],
  chips: [{ part: "NJW1328", id: "c", lines: { vlos: { sense: 34, follows, settleMs: 25 } } }],
  inputs: [
    { name: "A", kind: "cvbs", to: "c.vin1" },
    { name: "B", kind: "cvbs", to: "c.vin2" },
    { name: "B YC", kind: "svideo", to: ["c.vin2", "c.vin3"] },
    { name: "C", kind: "cvbs", to: "c.vin4" },
  ],
  outputs: [
    { name: "TV", kind: "cvbs", from: "c.vout1", auto: "last" },
    { name: "TV YC", kind: "svideo", from: ["c.vout1", "c.vout3"] },
  ],
});

test("inputs that share a pin share their presence, and auto mode leaves a socket to a choice by hand", () => {
  const unit = new Unit(sharedSocket("vout1"));
  const { text } = unit.run("@signal 2 on", "@wait 1000");
  assert.match(text, /input 2 .*present\n.*input 3 .*present/);
  assert.equal(unit.picture[0], 2);
  unit.run("route 3 2", "@signal 2 off", "@wait 100");
  assert.equal(unit.ask("status")[2].input, 3);
  unit.run("@wait 8000");
  assert.equal(unit.ask("status")[2].input, 3);
});

test("a search on screen is never heard", () => {
  const unit = new Unit(
    variant("njw1328", (json) => {
      json.chips.push({ part: "TEA6420", bus: 0, address: "0x4C" });
      json.inputs.slice(0, 5).forEach((input, n) => (input.audio = `tea6420.in${n + 1}`));
      json.outputs[0].audio = "tea6420.out1";
    }),
  );
  const search = unit.run("auto 1 last", "@wait 1000", "@signal 4 on", "@wait 1000");
  assert.ok(search.shown(1).length > 7);
  assert.deepEqual(search.heard(1), [4]);
  assert.deepEqual(unit.run("@signal 2 on", "seek 1", "@wait 500").heard(1), [2]);
});
