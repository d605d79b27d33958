import type { Port } from "../ports/port.js";
import type { Unit } from "../unit.js";
import type { Words } from "./words.js";

/** One line of a reply. JSON mode gives programs the other fields as well as the text. */
export interface Row {
  readonly text: string;
  readonly [field: string]: unknown;
}

/** Ends the callback, so that the work so far and the work to come are not in the same one. */
export const BREAK = null;

/** A row, BREAK, or undefined to wait a moment. */
export type Reply = Generator<Row | typeof BREAK | undefined, void>;

/** What belongs to one console. */
export interface Session {
  readonly port: Port;
  json: boolean;
  trace: "off" | "on" | "all";
  /** The command before this one. */
  readonly previous: string;
}

/** What a word may be completed to: fixed words, or the names of these things. */
export type Completion = readonly string[] | "input" | "output" | "port" | "chip" | "command";

export interface Command {
  readonly name: string;
  readonly usage: readonly string[];
  readonly summary: string;
  readonly examples: readonly string[];
  /** For each word after the name. The last one goes on. */
  readonly completions?: readonly Completion[];
  run(words: Words, unit: Unit, session: Session): Reply;
}

export class CommandError extends Error {
  readonly code: string;

  constructor(message: string, code = "usage") {
    super(message);
    this.code = code;
  }
}
