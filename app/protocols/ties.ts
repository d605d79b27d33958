import type { Refusal } from "../refusal.js";
import { checkTie, tiesToAll, type Tie } from "../routing/change.js";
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
  for (const tie of lastWords(asked, true)) {
    const { input, output, level } = tie;
    const some = output === EVERY ? tiesToAll(plan, input, level) : [tie];
    const refusal = checkTie(plan, input, some[0].output, level);
    // Clients send audio ties blindly and wait for the answer, so without audio they are only checked.
    const ignored = level === "audio" && !hasAudio(unit);
    if (refusal && !(ignored && refusal.refused === "no-audio")) return refusal;
    if (!ignored) ties.push(...some);
  }
  return asked.length > 1 ? lastWords(ties, false) : ties;
}

/** Keeps only the last tie of each level of an output, or of each input to it, so a list stays as short as the board. */
function lastWords(ties: readonly Tie[], byInput: boolean): Tie[] {
  const kept = new Map<string, Tie>();
  for (let i = 0; i < ties.length; i++) {
    const { input, output, level } = ties[i];
    const key = `${byInput ? input : ""}>${output}${level}`;
    kept.delete(key);
    kept.set(key, ties[i]);
  }
  return [...kept.values()];
}
