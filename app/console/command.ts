import type { Topic } from "../events.js";
import type { Plan, PortPlan } from "../plan.js";
import type { Unit } from "../unit.js";
import type { Words } from "./words.js";

/** One line of a reply. JSON mode gives programs the other fields as well as the text. */
export interface Row {
  readonly text: string;
  readonly [field: string]: unknown;
}

/** Gives a row at a time. After giving none, it sleeps until it has called `Caller.wake`. */
export type Reply = Generator<Row | undefined, void>;

/** Whoever gives the commands. It is the origin of their changes. */
export interface Caller {
  /** Absent on the network. */
  readonly port: PortPlan | undefined;
  /** What it has yet to be told. */
  readonly reports: { remove(topic: Topic, index: number): void };
  wake(): void;
}

/** What belongs to one console. */
export interface Session {
  readonly connection: Caller;
  json: boolean;
  trace: "off" | "on" | "all";
  /** The name of the command being answered, once it is known. */
  command: string;
  /** The line before this one. */
  previous: string;
  /** Sends a row at once, so that it need not wait until every listener has heard of a change. */
  say?(row: Row): void;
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
  /** The first word after the name, counting from 0, that may be a secret. */
  readonly secretFrom?: number;
  /** Its values may not fit an ordinary line. */
  readonly long?: boolean;
  /** Where this is false, help and completion leave it out. */
  suits?(plan: Plan): boolean;
  run(words: Words, unit: Unit, session: Session): Reply;
}

/** What the network adds to the console. */
export interface Extension {
  /** One of these takes the place of the console's own of that name. */
  readonly commands: readonly Command[];
  status(): Row[];
  diagnose(): Row[];
  /** Its lines of an export. Only the serial ports' protocols follow them. */
  exported(exact: boolean): string[];
  /** For `Topic.Network`. */
  event(index: number): Row;
}

declare module "../unit.js" {
  interface Unit {
    extension?: Extension;
  }
}
