import { CommandError } from "../../console/command-error.js";
import type { Session } from "../../console/command.js";
import { must } from "../../console/requests.js";
import type { Words } from "../../console/words.js";
import { Topic } from "../../events.js";
import type { Refusal } from "../../refusal.js";
import type { Unit } from "../../unit.js";
import type { Network } from "../network.js";

/** These commands are offered only once the network has started. */
export function networkOf(unit: Unit): Network {
  return unit.network as Network;
}

export function badValue(message: string): CommandError {
  return new CommandError(message, "bad-value");
}

export function checkSize(
  { platform }: Unit,
  what: string,
  text: string,
  least: number,
  most: number,
): Uint8Array {
  const bytes = new Uint8Array(platform.encode(text));
  if (bytes.length < least || bytes.length > most)
    throw badValue(`${what} must have ${least} to ${most} bytes`);
  return bytes;
}

export function wholeNumber(words: Words, what: string, least: number, most: number): number {
  const word = words.word(what);
  if (/^\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
  throw badValue(`${what} must be a number from ${least} to ${most}`);
}

/** Puts a setting into effect, unless it could not be saved. */
export function adopt(unit: Unit, session: Session, refusal: Refusal | undefined): void {
  must(unit, refusal);
  networkOf(unit).followSettings(session.connection);
  unit.events.notify(Topic.Setting, 0, session.connection);
}
