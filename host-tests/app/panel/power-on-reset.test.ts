import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Unit, variant } from "../../support/simulated-unit.js";

const read = (name) => readFileSync(new URL(`../../cases/${name}`, import.meta.url), "utf8");
const hasPreset = (unit) => /Preset 2/.test(unit.run("preset list").text);

test("silent-reset: a reset by a switch is announced, and a board can name another control or none", () => {
  for (const reset of [undefined, "b", "a", "none"]) {
    const json = JSON.parse(read("silent-reset.json"));
    json.panel.reset = reset;
    const unit = new Unit(json);
    const { text } = unit.run(read("silent-reset.txt"));
    const erases = reset === undefined || reset === "b";
    assert.equal(hasPreset(unit), !erases);
    assert.equal(/^event: .*\breset/m.test(text), erases, text);
  }
});

test("the display leads through a reset, and tells of one from anywhere", () => {
  const unit = new Unit("njw1328");
  const footer = (...lines) => (unit.run(...lines), unit.screen[7]);
  assert.equal(footer("standby on", "@hold knob", "@power-cycle"), "Hold to erase all");
  assert.equal(footer("@release knob"), "Nothing erased");
  assert.equal(footer("@hold knob", "@power-cycle", "@wait 8000"), "Let go to erase all");
  assert.equal(footer("@wait 1500"), "Nothing erased");
  assert.equal(footer("@power-cycle", "@wait 3000", "@release knob", "@wait 20000"), "Factory settings");
  assert.equal(
    footer("@press in2", "factory-reset", "factory-reset confirm", "@wait 200"),
    "Factory settings",
  );
});

test("a control that is held through a crash erases nothing", () => {
  const unit = new Unit("njw1328");
  unit.run("preset save 2", "@hold knob", "@restart", "@wait 4000", "@release knob");
  assert.ok(hasPreset(unit));
});

test("an expander that dies does not count as letting go", () => {
  const board = variant("ncs6416-av", (json) => (json.panel.reset = "in1"));
  const held = ["preset save 2", "@hold in1", "@power-cycle", "@wait 3000"];
  const unit = new Unit(board);
  unit.run(...held, "@fault buttons nack", "@wait 1500", "@fault buttons clear", "@wait 500", "@release in1");
  assert.ok(hasPreset(unit));
  unit.run(...held, "@release in1");
  assert.ok(!hasPreset(unit));
});
