import assert from "node:assert/strict";
import { xsMemory } from "../../esp32/xs-memory.js";
import { estimateMemory } from "../../planner/check-memory.js";
import { loadBoard } from "../../planner/load.js";
import { measureMemory } from "../sdk/headless.js";
import { loadScenarios } from "../support/scenarios.js";
import { fullestScript } from "./boards.js";

/** Enough for the rare paths that make something once and keep it. */
const WARM_UP_COMMANDS = 20_000;
/** Half of what the SDK gives an ESP32 board by default. */
const BUDGET = { slots: 4928 / 2, chunks: 78_848 / 2 };

/** Undefined without the SDK. `connections` must still be open at the end of `script`, or the load was not real. */
export function measure(loaded, script, { scenarios = [], connections = 0 }) {
  if (!process.env.MODDABLE)
    return void console.log(`Memory on ${loaded.board.name}: not measured, as MODDABLE names no SDK`);
  const use = measureMemory(loaded, script, [...scenarios, { steps: script }]);
  assert.ok(
    use.connections >= connections,
    `only ${use.connections} of ${connections} connections were open`,
  );
  return use;
}

export function heapRows(what, { slots, chunks }, budget) {
  return [
    { name: `Live slots ${what}`, figure: slots, budget: budget.slots },
    { name: `Live chunk bytes ${what}`, figure: chunks, budget: budget.chunks },
  ];
}

/** Rows for a board that has run `script`, and for the deepest stack in its scenarios. */
export function memoryRows(name, script, budget, connections) {
  const loaded = loadBoard(name);
  const scenarios = loadScenarios().filter(({ board }) => board.name === name);
  const use = measure(loaded, script, { scenarios, connections });
  if (!use) return [];
  const { stackSlots } = xsMemory(loaded.board.network !== undefined);
  const estimate = estimateMemory(loaded.plan);
  const overEstimate = Math.max(use.slots / estimate.slots, use.chunks / estimate.chunkBytes);
  return [
    ...heapRows(`on ${name}`, use, budget),
    { name: `Either, over the checker's estimate for ${name}`, figure: overEstimate, budget: 1 },
    {
      name: `Deepest stack on ${name}, in slots`,
      where: use.where,
      figure: use.stack,
      budget: Math.floor((2 * stackSlots) / 3),
    },
  ];
}

export function liveMemory() {
  return ["studio", "scart", "ncs6416-av"].flatMap((name) =>
    memoryRows(name, fullestScript(loadBoard(name).board), BUDGET),
  );
}

/** Rows for what `work` leaves behind in the engine's heap. */
export async function growthRows(engine, over, work) {
  const before = await engine.memory();
  await work();
  const after = await engine.memory();
  return ["slots", "chunks", "keys"].map((what) => ({
    name: `Growth in ${what} over ${over}`,
    figure: after[what] - before[what],
  }));
}

export async function growth(engine, commands) {
  const studio = loadBoard("studio");
  await engine.call("startSoak", studio, fullestScript(studio.board));
  const stored = await engine.call("runSoak", WARM_UP_COMMANDS);
  return growthRows(engine, `${commands} commands`, async () =>
    assert.deepEqual(await engine.call("runSoak", commands), stored, "the two states differ"),
  );
}
