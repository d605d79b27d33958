import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../support/simulated-unit.js";
import { caseText } from "./findings.js";

test("a relay selector for a stereo switches its sources, its mute relay and the amplifier's mains", () => {
  const unit = new Unit(JSON.parse(caseText("relay-preamp")));
  unit.run("@turn 1", "@wait 300");
  assert.deepEqual([unit.sound[0], unit.levels["GPIO 17"]], [2, "high"]);
  unit.run("@press push", "@wait 300");
  assert.deepEqual([unit.sound[0], unit.levels["GPIO 17"]], [null, "low"]);
});

test("an RGB switch with one sync detector on its output finds a source", () => {
  const unit = new Unit(JSON.parse(caseText("bus-switch")));
  unit.run("@signal 3 on", "@wait 500");
  assert.deepEqual([unit.picture[0], unit.sound[0]], [3, 3]);
});
