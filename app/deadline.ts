import type { Timers } from "../drivers/io.js";

export interface Clock extends Timers {
  now(): number;
}

/** Something to do at a time that may move. It holds a timer only while it is pending. */
export class Deadline {
  readonly #clock: Clock;
  readonly #action: () => void;
  #timer: unknown;
  #dueAt = Infinity;

  constructor(clock: Clock, action: () => void) {
    this.#clock = clock;
    this.#action = action;
  }

  get pending(): boolean {
    return this.#timer !== undefined;
  }

  /** Replaces the time that it had. 0 is as soon as this callback has ended, and Infinity never. */
  after(ms: number): void {
    this.cancel();
    if (ms === Infinity) return;
    const delay = ms > 0 ? Math.ceil(ms) : 0;
    this.#dueAt = this.#clock.now() + delay;
    this.#timer = this.#clock.set(() => this.#fire(), delay);
  }

  at(time: number): void {
    if (time !== this.#dueAt) this.after(time - this.#clock.now());
  }

  /** Brings it forward, unless it is due that soon already. */
  within(ms: number): void {
    if (this.#clock.now() + ms < this.#dueAt) this.after(ms);
  }

  cancel(): void {
    if (this.#timer !== undefined) this.#clock.clear(this.#timer as never);
    this.#timer = undefined;
    this.#dueAt = Infinity;
  }

  #fire(): void {
    this.#timer = undefined;
    this.#dueAt = Infinity;
    this.#action();
  }
}
