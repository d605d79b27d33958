import type { NetworkHappening } from "../network/happenings.js";

export type Picture = Record<number, number | null>;

export type Happening =
  | { type: "step"; line: number }
  | { type: "i2c"; bus: number; address: number; write?: number[]; read?: number[]; ack: boolean }
  | { type: "serial"; port: string; text: string }
  | { type: "picture" | "sound"; outputs: Picture }
  | { type: "line"; name: string; level: string }
  | { type: "display"; on: boolean }
  | { type: "gpio"; pin: number; value: number }
  | { type: "flash"; key: string; bytes: number; deleted?: true; erased?: true }
  | { type: "restart"; reason: string }
  | {
      type: "overlay";
      chip: string;
      colour: string;
      on: boolean;
      invertY: boolean;
      invertC: boolean;
      standard: string;
    }
  | NetworkHappening
  | { type: "violation" | "crash"; message: string };

export type SimEvent = { t: number } & Happening;

export const MS = 1000;

/** Simulated time, in microseconds, and what the hardware does by itself as it passes. */
export class World {
  now = 0;
  readonly #listener: (event: SimEvent) => void;
  /** The soonest is last. */
  readonly #agenda: { at: number; action: () => void }[] = [];
  #seed = 1;

  constructor(listener: (event: SimEvent) => void) {
    this.#listener = listener;
  }

  emit(happening: Happening): void {
    this.#listener({ t: Math.round(this.now) / MS, ...happening });
  }

  violation(message: string): void {
    this.emit({ type: "violation", message });
  }

  after(delay: number, action: () => void): void {
    const at = this.now + delay;
    let index = this.#agenda.length;
    while (index > 0 && this.#agenda[index - 1].at <= at) index--;
    this.#agenda.splice(index, 0, { at, action });
  }

  /** Moves on to the next thing on the agenda, or to `limit`. Returns whether something happened. */
  step(limit: number): boolean {
    const next = this.#agenda[this.#agenda.length - 1];
    if (!next || next.at > limit) {
      this.now = Math.max(this.now, limit);
      return false;
    }
    this.#agenda.pop();
    this.now = next.at;
    next.action();
    return true;
  }

  /** Time passes with the processor held. */
  block(duration: number): void {
    const until = this.now + duration;
    while (this.step(until));
  }

  /** From 0 up to 1, and the same in every run. */
  random(): number {
    this.#seed = (this.#seed * 48271) % 0x7fffffff;
    return this.#seed / 0x7fffffff;
  }
}
