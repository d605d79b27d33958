import type { Topic } from "../events.js";
import type { Unit } from "../unit.js";
import type { Port } from "./port.js";

/** Text goes out as UTF-8. */
export type Message = string | readonly number[];

export const IDLE = 0;
export const WORKED = 1;
/** It cannot go on yet, and takes no input meanwhile. */
export const WAITING = 2;
export type Progress = typeof IDLE | typeof WORKED | typeof WAITING;

/** A command that stops coming for this long is dropped. */
export const COMMAND_TIMEOUT_MS = 10_000;

/** Bytes to requests, results to bytes. A port makes one when it is chosen, so the others cost no RAM. */
export interface Protocol {
  /** Said at power-on, and to each network client of the simulator. */
  readonly greeting: Message;
  /** Takes one byte. Returns true after a command, which ends the port's turn. */
  receive(byte: number): boolean;
  /** Does one short piece of unfinished work. */
  resume?(): Progress;
  /** Tells of the present state of something that changed. `owed` stands in for a reply that was dropped. */
  report(topic: Topic, index: number, owed: boolean): void;
  /** Called often, with the time since the last byte. */
  tick(quietMs: number): void;
  /** Input was lost here, up to and including `lastByte`. */
  overrun(lastByte: number): void;
  close?(): void;
}

export type ProtocolClass = new (port: Port, unit: Unit) => Protocol;
