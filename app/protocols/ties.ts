import type { Refusal } from "../refusal.js";
import { addTie, checkTie, tiesToAll, type Tie } from "../routing/change.js";
import type { Unit } from "../unit.js";
import { hasAudio } from "./audio.js";

/** In place of an output: each one that the input can reach. */
export const EVERY = -1;

export function checkInput({ plan }: Unit, input: number): Refusal | undefined {
  return plan.inputs[input - 1] ? undefined : { refused: "no-input", input };
}

export function checkOutput({ plan }: Unit, output: number): Refusal | undefined {
  return plan.outputs[output - 1] ? undefined : { refused: "no-output", output };
}

/** The ties that a client's list comes to, or why one of them cannot be made. */
export function tiesFor(unit: Unit, asked: Tie[]): Tie[] | Refusal {
  // The switcher checks a lone tie of the picture by itself.
  if (asked.length === 1 && asked[0].output !== EVERY && asked[0].level !== "audio") return asked;
  const { plan } = unit;
  const ties: Tie[] = [];
  for (let i = 0; i < asked.length; i++) {
    const { input, output, level } = asked[i];
    // Clients send audio ties blindly and wait for the answer, so without audio they are only checked.
    const ignored = level === "audio" && !hasAudio(unit);
    const some = output === EVERY ? tiesToAll(plan, input, level) : [asked[i]];
    for (let k = 0; k < some.length; k++) {
      const refusal = checkTie(plan, input, some[k].output, level);
      if (refusal && !(ignored && refusal.refused === "no-audio")) return refusal;
      if (!ignored) addTie(ties, some[k]);
    }
  }
  return ties;
}
