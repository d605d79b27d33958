import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit, variant } from "../../support/simulated-unit.js";

const CVBS = [1, 2, 3, 4, 5, 6, 7];
/** Waits that between them meet a scan at every point of its round. */
const PHASES = Array.from({ length: 6 }, (_, n) => 39 * n);
const presences = (unit) =>
  unit
    .ask("signal")
    .flatMap(({ signal }) => signal?.[0] ?? [])
    .join("");
const live = (unit, ...inputs) => inputs.forEach((input) => unit.run(`@signal ${input} on`, "@wait 1000"));
/** Output 2 of this board searches, which would hide a stray change of output 1. */
const autoUnit = (options) => {
  const unit = new Unit("njw1329-auto", options);
  unit.run("auto 2 off");
  return unit;
};

test("with nothing on screen, a source on any CVBS input is shown within 300 ms", () => {
  for (const input of CVBS.slice(1))
    for (const phase of PHASES) {
      const unit = new Unit("njw1329-auto");
      unit.run(`@wait ${phase}`);
      const time = unit.run(`@signal ${input} on`, "@wait 400").timeTo(1, input);
      assert.ok(time <= 300, `input ${input}: ${time} ms`);
    }
});

test("a new source displaces a live one after 500 ms and within 900, however many are on", () => {
  for (const phase of PHASES) {
    const unit = autoUnit();
    live(unit, 4);
    for (const input of [7, 1, 3, 6, 2, 5]) {
      unit.run(`@wait ${phase}`);
      const time = unit.run(`@signal ${input} on`, "@wait 950").timeTo(1, input);
      assert.ok(time >= 500 && time <= 900, `input ${input}: ${time} ms`);
    }
  }
});

test("a 400 ms pulse displaces nothing, and a 3 s dropout of any source changes nothing", () => {
  const unit = autoUnit();
  live(unit, 5, 2);
  for (const phase of PHASES) {
    const pulse = ["@signal 6 on", "@wait 400", "@signal 6 off", `@wait ${2100 + phase}`];
    const dropout = (input) => [`@signal ${input} off`, "@wait 3000", `@signal ${input} on`, "@wait 1000"];
    assert.deepEqual(unit.run(...pulse, ...dropout(2), ...dropout(5)).of("picture"), []);
  }
});

test("last: after 5 s it falls back through the earlier sources, newest first", () => {
  const unit = autoUnit();
  live(unit, 3, 6, 2, 7);
  for (const [lost, next] of [
    [7, 2],
    [2, 6],
    [6, 3],
  ]) {
    const time = unit.run(`@signal ${lost} off`, "@wait 6000").timeTo(1, next);
    assert.ok(time >= 5000 && time < 5500, `${time} ms`);
  }
});

test("priority: lowest first, or as set; highest: the highest number", () => {
  const unit = autoUnit();
  unit.run("auto 1 priority");
  live(unit, 4, 6);
  assert.equal(unit.picture[0], 4);
  live(unit, 2);
  assert.equal(unit.picture[0], 2);
  unit.run("priority 1 4 6", "@wait 200");
  assert.equal(unit.picture[0], 4);
  unit.run("@signal 4 off", "@wait 5600");
  assert.equal(unit.picture[0], 6);
  unit.run("priority 1 2", "auto 1 highest", "@wait 200");
  assert.equal(unit.picture[0], 6);
});

test("the hold and loss times can be set", () => {
  const unit = autoUnit();
  unit.run("set hold 1500", "set loss 1000", "@signal 2 on", "@wait 2000");
  assert.ok(unit.run("@signal 3 on", "@wait 2000").timeTo(1, 3) >= 1500);
  assert.ok(unit.run("@signal 3 off", "@wait 2000").timeTo(1, 2) < 1500);
});

for (const mode of ["last", "priority"]) {
  test(`${mode}: a choice by hand stays on a dead input, through a power cut too, until a new source appears`, () => {
    const unit = autoUnit();
    unit.run(`auto 1 ${mode}`);
    live(unit, 5);
    assert.deepEqual(unit.run("@press in6", "@wait 20000").shown(1), [6]);
    assert.deepEqual(unit.run("@power-cycle", "@wait 8000").shown(1), [null, 6]);
    live(unit, 3);
    assert.equal(unit.picture[0], 3);
  });
}

test("after a power cut it stays on the source that it had, though others are on", () => {
  const unit = autoUnit();
  live(unit, 2, 7, 4);
  assert.deepEqual(unit.run("@wait 1000", "@power-cycle", "@wait 8000").shown(1), [null, 4]);
});

test("the background scan touches no picture and no flash, and claims only what it saw", () => {
  const unit = autoUnit();
  unit.run("auto 1 off", "@wait 1000");
  const run = unit.run("@signal 3 on", "@signal 9 on", "@wait 5000");
  assert.deepEqual(
    [run.of("picture"), run.of("flash"), run.lines],
    [[], [], ["event: input 3 (AV3): signal present"]],
  );
  assert.equal(presences(unit), "aapaaaaauu");
  unit.run("standby on");
  assert.equal(presences(unit), "uuuuuuuuuu");
});

test("a detector on screen knows only the input shown, and nothing when muted", () => {
  const unit = new Unit("njw1329");
  assert.deepEqual(unit.run("@signal 1 on", "@signal 2 on", "@wait 3000").of("picture"), []);
  assert.equal(presences(unit), "puuuuuuauu");
  unit.run("route 3 1");
  assert.equal(presences(unit), "uuauuuuauu");
  unit.run("mute 1");
  assert.equal(presences(unit), "uuuuuuuauu");
  assert.equal(presences(new Unit("ncs6416")), "uuuuuuuu");
});

test("njw1328: the search finds the only live input within 300 ms, and never moves a live picture", () => {
  for (const input of CVBS)
    for (const phase of PHASES) {
      const unit = new Unit("njw1328");
      unit.run("auto 1 last", `@wait ${phase}`);
      const run = unit.run(`@signal ${input} on`, "@wait 800");
      assert.equal(unit.picture[0], input);
      if (run.shown(1).length)
        assert.ok(run.timeTo(1, input) <= 300, `input ${input}: ${run.timeTo(1, input)} ms`);
      if (phase) continue;
      const later = [
        `@signal ${(input % 7) + 1} on`,
        "@wait 3000",
        `@signal ${input} off`,
        "@wait 3000",
        `@signal ${input} on`,
        "@wait 6000",
      ];
      assert.deepEqual(unit.run(...later).of("picture"), []);
      unit.run(`@signal ${input} off`, "@wait 5400");
      assert.equal(unit.picture[0], (input % 7) + 1);
    }
});

test("njw1328: a search is silent, stops for a mute, and gives way to a choice by hand", () => {
  const unit = new Unit("njw1328");
  unit.run("auto 1 last");
  const search = unit.run("@wait 3000");
  assert.deepEqual([search.control, search.lines, search.of("flash")], ["", [], []]);
  assert.equal(unit.ask("status")[1].state, "searching");
  unit.run("mute 1");
  assert.deepEqual(unit.run("@wait 1000").of("picture"), []);
  unit.run("unmute 1");
  live(unit, 5);
  assert.ok(!unit.run("route 2 1", "@wait 8000").shown(1).includes(5));
  assert.equal(unit.ask("status")[1].input, 2);
  unit.run("@signal 7 on", "@wait 2200");
  assert.deepEqual([unit.picture[0], unit.ask("status")[1].input], [7, 7]);
});

test("a chattering or false signal causes no flapping, no flood and no stuck search", () => {
  const pulses = (input, on, off) =>
    Array(40)
      .fill([`@signal ${input} on`, `@wait ${on}`, `@signal ${input} off`, `@wait ${off}`])
      .flat();
  for (const noise of [
    ["@signal 6 chatter", "@wait 20000"],
    pulses(6, 50, 50),
    pulses(6, 150, 40),
    pulses(6, 400, 100),
    pulses(6, 100, 400),
  ]) {
    const unit = autoUnit();
    live(unit, 2);
    const run = unit.run(...noise);
    assert.deepEqual(run.of("picture"), []);
    assert.ok(run.lines.length <= 2, run.text);

    const searching = new Unit("njw1328");
    const { text } = searching.run("auto 1 last", ...noise.slice(0, 40), "@signal 3 on", ...noise);
    assert.ok((text.match(/input 6 \(AV6\): signal/g) ?? []).length <= 2, text);
    assert.equal(text.match(/input 3 \(AV3\): signal/g).length, 1);
    assert.equal(searching.picture[0], 3);
  }
});

test("seek goes to the next live input, or says that there is none and changes nothing", () => {
  for (const unit of [new Unit("studio"), new Unit("njw1328")]) {
    assert.match(unit.run("seek 1", "@wait 400").text, /^error: no signal was found/);
    assert.equal(unit.picture[0], 1);
    live(unit, 2, 4);
    for (const [command, input] of [
      ["seek 1", 2],
      ["seek 1", 4],
      ["seek 1 up", 2],
      ["seek 1 down", 4],
    ]) {
      unit.run(command, "@wait 400");
      assert.equal(unit.picture[0], input);
    }
  }
  assert.match(new Unit("njw1328").run("auto 3 last").text, /^error: no signal detector/);
});

test("detect finds the selector and the settling time, and whether the board file agrees", () => {
  const unit = new Unit("njw1328");
  const detect = () => unit.run("detect 3", "@wait 3000").text;
  assert.match(detect(), /error: njw1328 VLOS never saw a signal/);
  unit.run("@signal 3 on");
  assert.match(detect(), /follows vout1\/vout2 and settles within 2[4-7] ms; the board file agrees/);
  unit.run("@detector njw1328.vlos vout3 25");
  assert.match(detect(), /follows vout3 .* disagrees: it says vout1\/vout2 and 25 ms/);
  unit.run("@detector njw1328.vlos vout1 80");
  assert.match(detect(), /settles within (79|8[0-2]) ms; the board file disagrees/);
  unit.run("@signal 1 on");
  assert.match(detect(), /always shows a signal/);
  assert.deepEqual(unit.picture, [1, 1, 1, 8, 8]);
});

test("the background scan goes on after detect", () => {
  const unit = autoUnit();
  assert.match(unit.run("@signal 2 on", "@wait 500", "detect 2", "@wait 1000").text, /the board file agrees/);
  assert.match(unit.run("@signal 6 on", "@wait 300").text, /input 6 .*present/);
});

test("a detector that mute does not blind keeps seeing", () => {
  const unit = new Unit(variant("njw1328", (json) => (json.chips[0].lines.vlos.blindWhenMuted = false)));
  unit.run("mute all", "@signal 1 on", "@wait 200");
  assert.equal(presences(unit), "puuuuuuuuu");
});
