import { freeze } from "../../drivers/freeze.js";
import { closest } from "../text.js";
import type { Unit } from "../unit.js";
import { commandOf, firstWord } from "./commands/index.js";

const SECRET_COMMANDS = freeze(["password", "wifi", "mqtt"]);

/** Where the secret words of a line begin, even while it is being typed. */
export function secretStart(unit: Unit, line: string): number {
  const from = unit.extension && commandOf(unit, line)?.secretFrom;
  if (from === undefined) return Infinity;
  return [...line.matchAll(/"(?:[^"\\]|\\.?)*"?|[^ ]+/g)].at(from + 1)?.index ?? Infinity;
}

/** A command that is mistyped, or that this board lacks, may have a real secret after it too. */
export function mayHoldSecret(unit: Unit, line: string): boolean {
  const command = commandOf(unit, line);
  return command ? command.secretFrom !== undefined : closest(firstWord(line), SECRET_COMMANDS) !== undefined;
}
