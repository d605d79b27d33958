import { parseArgs } from "node:util";
import { Engine } from "../xs/engine.js";
import { bytesOverLeast, useAtRest } from "./bus.js";
import { atRest, longestCallback } from "./load.js";
import { growth, liveMemory } from "./memory.js";
import { button, consoleRoute, recall, tie } from "./responses.js";

const { values: options } = parseArgs({
  options: {
    check: { type: "boolean" },
    only: { type: "string", default: "" },
    commands: { type: "string", default: "100000" },
    profile: { type: "boolean" },
    top: { type: "string", default: "0" },
  },
});
const FUNCTIONS_SHOWN = 15;

/** Each gives a row, or several: `{ figure }`, and whatever of `name`, `budget`, `where` and `median` it has. */
const MEASURES = [
  ["Processor at rest, no scan, per cent", 2, (engine) => atRest(engine, { scanning: false })],
  ["Processor at rest, scanning, per cent", 8, (engine) => atRest(engine, { scanning: true })],
  ["Tie to its reply, ms", 4, tie],
  ["Console route to its reply, ms", 8, consoleRoute],
  ["Recall of everything to its reply, ms", 20, recall],
  ["Button to bus at rest, ms", 4, (engine) => button(engine, { redrawing: false })],
  ["Button to bus during a redraw, ms", 15, (engine) => button(engine, { redrawing: true })],
  ["Longest callback, ms", 25, (engine) => longestCallback(engine, Number(options.top))],
  ["Memory", undefined, liveMemory],
  ["Growth", 0, (engine) => growth(engine, Number(options.commands))],
  ["Bus bytes for a change, over the least the chips allow", 1, () => ({ figure: bytesOverLeast() })],
  ["Bus use at rest, per cent", 2, () => ({ figure: useAtRest() })],
];

function shown(value) {
  return Number.isInteger(value) ? String(value) : value.toFixed(2);
}

/** Returns whether the budget holds. */
function report({ name, budget, figure, where, median, profile = {} }) {
  const notes = [where, median && `median ${shown(median)}`].filter(Boolean).join("; ");
  const verdict = figure <= budget ? "ok    " : "MISSED";
  console.log(
    `${name.padEnd(56)}${shown(figure).padStart(8)}  budget ${shown(budget).padStart(6)}  ${verdict}  ${notes}`,
  );
  const costliest = Object.entries(profile).sort((a, b) => b[1] - a[1]);
  for (const [where, steps] of costliest.slice(0, FUNCTIONS_SHOWN))
    console.log(`${steps.toFixed(0).padStart(12)} steps in ${where}`);
  return figure <= budget;
}

const plugins = options.profile ? [(await import("./profiling-plugin.js")).profiling] : [];
const engine = await Engine.load(new URL("guest.ts", import.meta.url), plugins);
try {
  for (const [name, budget, measure] of MEASURES) {
    if (!options.only.split(",").some((word) => name.toLowerCase().includes(word.toLowerCase()))) continue;
    for (const row of [await measure(engine)].flat())
      if (!report({ name, budget, ...row }) && options.check) process.exitCode = 1;
  }
} finally {
  engine.close();
}
