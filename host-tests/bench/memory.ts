import { xsMemory } from "../../esp32/xs-memory.js";
import { estimateMemory } from "../../planner/check-memory.js";
import { loadBoard } from "../../planner/load.js";
import { measureMemory } from "../sdk/headless.js";
import { loadScenarios } from "../support/scenarios.js";
import { fullestScript } from "./boards.js";

const WARM_UP_COMMANDS = 2000;
/** Half of what the SDK gives an ESP32 board by default. */
const BUDGET = { slots: 4928 / 2, chunks: 78_848 / 2 };

/** Rows for a board that has run `script`, and for the deepest stack in its scenarios. */
export function memoryRows(name, script, budget) {
  if (!process.env.MODDABLE) {
    console.log(`Memory on ${name}: not measured, as MODDABLE names no SDK`);
    return [];
  }
  const loaded = loadBoard(name);
  const scenarios = [...loadScenarios().filter(({ board }) => board.name === name), { steps: script }];
  const { slots, chunks, stack, where } = measureMemory(loaded, script, scenarios);
  const { stackSlots } = xsMemory(loaded.board.network !== undefined);
  const estimate = estimateMemory(loaded.plan);
  const overEstimate = Math.max(slots / estimate.slots, chunks / estimate.chunkBytes);
  return [
    { name: `Live slots on ${name}`, figure: slots, budget: budget.slots },
    { name: `Live chunk bytes on ${name}`, figure: chunks, budget: budget.chunks },
    { name: `Either, over the checker's estimate for ${name}`, figure: overEstimate, budget: 1 },
    { name: `Deepest stack on ${name}, in slots`, where, figure: stack, budget: (2 * stackSlots) / 3 },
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
  await engine.call("runSoak", WARM_UP_COMMANDS);
  return growthRows(engine, `${commands} commands`, () => engine.call("runSoak", commands));
}
