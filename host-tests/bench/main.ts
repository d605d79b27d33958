import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { loadBoard } from "../../planner/load.js";
import { measureMemory } from "../sdk/headless.js";
import { loadScenarios } from "../support/scenarios.js";
import { Engine } from "../xs/engine.js";
import { fullestScript, tenfoldBoard } from "./boards.js";
import { bytesOverLeast, useAtRest } from "./bus.js";

const { values: options } = parseArgs({
  options: {
    check: { type: "boolean" },
    commands: { type: "string", default: "100000" },
    top: { type: "string", default: "0" },
  },
});
const WARM_UP_COMMANDS = 2000;
let misses = 0;

function report(measure, figure, budget, holds = figure <= budget) {
  const shown = (value) => (Number.isInteger(value) ? String(value) : value.toFixed(2)).padStart(8);
  console.log(`${measure.padEnd(64)}${shown(figure)}  budget ${shown(budget)}  ${holds ? "ok" : "MISSED"}`);
  if (!holds) misses++;
}

async function ties(engine) {
  const bare = await engine.call("bareTie");
  const [plain, studio, tenfold] = [
    await engine.call("tie", loadBoard("ncs6416")),
    await engine.call("tie", loadBoard("studio")),
    await engine.call("tie", tenfoldBoard()),
  ];
  // The write that stopped the count must be the tie's own: pin 5 to pin 13, or VIN3 to VOUT1.
  assert.deepEqual(
    [plain.bytes, tenfold.bytes, studio.bytes[0], studio.bytes[1] >> 5],
    [[0x28], [0x28], 0, 3],
  );
  report(`Steps for 3*1! on ncs6416 (8 x the bare loop's ${bare})`, plain.steps, 8 * bare);
  report("  on studio (1.5 x)", studio.steps, Math.floor(1.5 * plain.steps));
  report("  on ten times ncs6416 (3 x)", tenfold.steps, 3 * plain.steps);
}

async function callbacks(engine) {
  const studio = loadBoard("studio");
  const all = [];
  for (const scenario of [
    ...loadScenarios(),
    { ...studio, name: "studio at its fullest", steps: fullestScript(studio.board) },
  ])
    for (const entry of await engine.call("callbacks", scenario))
      all.push({ ...entry, where: `${scenario.name}:${entry.line}` });
  for (const [field, unit, budget] of [
    ["steps", "steps", 15_000],
    ["busMs", "bus ms", 5],
  ]) {
    all.sort((a, b) => b[field] - a[field]);
    report(`Longest callback, ${unit} (${all[0].where})`, all[0][field], budget);
    for (const entry of all.slice(0, Number(options.top)))
      console.log(`    ${entry[field]} at ${entry.where}`);
  }
}

async function growth(engine) {
  const studio = loadBoard("studio");
  const count = Number(options.commands);
  await engine.call("startSoak", studio, fullestScript(studio.board));
  await engine.call("runSoak", WARM_UP_COMMANDS);
  const before = await engine.memory();
  await engine.call("runSoak", count);
  const after = await engine.memory();
  for (const what of ["slots", "chunks", "keys"])
    report(`Growth in ${what} over ${count} commands`, after[what] - before[what], 0);
}

function memory() {
  if (!process.env.MODDABLE)
    return console.log("Live memory on studio: not measured, as MODDABLE names no SDK");
  const studio = loadBoard("studio");
  const scenarios = loadScenarios().filter(({ board }) => board.name === "studio");
  const { slots, chunks, stack } = measureMemory(studio, fullestScript(studio.board), scenarios);
  report("Live slots on studio, preloaded", slots, 4928 / 2);
  report("Live chunk bytes", chunks, 78_848 / 2);
  report("Deepest stack, in slots", stack, (512 * 3) / 4);
}

const engine = await Engine.load(new URL("guest.ts", import.meta.url));
try {
  await ties(engine);
  await callbacks(engine);
  memory();
  await growth(engine);
} finally {
  engine.close();
}
report("Bus bytes for a change, over the least the chips allow", bytesOverLeast(), 1);
const atRest = useAtRest();
report("Bus use at rest, per cent", atRest, 2, atRest < 2);
if (options.check && misses) process.exitCode = 1;
