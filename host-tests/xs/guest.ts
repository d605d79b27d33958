import { start } from "../../app/start.js";
import { transcribe } from "../support/transcript.js";

export function transcript(scenario) {
  const lines = [];
  transcribe(
    scenario,
    (platform) => start(scenario.plan, platform),
    (line) => lines.push(line),
  );
  return lines;
}
