import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";

const BOARD = {
  name: "tally",
  buses: [{ data: 21, clock: 22 }],
  chips: [
    { part: "NJW1329", id: "v" },
    { part: "MCP23017", id: "x" },
  ],
  inputs: [1, 2].map((n) => ({ kind: "cvbs", to: `v.vin${n}` })),
  outputs: [{ kind: "cvbs", from: "v.vout1" }],
  follow: [
    { set: 25, output: 1, inputs: { 1: "high" }, muted: "low", standby: "low" },
    { set: 26, output: 1, inputs: { 2: "high" }, muted: "low", standby: "low" },
    { set: "x.a0", output: 1, tied: "low", otherwise: "high", standby: "high", safe: "high" },
  ],
};
const NAMES = ["GPIO 25", "GPIO 26", "x.a0"];
const levelsOf = (unit) => NAMES.map((name) => unit.levels[name]).join(" ");

test("pins follow an output's input, mute and standby", () => {
  const unit = new Unit(BOARD);
  for (const [command, levels] of [
    ["status", "high low low"],
    ["route 2 1", "low high low"],
    ["mute 1", "low low low"],
    ["standby on", "low low high"],
    ["unmute 1", "low low high"],
    ["standby off", "low high low"],
    ["route none 1", "low low high"],
  ]) {
    unit.run(command);
    assert.equal(levelsOf(unit), levels, command);
  }
});

test("a pin goes from its safe level straight to that of the stored route, and one goes off before the next goes on", () => {
  const unit = new Unit(BOARD);
  const edges = (run) => run.of("line").map(({ name, level }) => `${name} ${level}`);
  assert.deepEqual(edges(unit.run("route 2 1")), ["GPIO 25 low", "GPIO 26 high"]);
  const boot = unit.run("@wait 1000", "@power-cycle");
  assert.deepEqual(
    NAMES.map((name) => boot.levels(name)),
    [["low"], ["low", "high"], ["high", "low"]],
  );
  assert.deepEqual(edges(unit.run("route 1 1")), ["GPIO 26 low", "GPIO 25 high"]);
});

test("a pin on an expander that was silent catches up", () => {
  const unit = new Unit(BOARD);
  unit.run("@fault x nack", "standby on", "@fault x clear", "@wait 500");
  assert.equal(levelsOf(unit), "low low high");
});

test("an AUX line that follows mute or standby cannot be set by hand, nor kept in a preset", () => {
  const unit = new Unit("scart");
  assert.match(unit.run("aux 1 low").text, /^error: aux1 follows/);
  unit.run("auto 1 off", "standby on", "preset save 1", "standby off", "preset recall 1");
  assert.deepEqual([unit.levels["njw1320.aux0"], unit.levels["njw1320.aux1"]], ["high", "high"]);
});
