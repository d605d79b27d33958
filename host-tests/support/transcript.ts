import { runScript } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";

/** Runs a scenario and gives each event as a line of ASCII. It runs under Node and under XS. */
export function transcribe({ board, steps, uptime }, boot, print) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const onEvent = (event) => print(JSON.stringify(event).replace(/[^ -~]/g, escape));
  runScript(new Simulation({ board, uptime, boot, onEvent }), steps);
}
