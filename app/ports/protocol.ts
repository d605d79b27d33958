import type { Topic } from "../events.js";
import type { Gap } from "./stream.js";

/** Text goes out as UTF-8. */
export type Message = string | ArrayLike<number>;

export const IDLE = 0;
export const WORKED = 1;
/** It takes no input, and sleeps until its connection is woken. */
export const WAITING = 2;
export type Progress = typeof IDLE | typeof WORKED | typeof WAITING;

/** Bytes to requests, results to bytes. A connection makes one when it is chosen, so the others cost no RAM. */
export interface Protocol {
  /** Said on a serial port at power-on. */
  readonly greeting?: Message;
  /** Said to a client that has connected over a network. */
  readonly welcome?: string;
  /** It tells of a signal at once, and not after the tie that auto mode makes for it. */
  readonly tellsSignalsFirst?: boolean;
  /** It is in the middle of a long reply. */
  readonly replying?: boolean;
  /** Takes one byte. Returns true after a command, which ends the connection's turn. */
  receive(byte: number): boolean;
  /** May take many bytes at once, if they end no command. Returns the place of the first that it left. */
  receiveRun?(bytes: Uint8Array, from: number): number;
  /** Does one piece of unfinished work, before any more input is taken. */
  resume?(): Progress;
  /** Tells of the present state of something that changed. `owed` stands in for a reply that was dropped. */
  report(topic: Topic, index: number, owed: boolean): void;
  /** Says one thing that waits behind even the reports. Returns whether there was one. */
  chat?(): boolean;
  /** A burst of input has ended. */
  pause(): void;
  /** Input has stopped for so long that a half-sent command is dropped. */
  timeOut?(): void;
  /** Input was lost here. The command that it belonged to must not be run. */
  gap(cause: Gap): void;
  close?(): void;
}
