import { Deadline, type Clock } from "./deadline.js";
import type { Platform } from "./platform.js";

const MAX_ERROR_LENGTH = 100;

/** Work that is too long for one callback. It yields between slices. */
export type Job<T> = Generator<undefined, T>;

interface Task {
  readonly period: number;
  readonly run: (() => number | undefined) | (() => void);
}

/** The clock and the repeating tasks. An exception that escapes a callback restarts an ESP32, so none does. */
export class Scheduler implements Clock {
  errorCount = 0;
  lastError: { message: string; at: number } | undefined;
  /** Runs after each slice of a job, and after a task that held the processor for a tick or more. */
  afterBlocking: (() => void) | undefined;
  readonly #platform: Platform;
  readonly #jobs: { job: Job<unknown>; done: (result: never) => void }[] = [];
  /** By timer. One callback serves them all, as a closure for each would cost some twenty slots. */
  readonly #tasks = new Map<unknown, Task>();
  readonly #onTimer = (timer: unknown): void => {
    const platform = this.#platform;
    const task = this.#tasks.get(timer) as Task;
    let delay: number | undefined;
    try {
      const started = platform.ticks();
      delay = this.#jobs.length ? 1 : (task.run() as number | undefined);
      if (platform.ticks() !== started) this.afterBlocking?.();
    } catch (error) {
      this.record(error);
    }
    platform.Timer.schedule(timer as never, delay ?? task.period, task.period);
  };
  #ticks: number;
  #uptime = 0;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#ticks = platform.ticks();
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

  /** Repeats `run`, `period` after each run unless it returns another delay. Missed runs are not made up. */
  every(period: number, run: Task["run"]): void {
    this.#tasks.set(this.#platform.Timer.set(this.#onTimer, period, period), { period, run });
  }

  /**
   * Runs a job a slice to a callback, and then `done`. Tasks wait meanwhile, so to them it is one step,
   * and only the UARTs are emptied in between.
   */
  run<T>(job: Job<T>, done: (result: T) => void): void {
    if (this.#jobs.push({ job, done }) === 1) this.#scheduleSlice();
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

  #scheduleSlice(): void {
    this.#platform.Timer.set(() => {
      const { job, done } = this.#jobs[0];
      let finished = true;
      try {
        const step = job.next();
        finished = step.done === true;
        if (finished) done(step.value as never);
        this.afterBlocking?.();
      } catch (error) {
        this.record(error);
      }
      if (finished) this.#jobs.shift();
      if (this.#jobs.length) this.#scheduleSlice();
    }, 0);
  }
}
