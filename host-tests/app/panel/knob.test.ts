import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { fuzzing, Unit, variant } from "../../support/simulated-unit.js";

for (const countsPerDetent of [1, 2, 4]) {
  test(`200 bouncing detents of ${countsPerDetent} counts at 5 ms end on the right input`, () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(1, -1), { minLength: 200, maxLength: 200 }), (directions) => {
        const unit = new Unit(
          variant("njw1328", (json) => (json.panel.knob.countsPerDetent = countsPerDetent)),
        );
        for (const direction of directions) unit.simulation.contacts.turn(direction, countsPerDetent, 5);
        unit.run("@wait 1050");
        assert.equal(unit.picture[0], 1 + (((directions.reduce((a, b) => a + b) % 7) + 7) % 7));
      }),
      fuzzing(2),
    );
  });

  test(`slow detents of ${countsPerDetent} counts show each input once, and wrap round`, () => {
    const unit = new Unit(variant("njw1329", (json) => (json.panel.knob.countsPerDetent = countsPerDetent)));
    assert.deepEqual(unit.run("@turn 8", "@turn -3").shown(1), [2, 3, 4, 5, 6, 7, 1, 2, 1, 7, 6]);
    assert.deepEqual(unit.run("@press out3", "@turn 3").shown(3), [9, 10, 8]);
  });
}

test("the knob goes on past inputs that have no free link", () => {
  const unit = new Unit("ncs6416-cascade");
  unit.run("route 2 2", "@turn 2");
  assert.deepEqual([unit.picture[0], unit.screen[7]], [2, "No free link"]);
  unit.run("@turn 6");
  assert.equal(unit.picture[0], 9);
});

test("a knob that loses a count finds its detent again at rest", () => {
  const unit = new Unit("njw1328");
  for (let slip = 0; slip < 6; slip++) {
    const direction = slip < 4 ? 1 : -1;
    unit.run("route 4 1", "@fault knob slip", `@turn ${2 * direction}`, "@wait 300");
    assert.equal(unit.picture[0], 4 + 2 * direction);
    for (const detent of [-direction, direction, direction, -direction])
      assert.equal(unit.run(`@turn ${detent}`).shown(1).length, 1);
    unit.run("@wait 300");
  }
});

test("a detent that takes seconds is one step", () => {
  for (const counts of [2, 4]) {
    const unit = new Unit(variant("njw1328", (json) => (json.panel.knob.countsPerDetent = counts)));
    assert.deepEqual(unit.run("@turn 2 2000", "@turn -1 2000").shown(1), [2, 3, 2]);
  }
});

test("the knob can be reversed, and passes over skipped inputs", () => {
  const unit = new Unit("njw1320");
  const last = unit.plan.inputs.length;
  assert.deepEqual(unit.run("set knob reversed", "@turn 1", "set knob normal", "@turn 1").shown(1), [
    last,
    1,
  ]);
  assert.deepEqual(
    unit.run("set skip 2 on", "set skip 3 on", "@turn 1", "route 3 1", "@turn -1").shown(1),
    [4, 3, 1],
  );
  for (let input = 1; input <= last; input++) unit.run(`set skip ${input} on`);
  assert.deepEqual([unit.run("@turn 1").of("picture"), unit.screen[7]], [[], "All inputs skipped"]);
});
