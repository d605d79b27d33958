import type { Timers } from "./io.js";
import { Line, type LineOptions, type PinOptions } from "./line.js";
import { checkInteger } from "./option-checks.js";
import type { Resources } from "./resources.js";

export interface RailOptions {
  /** Enables V+ when high. */
  positive: PinOptions;
  /** Enables V- when high. */
  negative: PinOptions;
  /** High while V- is below -3.0 V. */
  good?: LineOptions;
  /** Milliseconds that a rail takes to rise or fall. */
  delay: number;
  /** The SDK's `Timer`. */
  timer: Timers;
}

export type RailCallback = (error?: Error) => void;

const GOOD_POLLS = 10;

/** Sequences the NJW1329's supplies. V- without V+ can destroy the chip, so V+ is first up and last down. */
export class Rails {
  readonly #positive: Line;
  readonly #negative: Line;
  readonly #good: Line;
  readonly #timers: Timers;
  readonly #delay: number;
  #timer: unknown;
  #up = false;

  constructor(options: RailOptions, resources: Resources) {
    this.#delay = checkInteger("delay", options.delay, 1, 10_000);
    this.#timers = options.timer;
    this.#positive = resources.add(() => new Line(options.positive, 0));
    this.#negative = resources.add(() => new Line(options.negative, 0));
    this.#good = resources.add(() => new Line(options.good));
  }

  /** Whether the chip may be spoken to. */
  get ready(): boolean {
    return this.#up && this.#good.read() !== 0;
  }

  /** Replaces any sequence under way, whose callback is then never called. */
  raise(done: RailCallback): void {
    this.#up = false;
    this.#step(done, () => {
      this.#positive.write(1, true);
      this.#after(done, () => {
        this.#negative.write(1, true);
        this.#awaitGood(done, GOOD_POLLS);
      });
    });
  }

  lower(done: RailCallback): void {
    this.#up = false;
    this.#step(done, () => {
      this.#negative.write(0, true);
      this.#after(done, () => {
        this.#positive.write(0, true);
        done();
      });
    });
  }

  /** Drops both rails now, in order. */
  close(): void {
    this.#up = false;
    this.#cancel();
    try {
      this.#negative.write(0);
      this.#positive.write(0);
    } catch {
      // With V- in doubt, V+ is safer left on.
    }
  }

  #awaitGood(done: RailCallback, polls: number): void {
    this.#after(done, () => {
      if (this.#good.read() !== 0) {
        this.#up = true;
        done();
      } else if (polls > 1) this.#awaitGood(done, polls - 1);
      else this.lower(() => done(new Error("V- did not come up")));
    });
  }

  #after(done: RailCallback, action: () => void): void {
    // One more, because a timer may be up to a tick early.
    this.#timer = this.#timers.set(() => {
      this.#timer = undefined;
      this.#step(done, action);
    }, this.#delay + 1);
  }

  #step(done: RailCallback, action: () => void): void {
    this.#cancel();
    try {
      action();
    } catch (error) {
      done(error as Error);
    }
  }

  #cancel(): void {
    if (this.#timer !== undefined) this.#timers.clear(this.#timer as never);
    this.#timer = undefined;
  }
}
