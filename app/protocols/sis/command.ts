import { freeze } from "../../../drivers/freeze.js";
import type { Connection } from "../../ports/connection.js";
import type { Refusal } from "../../refusal.js";
import type { Unit } from "../../unit.js";
import type { Model } from "./models.js";

export const BAD_COMMAND = "E10";
export const BAD_VALUE = "E13";
export const NOT_POSSIBLE = "E14";
export const NOT_ALLOWED = "E24";

const ERRORS: Readonly<Partial<Record<Refusal["refused"], string>>> = freeze({
  "no-input": "E01",
  "no-preset": "E11",
  "empty-preset": "E11",
  "no-output": "E12",
  "bad-value": BAD_VALUE,
});

export interface Sis {
  readonly unit: Unit;
  readonly connection: Connection;
  readonly model: Model;
  /** Verbose 2 or 3: reads are answered in the form of the command that sets. */
  readonly tagged: boolean;
}

/** A reply or an error code, a refusal, or nothing when the command has answered by itself. */
export type Answer = string | Refusal | undefined;

/**
 * Commands go by their form: `n` for each number, `W` for ESC, and a final `_` for text that it carries.
 * `text` is that text, or else the command's last character as it was sent.
 */
type Run = (sis: Sis, numbers: readonly number[], text: string) => Answer;

export interface Command {
  /** It is run even among stray text. */
  readonly harmless: boolean;
  /** On a board without audio it gets E14, whatever its numbers. */
  readonly needsAudio?: boolean;
  readonly run: Run;
}

export function harmless(run: Run): Command {
  return { harmless: true, run };
}

export function guarded(run: Run): Command {
  return { harmless: false, run };
}

export function errorCode(refusal: Refusal): string {
  return ERRORS[refusal.refused] ?? NOT_POSSIBLE;
}

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** An input's or output's number, as the model writes it. */
export function padded({ model }: Sis, value: number): string {
  return `${value}`.padStart(model.digits, "0");
}

export function tagged(sis: Sis, tag: string, value: string | number): string {
  return sis.tagged ? tag + value : `${value}`;
}
