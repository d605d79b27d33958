import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";

const DELAY_MS = 20;
/** Before, between and after the two steps of a sequence. */
const MOMENTS_MS = [0.5, 3, 12, 21.5, 24, 35, 43, 50];

function boardWith(vplus, vminus) {
  const lines = { vplus: { drive: vplus }, vminus: { drive: vminus } };
  return {
    name: "rails",
    buses: [{ data: 21, clock: 22 }],
    chips: [
      { part: "MCP23017", id: "x" },
      { part: "NJW1329", railDelayMs: DELAY_MS, lines },
    ],
    inputs: [1, 2].map((n) => ({ kind: "cvbs", to: `njw1329.vin${n}` })),
    outputs: [{ kind: "cvbs", from: "njw1329.vout1" }],
  };
}

/** A unit whose two enables are watched on the wires. `check` holds every edge so far to the order and the delay. */
function watchedUnit(json) {
  const edges = [];
  const before = ({ board, rig, world }) => {
    const { vplus, vminus } = board.chips.find(({ part }) => part === "NJW1329").lines;
    for (const [rail, { at }] of Object.entries({ vplus, vminus }))
      rig.net(at).watch(() => edges.push({ rail, level: rig.net(at).level, ms: world.now / 1000 }));
  };
  const check = (exceptAtMs) => {
    const last = { vplus: { level: 0, ms: -Infinity }, vminus: { level: 0, ms: -Infinity } };
    for (const edge of edges) {
      const isSecondStep = edge.level === (edge.rail === "vminus" ? 1 : 0);
      const first = last[edge.rail === "vminus" ? "vplus" : "vminus"];
      if (isSecondStep && edge.ms !== exceptAtMs)
        assert.ok(first.level === edge.level && edge.ms - first.ms >= DELAY_MS, JSON.stringify(edges));
      last[edge.rail] = edge;
    }
    return [last.vplus.level, last.vminus.level];
  };
  return { unit: new Unit(json, { before }), check };
}

for (const [where, json] of [
  ["on GPIOs", boardWith(26, 27)],
  ["on an expander", boardWith("x.a0", "x.b0")],
]) {
  describe(`with the enables ${where}, the rails keep their order and delay`, () => {
    for (const cause of ["watchdog", "exception"])
      test(`through a restart by ${cause}`, () => {
        const { unit, check } = watchedUnit(json);
        unit.run("route 2 1", "@wait 1000", `@restart ${cause}`);
        assert.deepEqual([check(), unit.picture], [[1, 1], [2]]);
      });

    for (const [way, setUp, command] of [
      ["down", [], "supply off"],
      ["up", ["supply off"], "supply on"],
    ])
      test(`through a restart at any moment of the way ${way}`, () => {
        const { unit, check } = watchedUnit(json);
        for (const ms of MOMENTS_MS) {
          unit.run(...setUp, "@wait 11000");
          unit.simulation.cable("console").send(`${command}\r`);
          unit.run(`@wait ${ms}`, "@restart");
          assert.deepEqual([check(), unit.picture], [[1, 1], [1]]);
        }
      });

    test("through restarts at any moment of the boot, into safe mode and out of it", () => {
      const { unit, check } = watchedUnit(json);
      for (const ms of MOMENTS_MS) {
        unit.simulation.restart();
        unit.run(`@wait ${300 + ms}`);
      }
      assert.match(unit.run("@restart").text, /safe mode/);
      assert.deepEqual(check(), [1, 1]);
      unit.run("restart", "@wait 1000");
      assert.deepEqual([check(), unit.picture], [[1, 1], [1]]);
    });
  });
}

describe("with the enables on an expander", () => {
  const json = boardWith("x.a0", "x.b0");

  test("its reset drops both together, and they come back in order before the chip is spoken to", () => {
    for (const [command, ms] of [["status", 100], ...MOMENTS_MS.map((ms) => ["supply on", ms])]) {
      const { unit, check } = watchedUnit(json);
      if (command === "supply on") unit.run("supply off");
      unit.simulation.cable("console").send(`${command}\r`);
      unit.run(`@wait ${ms}`);
      const resetAtMs = unit.simulation.world.now / 1000;
      unit.run("@fault x reset", "route 2 1", "@wait 2000", "route 2 1");
      assert.deepEqual([check(resetAtMs), unit.picture], [[1, 1], [2]]);
    }
  });

  test("a route that is refused for its reset is never shown", () => {
    const run = new Unit(json).run("@fault x reset", "route 2 1", "@wait 2000");
    assert.match(run.text, /^error/);
    assert.deepEqual(run.shown(1), [null, 1]);
  });

  test("scan leaves the chip alone after its reset", () => {
    assert.match(new Unit(json).run("@fault x reset", "scan").text, /0x4B: njw1329 does not answer/);
  });

  test("a sequence that its silence stops is finished when it answers again", () => {
    for (const ms of MOMENTS_MS) {
      const { unit, check } = watchedUnit(json);
      for (const [word, levels] of [
        ["off", [0, 0]],
        ["on", [1, 1]],
      ]) {
        unit.simulation.cable("console").send(`supply ${word}\r`);
        unit.run(`@wait ${5 + ms}`, "@fault x nack", "@wait 300", "@fault x clear", "@wait 1000");
        assert.deepEqual(check(), levels);
      }
    }
  });

  test("it may be silent through a restart", () => {
    const { unit, check } = watchedUnit(json);
    unit.run("@fault x nack", "@restart", "@fault x clear", "@wait 1000");
    assert.deepEqual([check(), unit.picture], [[1, 1], [1]]);
  });
});
