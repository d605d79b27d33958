import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";
import { exported, SET_UP } from "./stored.js";

test("a factory reset needs confirming at the console, or the knob held from power-on and let go", () => {
  const fresh = exported(new Unit("studio"));
  const unit = new Unit("studio");
  unit.run(...SET_UP);
  const set = exported(unit);
  assert.match(
    unit.run("factory-reset", "status", "factory-reset confirm").text,
    /error: nothing to confirm/,
  );
  for (const ms of [500, 11_000]) unit.run("@hold knob", "@power-cycle", `@wait ${ms}`, "@release knob");
  assert.deepEqual(exported(unit), set);
  for (const reset of [
    ["@hold knob", "@power-cycle", "@wait 2500", "@release knob"],
    [...SET_UP, "factory-reset", "factory-reset confirm"],
  ]) {
    unit.run(...reset, "@wait 2000");
    assert.deepEqual(
      [exported(unit), unit.flash.records.size, unit.picture],
      [fresh, 0, [1, 1, 1, 1, 5, 5, 5, 8]],
    );
  }
});

test("a reset is announced on the console, and diagnose says when and by whom", () => {
  const unit = new Unit("studio");
  assert.doesNotMatch(unit.run("preset save 1", "diagnose").text, / reset/);
  assert.match(unit.send("\x1bZG\r").text, /^event: preset reset by port control: every preset was erased$/m);
  assert.match(unit.send("\x1bZXXX\r").text, /^event: factory reset by port control: /m);
  const byPanel = unit.run("@hold knob", "@power-cycle", "@wait 2500", "@release knob", "@wait 200");
  assert.match(
    byPanel.text,
    /^event: factory reset by the front panel: every preset, name and setting was erased$/m,
  );
  assert.match(unit.run("diagnose").text, /^at 0 d 00:00:03, factory reset by the front panel/m);
});

test("the greeting and diagnose say why it restarted, and nothing after a restart that was asked for", () => {
  const unit = new Unit("ncs6416");
  for (const [cause, words] of [
    ["exception", "exception: "],
    ["memory", "out of memory"],
    ["stack", "stack overflow"],
    ["watchdog", "watchdog"],
    ["brown-out", "brown-out"],
  ]) {
    assert.match(
      unit.run("@wait 10000", `@restart ${cause}`).text,
      new RegExp(`^last restart: ${words}`, "m"),
    );
    assert.ok(
      unit
        .ask("diagnose")
        .find(({ type }) => type === "restart")
        .fault.startsWith(words),
    );
  }
  assert.match(unit.run("restart", "@wait 1500").text, /^restarting\n+Switchyard .* Type help\.$/);
});

test("safe mode uses and changes nothing stored, but exports it, and restart leaves it", () => {
  const unit = new Unit("studio");
  unit.run(...SET_UP);
  const [lines, records] = [exported(unit), [...unit.flash.records]];
  assert.match(
    unit.run("@restart", "@restart", "@restart").text,
    /^safe mode, after 3 failed boots: .*restart.*export.*factory-reset/m,
  );
  assert.match(unit.run("route 2 1", "@wait 1000").text, /^output 1 \(Program\): input 2/);
  for (const line of ["preset save 1", "name input 1 A", "preset delete 1", "tidy"])
    assert.match(unit.run(line).text, /^error: safe mode does not allow that/, line);
  assert.deepEqual(exported(unit), lines);
  assert.doesNotMatch(unit.run("restart", "@wait 1500").text, /safe mode/);
  assert.deepEqual([exported(unit), [...unit.flash.records]], [lines, records]);
  unit.run("@restart", "@restart", "@restart", "factory-reset", "factory-reset confirm");
  assert.equal(unit.flash.records.size, 0);
});
