import { Deadline, type Clock } from "./deadline.js";
import type { Platform } from "./platform.js";

const MAX_ERROR_LENGTH = 100;
/** The tick counter must be read at least once in 24 days, or a wrap would be missed. */
const CLOCK_CHECK_MS = 86_400_000;

/** The clock and the timers. An exception that escapes a callback restarts an ESP32, so none does. */
export class Scheduler implements Clock {
  errorCount = 0;
  lastError: { message: string; at: number } | undefined;
  readonly #platform: Platform;
  #ticks: number;
  #uptime = 0;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#ticks = platform.ticks();
    platform.Timer.set(() => this.now(), CLOCK_CHECK_MS, CLOCK_CHECK_MS);
  }

  /** Milliseconds since boot. Unlike the tick counter, it does not wrap. */
  now(): number {
    const ticks = this.#platform.ticks();
    this.#uptime += (ticks - this.#ticks) | 0;
    this.#ticks = ticks;
    return this.#uptime;
  }

  /** A plain timer, in the shape that the drivers take. */
  set(callback: () => void, delay: number): unknown {
    return this.#platform.Timer.set(() => this.guard(callback), delay);
  }

  clear(timer: never): void {
    this.#platform.Timer.clear(timer);
  }

  deadline(action: () => void): Deadline {
    return new Deadline(this, action);
  }

  /** Every callback from the machine goes through this. */
  guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.record(error);
    }
  }

  record(error: unknown): void {
    this.errorCount++;
    this.lastError = { message: String(error).slice(0, MAX_ERROR_LENGTH), at: this.now() };
  }
}
