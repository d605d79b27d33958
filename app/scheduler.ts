import type { Platform } from "./platform.js";

const MAX_ERROR_LENGTH = 100;

/** The clock and the repeating tasks. An exception that escapes a callback restarts an ESP32, so none does. */
export class Scheduler {
  errorCount = 0;
  lastError: { message: string; at: number } | undefined;
  /** Runs after a task that held the processor for a tick or more. */
  afterBlocking: (() => void) | undefined;
  readonly #platform: Platform;
  #ticks: number;
  #uptime = 0;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#ticks = platform.ticks();
  }

  /** Milliseconds since boot. The tick counter's wrap is dealt with here and nowhere else. */
  now(): number {
    const ticks = this.#platform.ticks();
    this.#uptime += (ticks - this.#ticks) | 0;
    this.#ticks = ticks;
    return this.#uptime;
  }

  /** Repeats `task`, `period` after each run unless it returns another delay. Missed runs are not made up. */
  every(period: number, task: () => number | void): void {
    const platform = this.#platform;
    const timer = platform.Timer.set(
      () => {
        let delay = period;
        try {
          const started = platform.ticks();
          delay = task() ?? period;
          if (platform.ticks() !== started) this.afterBlocking?.();
        } catch (error) {
          this.record(error);
        }
        platform.Timer.schedule(timer as never, delay, period);
      },
      period,
      period,
    );
  }

  /** Runs what an IO or timer callback does. */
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
