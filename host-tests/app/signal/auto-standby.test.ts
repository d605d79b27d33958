import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";

const isInStandby = (unit) => unit.ask("status").find(({ type }) => type === "standby").standby;

function dozing(board, ...setUp) {
  const unit = new Unit(board);
  unit.run(...setUp, "set sleep 1", "@wait 2500");
  assert.ok(isInStandby(unit));
  return unit;
}

test("it goes to standby after a time without signal, and wakes when a source appears", () => {
  for (const [board, input] of [
    ["njw1329-auto", 5],
    ["njw1329-auto", 9],
    ["njw1328", 1],
  ]) {
    const unit = new Unit(board);
    unit.run("set sleep 10", "@wait 9000");
    assert.equal(unit.ask("status").find(({ type }) => type === "standby").standby, false);
    assert.match(unit.run("@wait 12000").text, /^event: standby: on, until a source appears$/);
    unit.run("@power-cycle", "@wait 3000");
    assert.match(unit.run(`@signal ${input} on`, "@wait 2200").text, /standby: off/);
    assert.ok(unit.picture.includes(input));
    assert.doesNotMatch(unit.run("@wait 30000").text, /standby/);
  }
});

test("never-wakes and slow-wake: the source is on the screen 2 s after power-on", () => {
  for (const [name, output, input] of [
    ["never-wakes", 2, 9],
    ["slow-wake", 1, 5],
  ]) {
    const script = readFileSync(new URL(`../../cases/njw1329-auto.${name}.txt`, import.meta.url), "utf8");
    const unit = new Unit("njw1329-auto");
    unit.run(script.slice(0, script.indexOf("@power-cycle")));
    assert.ok(unit.run("@power-cycle", "@wait 15000").timeTo(output, input) <= 2000);
    assert.ok(!isInStandby(unit));
  }
});

test("any source that came on in a power cut shows at the first look, in any mode and after a choice by hand", () => {
  const boards = [
    ["njw1329-auto", [1, 7, 8, 10]],
    ["njw1328", [1, 7]],
    ["scart", [4, 6]],
    ["ncs6416-av", [5]],
  ];
  for (const [board, inputs] of boards)
    for (const input of inputs)
      for (const setUp of [["last"], ["priority"], ["last", "by hand"]]) {
        const output = input > 7 ? 2 : 1;
        const choice = setUp[1] ? [`route ${output === 2 ? 9 : 2} ${output}`] : [];
        const unit = dozing(board, `auto ${output} ${setUp[0]}`, ...choice);
        unit.run(`@signal ${input} on`);
        const time = unit.run("@power-cycle", "@wait 4000").timeTo(output, input);
        assert.ok(time <= 500 && !isInStandby(unit), `${board}, input ${input}, ${setUp}: ${time} ms`);
      }
});

test("it wakes for a source that comes back within the loss time, and once a dead chip answers", () => {
  const unit = dozing("njw1329-auto", "@signal 3 on", "@wait 1000", "@signal 3 off");
  unit.run("@signal 3 on", "@wait 2000");
  assert.equal(unit.picture[0], 3);
  const faulty = dozing("ncs6416-av", "auto 1 last");
  faulty.run("@fault ncs6416 nack", "@signal 3 on", "@wait 2000", "@fault ncs6416 clear", "@wait 600");
  assert.deepEqual([faulty.picture[0], faulty.sound[0]], [3, 3]);
});

test("a skipped source does not wake it, nor any source a standby that was asked for", () => {
  const unit = dozing("scart", "set skip 3 on");
  assert.deepEqual(unit.run("@signal 3 on", "@wait 4000").of("sound"), []);
  const asked = new Unit("ncs6416-av");
  asked.run("auto 1 last", "standby on");
  assert.deepEqual(asked.run("@signal 2 on", "@wait 3000").of("picture"), []);
  asked.run("standby off", "@wait 50");
  assert.equal(asked.picture[0], 2);
});

test("audio that has broken away to a live source keeps it awake", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("@signal 4 on", "audio 4 to 2", "set sleep 1", "@wait 3000");
  assert.equal(unit.sound[1], 4);
});
