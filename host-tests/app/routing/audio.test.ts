import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { fuzzing, quietUnit, Unit } from "../../support/simulated-unit.js";
import { audioBoards, withLines } from "./generated-boards.js";

const TEA6420 = 0x4c;
const BUS = [{ data: 21, clock: 22 }];
const count = (length) => Array.from({ length }, (_, n) => n + 1);

test("audio follows video, breaks away, and joins it again", () => {
  const unit = quietUnit("ncs6416-av");
  const after = (...lines) => (unit.run(...lines), [unit.picture[1], unit.sound[1]]);
  assert.deepEqual(unit.run("route 3 to 2").writes(TEA6420), [[0b0_01_11_010]]);
  assert.deepEqual(after(), [3, 3]);
  assert.deepEqual(after("audio 5 to 2"), [3, 5]);
  assert.deepEqual(after("audio none 2"), [3, null]);
  assert.deepEqual(after("audio follow 2"), [3, 3]);
  assert.deepEqual(after("audio 5 to 2", "route 4 to 2"), [4, 4]);
  assert.deepEqual(after("route none 2"), [null, null]);
});

test("auto mode takes the audio along only while it follows", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("audio 5 to 2", "auto 1 last", "auto 2 last", "@signal 3 on", "@wait 1000");
  assert.deepEqual(
    [unit.picture.slice(0, 2), unit.sound.slice(0, 2)],
    [
      [3, 3],
      [3, 5],
    ],
  );
});

test("a picture's mute leaves the sound, and standby silences it", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("route 2 all", "mute 1");
  assert.deepEqual([unit.picture[0], unit.sound[0]], [null, 2]);
  unit.run("standby on", "route 3 2");
  assert.deepEqual(unit.sound, [null, null, null, null]);
  unit.run("standby off");
  assert.deepEqual(unit.sound, [2, 3, 2, 2]);
});

test("a dead audio chip takes the picture's change back too", () => {
  const unit = new Unit("ncs6416-av");
  assert.match(unit.run("@fault tea6420 nack", "route 2 1").text, /error: tea6420 .* does not answer/);
  assert.deepEqual([unit.picture[0], unit.sound[0]], [1, 1]);
});

test("an input without audio is silent, and inputs and outputs may have audio alone", () => {
  const unit = new Unit({
    name: "hifi",
    buses: BUS,
    chips: [
      { part: "NCS6416", id: "v" },
      { part: "TEA6420", id: "s" },
    ],
    inputs: [
      { kind: "cvbs", to: "v.pin1", audio: "s.in1" },
      { kind: "cvbs", to: "v.pin3" },
      { name: "CD", audio: "s.in2" },
    ],
    outputs: [
      { kind: "cvbs", from: "v.pin13", audio: "s.out1" },
      { name: "Amp", audio: "s.out2" },
    ],
  });
  unit.run("route 2 1", "route CD Amp");
  assert.deepEqual([unit.picture[0], unit.sound], [2, [null, 3]]);
  assert.match(unit.run("audio 2 to 1").text, /^error/);
  unit.run("audio CD to 1", "audio 1 to Amp");
  assert.deepEqual([unit.picture[0], unit.sound], [2, [3, 1]]);
  unit.run("mute Amp");
  assert.deepEqual(unit.sound, [3, null]);
});

test("relays that carry picture and sound switch both, break first, and cannot break away", () => {
  const lines = Object.fromEntries([25, 26, 27].map((drive, n) => [`in${n + 1}`, { drive }]));
  const unit = new Unit({
    name: "relays",
    chips: [{ part: "SELECTOR", id: "k", relay: true, breakMs: 10, lines }],
    inputs: count(3).map((n) => ({ kind: "cvbs", to: `k.in${n}`, audio: `k.in${n}` })),
    outputs: [{ kind: "cvbs", from: "k.out", audio: "k.out" }],
  });
  const run = unit.run("route 3 1");
  assert.deepEqual(
    [run.shown(1), run.heard(1)],
    [
      [null, 3],
      [null, 3],
    ],
  );
  assert.match(unit.run("audio 2 to 1").text, /^error/);
  unit.run("@wait 1000", "@restart");
  assert.deepEqual([unit.picture, unit.sound], [[3], [3]]);
});

test("on any board with audio and shared pins, status is true, and picture and sound come back", () => {
  fc.assert(
    fc.property(withLines(audioBoards, 15), ([json, lines]) => {
      const unit = new Unit(json);
      unit.run(...lines, "preset save 1", "@wait 1000");
      const reached = [unit.picture, unit.sound];
      const rows = unit.ask("status").filter(({ type }) => type === "output");
      assert.deepEqual(
        rows.map(({ showing }) => showing),
        unit.picture,
      );
      assert.doesNotMatch(unit.run("@power-cycle").text, /dropped/);
      assert.deepEqual([unit.picture, unit.sound], reached);
      unit.run(...lines.toReversed());
      assert.doesNotMatch(unit.run("preset recall 1").text, /error/);
      assert.deepEqual([unit.picture, unit.sound], reached);
    }),
    fuzzing(15),
  );
});
