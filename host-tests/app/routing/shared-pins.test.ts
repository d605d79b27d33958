import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";

const board = () =>
  JSON.parse(readFileSync(new URL("../../cases/shared-pins.json", import.meta.url), "utf8"));

test("of two outputs on one socket the later tie wins, and the other tells what it then shows", () => {
  const unit = new Unit(board());
  const socket = () => unit.picture.slice(0, 2);
  assert.deepEqual(socket(), [1, null]);
  assert.deepEqual(unit.run("route 4 to 2").lines, [
    "output 2 (Main YC): input 4 (Scart2 YC)",
    "output 1 (Main): input 3 (Scart2)",
  ]);
  assert.deepEqual(socket(), [3, 4]);
  assert.deepEqual(unit.run("route 7 to 1").lines, [
    "output 1 (Main): input 7 (Tuner)",
    "output 2 (Main YC): untied",
  ]);
  unit.run("route 5 to 1");
  assert.deepEqual(socket(), [5, 6]);
  unit.run("route 7 to 1", "route 6 to 3", "@wait 1000", "@power-cycle");
  assert.deepEqual(unit.picture, [7, null, 6, 1, 1]);
});

test("one change cannot ask a pin for two signals, nor a chip without a mute for none", () => {
  const unit = new Unit(board());
  assert.match(unit.run("routes 1,4").text, /^error: outputs 1 and 2 share/);
  assert.match(unit.run("route none 1").text, /^error: .*cannot be muted/);
  assert.doesNotMatch(unit.run("routes 3,4", "routes 2,0").text, /error/);
  assert.deepEqual(unit.run("route none 2").lines, ["output 2 (Main YC): untied"]);
  assert.deepEqual(unit.picture.slice(0, 2), [2, null]);
});

test("a socket that takes RGB or composite turns off the RGB for a source without it", () => {
  const unit = new Unit("scart");
  const rgb = () => unit.model("njw1320").through("out2");
  unit.run("auto 1 off", "route 3 1");
  assert.deepEqual([unit.picture, rgb()], [[3], "in3"]);
  unit.run("route 6 1");
  assert.deepEqual([unit.picture, rgb()], [[6], null]);
});
