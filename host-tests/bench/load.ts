import { loadBoard, referenceBoards } from "../../planner/load.js";
import { loadScenarios } from "../support/scenarios.js";
import { fullestScript, withoutScanning } from "./boards.js";
import { load, stepsOf } from "./timing.js";

/** With no source, with one, and with all of them, since a search goes on until it finds one. */
function restingStates({ inputs }) {
  return [[], ["@signal 2 on"], inputs.map((_, index) => `@signal ${index + 1} on`)];
}

export async function atRest(engine, { scanning }) {
  const results = [];
  for (const name of referenceBoards()) {
    const loaded = scanning ? loadBoard(name) : withoutScanning(name);
    if (scanning && !loaded.plan.detectors.length) continue;
    for (const sources of scanning ? restingStates(loaded.board) : [[]]) {
      const result = await load(engine, loaded, [...sources, "@wait 3000"], ["@wait 4000"]);
      results.push({ ...result, where: `${name}, sources on: ${sources.length}` });
    }
  }
  return results;
}

/** Flash time aside. A boot is not a callback. */
export async function longestCallback(engine) {
  const studio = loadBoard("studio");
  const fullest = { ...studio, name: "studio at its fullest", steps: fullestScript(studio.board) };
  const reset = stepsOf(studio.board, ["factory-reset", "factory-reset confirm", "@wait 1000"]);
  const erased = { ...fullest, name: "full studio, erased", steps: [...fullest.steps, ...reset] };
  const results = [];
  for (const scenario of [...loadScenarios(), fullest, erased])
    for (const { line, longestCallback: longest } of await engine.call("timed", scenario))
      results.push({ figure: longest.ms, profile: longest.profile, where: `${scenario.name}:${line}` });
  return results;
}
