import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";

const [PIN_8, PIN_16] = ["njw1320.aux0", "njw1320.aux1"];
const socket = (unit) => [
  unit.simulation.rig.paths.shown(unit.board.outputs[0])?.kind,
  unit.picture[0],
  unit.sound[0],
  unit.levels[PIN_8],
  unit.levels[PIN_16],
];
const changes = (run) => [
  run.shown(1).filter(Boolean),
  run.heard(1).filter(Boolean),
  run.levels(PIN_8),
  run.levels(PIN_16),
];

test("an RGB console and then a composite one give each one's picture, sound and pins, with nothing wrong between", () => {
  const unit = new Unit("scart");
  assert.deepEqual(changes(unit.run("@signal 3 on", "@wait 1000")), [[3], [3], [], []]);
  assert.deepEqual(socket(unit), ["rgbs", 3, 3, "high", "high"]);
  assert.deepEqual(changes(unit.run("@signal 6 on", "@wait 1000")), [[6], [6], [], ["low"]]);
  assert.deepEqual(socket(unit), ["cvbs", 6, 6, "high", "low"]);
  assert.deepEqual(changes(unit.run("@signal 6 off", "@wait 6000")), [[3], [3], [], ["high"]]);
  assert.deepEqual(socket(unit), ["rgbs", 3, 3, "high", "high"]);
});

test("waking for a composite console never raises pin 16, nor plays the input from before", () => {
  const unit = new Unit("scart");
  unit.run("set sleep 1", "@wait 2000");
  assert.deepEqual(socket(unit), [undefined, null, null, "low", "low"]);
  assert.deepEqual(changes(unit.run("@wait 3000", "@signal 5 on", "@wait 2000")), [[5], [5], ["high"], []]);
  const restart = unit.run("@wait 1000", "@power-cycle", "@wait 1000");
  assert.deepEqual([restart.shown(1).filter(Boolean), restart.heard(1).filter(Boolean)], [[5], [5]]);
  assert.ok(!restart.levels(PIN_16).includes("high"));
});
