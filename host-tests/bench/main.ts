import { parseArgs } from "node:util";
import { Engine } from "../xs/engine.js";
import { bytesOverLeast, useAtRest } from "./bus.js";
import { atRest, longestCallback } from "./load.js";
import { growth, liveMemory } from "./memory.js";
import { buttonDuringFlood, networkAtRest, networkGrowth, networkMemory, tieOverTcp } from "./network.js";
import { statedCeiling } from "./stated-misses.js";
import { buttonAtRest, buttonDuringRedraw, consoleRoute, recall, tie } from "./responses.js";

const { values: options } = parseArgs({
  options: {
    check: { type: "boolean" },
    only: { type: "string", default: "" },
    commands: { type: "string", default: "100000" },
    profile: { type: "boolean" },
    top: { type: "string", default: "1" },
  },
});
const FUNCTIONS_SHOWN = 25;

/** Each gives rows with a `name` of their own, or cases, of which the worst and every miss are shown. */
const MEASURES = [
  ["Processor at rest, no scan, per cent", 2, (engine) => atRest(engine, { scanning: false })],
  ["Processor at rest, scanning, per cent", 8, (engine) => atRest(engine, { scanning: true })],
  ["Tie to its reply, ms", 4, tie],
  ["Console route to its reply, ms", 8, consoleRoute],
  ["Recall of everything to its reply, ms", 20, recall],
  ["Button to bus at rest, ms", 4, buttonAtRest],
  ["Button to bus during a redraw, ms", 15, buttonDuringRedraw],
  ["Longest callback, ms", 25, longestCallback],
  ["Network: processor at rest, per cent", 10, networkAtRest],
  ["Network: tie over TCP to its reply, ms", 5, tieOverTcp],
  ["Network: button to bus during a flood, ms", 25, buttonDuringFlood],
  ["Network memory", undefined, networkMemory],
  ["Network growth", 0, (engine) => networkGrowth(engine, Math.ceil(Number(options.commands) / 10))],
  ["Memory", undefined, liveMemory],
  ["Growth over commands", 0, (engine) => growth(engine, Number(options.commands))],
  ["Bus bytes for a change, over the least the chips allow", 1, () => [{ figure: bytesOverLeast() }]],
  ["Bus use at rest, per cent", 2, () => [{ figure: useAtRest() }]],
];

function rowsOf(results, budget) {
  if (results.some(({ name }) => name)) return results;
  return results
    .sort((a, b) => b.figure - a.figure)
    .filter(({ figure }, index) => index < Math.max(1, Number(options.top)) || figure > budget);
}

function shown(value) {
  return Number.isInteger(value) ? String(value) : value.toFixed(2);
}

/** Returns whether the figure is within its budget, or within a miss that the manual states. */
function report({ name, budget, figure, where, worst, profile = {} }) {
  const stated = statedCeiling(name, where);
  const notes = [where, worst && `at worst ${shown(worst)}`, stated && `stated up to ${stated}`]
    .filter(Boolean)
    .join("; ");
  const verdict = figure <= budget ? "ok    " : "MISSED";
  console.log(
    `${name.padEnd(56)}${shown(figure).padStart(8)}  budget ${shown(budget).padStart(6)}  ${verdict}  ${notes}`,
  );
  const costliest = Object.entries(profile).sort((a, b) => b[1] - a[1]);
  for (const [where, steps] of costliest.slice(0, FUNCTIONS_SHOWN))
    console.log(`${steps.toFixed(0).padStart(12)} steps in ${where}`);
  return figure <= (stated ?? budget);
}

const plugins = options.profile ? [(await import("./profiling-plugin.js")).profiling] : [];
const engine = await Engine.load(new URL("guest.ts", import.meta.url), plugins);
try {
  for (const [name, budget, measure] of MEASURES) {
    if (!options.only.split(",").some((word) => name.toLowerCase().includes(word.toLowerCase()))) continue;
    for (const row of rowsOf(await measure(engine), budget))
      if (!report({ name, budget, ...row }) && options.check) process.exitCode = 1;
  }
} finally {
  engine.close();
}
