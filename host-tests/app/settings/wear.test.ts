import assert from "node:assert/strict";
import { test } from "node:test";
import { WearBudget } from "../../../app/settings/wear.js";
import { entriesFor } from "../../../simulator/esp32/flash.js";
import { quietUnit, Unit } from "../../support/simulated-unit.js";
import { paste } from "./stored.js";

test("1,000 detents in one spin cost at most 5 flash writes", () => {
  for (const ms of [5, 100, 250]) {
    const unit = new Unit("njw1328");
    assert.ok(unit.run(`@turn 1000 ${ms}`, "@wait 1000").of("flash").length <= 5);
    unit.run("@power-cycle");
    assert.equal(unit.picture[0], 1 + (1000 % 7));
  }
});

test("under endless switching, writes back off to what the flash can stand for ten years", () => {
  const unit = quietUnit("ncs6416-cascade");
  const minutes = (count) =>
    Array.from({ length: 60 * count }, (_, n) => [
      `@send control "${9 + (n % 6)}*${1 + (n % 5)}!"`,
      "@wait 930",
    ]).flat();
  unit.run(...minutes(2));
  const writes = unit.run(...minutes(15)).of("flash");
  assert.ok(writes.length >= 9 && writes.length <= 10, `${writes.length} writes`);
  const tenYears = (writes.length / 15) * 60 * 24 * 3653 * entriesFor(96);
  assert.ok(tenYears / 126 / 2 < 100_000);
  const { picture } = unit;
  assert.equal(unit.run("@wait 5000").of("flash").length, 1);
  assert.equal(unit.run("route 14 6", "@wait 900").of("flash").length, 1);
  unit.run("@power-cycle");
  assert.deepEqual(unit.picture, picture.with(5, 14));
});

test("a busy hour is saved change by change, and no pace outruns the reserve of 200 and a write in 90 s", () => {
  const unit = quietUnit("ncs6416-cascade");
  const change = (n) => unit.run(`route ${9 + (n % 5)} 1`, "@wait 900").of("flash").length;
  let writes = 0;
  for (let n = 1; n <= 300; n++) {
    const prompt = change(n);
    if (n <= 200) assert.equal(prompt, 1, `change ${n}`);
    writes += prompt + (n % 3 ? 0 : unit.run("@wait 5000").of("flash").length);
  }
  assert.ok(writes <= 200 + unit.simulation.world.now / 90e6, `${writes} writes`);
  const { picture } = unit;
  unit.run("@wait 90000", "@power-cycle");
  assert.deepEqual(unit.picture, picture);
});

/** Repeats the lines in turn, one every 3 s, and returns the flash's writes. */
function hammer(unit, lines, count) {
  const script = Array.from({ length: count }, (_, n) => [lines[n % lines.length], "@wait 2950"]);
  return unit.run(...script.flat()).of("flash");
}

test("saving the same thing again, or resetting what is reset, writes nothing", () => {
  const unit = quietUnit("ncs6416");
  const lines = ["preset save 1 Same", "name input 1 Same", "lock on", "preset delete 2", "preset set 3 1=2"];
  hammer(unit, lines, lines.length);
  assert.deepEqual(hammer(unit, lines, 10), []);
  unit.send("\x1bZXXX\r");
  assert.deepEqual(hammer(unit, ['@send control "\\u001bZXXX\\r"', '@send control "\\u001bZG\\r"'], 4), []);
});

for (const [what, lines] of [
  ["the lock", ['@send control "1X"', '@send control "0X"']],
  ["a name", ["name input 1 A", "name input 1 B"]],
  ["a preset", ["preset set 2 1=2", "preset delete 2"]],
  ["a preset and the routes", ["route 2 1", "preset save 2", "route 3 1", "preset save 2"]],
])
  test(`toggling ${what} backs off to a write in 90 s, and a person's save still comes before its reply`, () => {
    const unit = quietUnit("ncs6416");
    hammer(unit, lines, 120);
    const writes = hammer(unit, lines, 120).filter(({ key }) => key !== "state").length;
    assert.ok(writes >= 1 && writes <= 5, `${writes} writes in 6 minutes`);
    const { events } = unit.run("preset save 9");
    const written = events.findIndex(({ key }) => key === "scene.9");
    assert.ok(written >= 0 && written < events.findLastIndex(({ text }) => text?.includes("saved")));
  });

test("what waits for flash is in force at once, shows in diagnose, and is kept after a pause", () => {
  const unit = quietUnit("ncs6416");
  hammer(unit, ["preset set 1 1=2", "preset set 1 1=3"], 60);
  assert.deepEqual(unit.run("preset set 1 1=7", "preset recall 1").shown(1), [7]);
  assert.match(unit.run("diagnose").text, /records that wait their turn for flash: [12]/);
  assert.deepEqual(unit.run("@wait 61000", "@power-cycle", "preset show 1").lines.at(-1), "preset set 1 1=7");
});

test("a save is refused, and not lost, when 48 records wait already", () => {
  const unit = quietUnit("ncs6416");
  const things = Object.entries({ preset: 32, input: 8, output: 6 }).flatMap(([kind, count]) =>
    Array.from({ length: count }, (_, n) => `name ${kind} ${n + 1}`),
  );
  const round = (value) =>
    paste(
      unit,
      [...things, "set hold", "set loss", "set dim"].map((each) => `${each} ${value}`),
    );
  for (let value = 1; value <= 21; value++) assert.doesNotMatch(round(value).text, /error/);
  assert.deepEqual(round(22).text.match(/error.*/g), [
    "error: not saved to flash: too much has been saved today; try again in a few minutes",
  ]);
  assert.match(unit.run("@wait 61000", "@power-cycle", "set", "@wait 100").text, /set hold 22\nset loss 22/);
});

test("whatever the pace, a day's writes stay within the budget that the manual works out", () => {
  const DAY = 86_400_000;
  for (const [period, records] of [
    [7000, 1],
    [7000, 40],
    [61_000, 3],
    [200_000, 1],
  ]) {
    const budget = new WearBudget();
    let writes = 0;
    for (let now = 0, n = 0; now < DAY; now += period)
      for (const key of ["state", `input.${n++ % records}`]) {
        budget.ask(key, now);
        if (budget.allowedAt(key) > now) continue;
        budget.spend(key, 96, now);
        writes++;
      }
    assert.ok(writes > 800 && writes <= 20 * records + 201 + DAY / 90_000, `${writes} writes`);
  }
});
