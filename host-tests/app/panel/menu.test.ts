import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";
import { menu } from "./choose.js";

test("the menu reaches output, mute, gain, auto, presets, overlay, standby, faults and lock", () => {
  const unit = new Unit("studio");
  menu(unit, "Output", "2 Preview");
  menu(unit, "Gain", "4 dB");
  menu(unit, "Auto", "priority");
  menu(unit, "Save preset", "3 (empty)");
  menu(unit, "Mute");
  const { gain, auto, muted } = unit.ask("status")[2];
  assert.deepEqual([gain, auto, muted], [4, "priority", true]);
  menu(unit, "Recall preset", "3 Preset 3");
  assert.equal(unit.picture[1], 1);
  menu(unit, "Overlay", "colour", "red");
  assert.equal(unit.model("njm2256").overlay.colour, "red");
  unit.run("@fault ncs6416 nack", "@wait 1100");
  assert.equal(unit.screen[7], "FAULT ncs6416");
  menu(unit, "Faults", "ncs6416   43 DEAD 1");
  menu(unit, "Standby");
  assert.equal(unit.picture[0], null);
  menu(unit, "Lock");
  assert.equal(unit.screen[0], "studio   STANDBY LOCK");
});

test("a menu that is left open closes, and gives the knob back", () => {
  const unit = new Unit("njw1320");
  unit.run("@press knob", "@turn 1", "@wait 16000", "@turn 1");
  assert.deepEqual(unit.picture, [2, 1, 1]);
});

test("audio is broken away, muted, amplified and joined again from the menu, and the display tells", () => {
  const unit = new Unit("ncs6416-av");
  const shown = () => [unit.sound[0], unit.screen[1], unit.screen[7]];
  menu(unit, "Audio: follow", "3 In3");
  assert.deepEqual([unit.picture[0], ...shown()], [1, 3, ">Out1     In1      b -", "Audio: In3"]);
  menu(unit, "Audio mute: off");
  assert.deepEqual(shown(), [null, ">Out1     In1      m -", "Audio muted"]);
  menu(unit, "Audio mute: on");
  menu(unit, "Audio gain: 0 dB", "4 dB");
  assert.equal(unit.model("tea6420").gains[0], 4);
  menu(unit, "Audio: 3 In3", "follow");
  assert.deepEqual(shown(), [1, ">Out1     In1        -", "1 In1"]);
});
