import type { Connection } from "../../ports/connection.js";
import type { Change } from "../../routing/change.js";
import type { Unit } from "../../unit.js";

export const SYNTAX_ERROR = "ERR001";
export const NOT_AVAILABLE = "ERR002";
export const OUT_OF_RANGE = "ERR003";
export const NOT_ALLOWED = "ERR004";

/** What `++` and `--` are read as, in place of a level. */
export const STEP_UP = Infinity;
export const STEP_DOWN = -Infinity;

export interface Call {
  readonly unit: Unit;
  readonly connection: Connection;
  /** The command in its long form. */
  readonly echo: string;
  /** What stood for `t` in its form, as it was sent. */
  readonly text: string;
}

/** The reply, true for an echo, false for out of range, or nothing when the command has answered by itself. */
export type Answer = string | boolean | undefined;

/** A command of Protocol 3000. */
export interface Command {
  /**
   * The forms that its parameters may take, in which `n` is a number, `*` a number or a star, `d` a level in dB
   * and `t` the rest of the line. `n>*...` is a list of ties. The first form is the one that help shows.
   */
  readonly forms: readonly string[];
  /** A star is `EVERY` among the numbers. */
  run(numbers: readonly number[], call: Call): Answer;
}

export function message(text: string): string {
  return `~01@${text}\r\n`;
}

/** Makes a change, and echoes the command. */
export function confirm(change: Change, { connection, echo }: Call): Answer {
  return connection.confirm(change, message(echo)) ? false : undefined;
}
