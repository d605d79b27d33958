import type { Level, Timers } from "./io.js";
import { Line, type LineOptions, type PinOptions } from "./line.js";
import { checkInteger } from "./option-checks.js";
import { Resources } from "./resources.js";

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

/**
 * Sequences the NJW1329's supplies. V- without V+ can destroy the chip, so V+ is first up and last down.
 * Pins keep their levels over a restart, so both rails may be on when this is made. It starts by lowering them.
 */
export class Rails {
  readonly #options: RailOptions;
  readonly #resources = new Resources();
  readonly #negative: Line;
  readonly #good: Line;
  #positive: Line | undefined;
  #timer: unknown;
  #state: "down" | "up" | "between" = "between";
  /** The expander with the enables lost them since the last `raise` began. */
  #wasReset = false;

  constructor(options: RailOptions) {
    checkInteger("delay", options.delay, 1, 10_000);
    this.#options = options;
    this.#good = this.#resources.add(() => new Line(options.good));
    // A GPIO is left as it is until it is opened, but an expander lets go of every pin that is not open.
    if (options.positive.expander) this.#positive = this.#open(options.positive, 1);
    this.#negative = this.#open(options.negative, 0);
    this.#after(
      () => undefined,
      () => this.#finishLowering(),
    );
  }

  /** Whether the chip may be spoken to. */
  get ready(): boolean {
    return this.#state === "up" && !this.#wasReset && this.#good.read() !== 0;
  }

  /** Brings `ready` up to date where the enables are on an expander, which can lose them without a sign. */
  checkForReset(): void {
    if (this.#state !== "down") this.#options.negative.expander?.checkForReset();
  }

  /** Replaces any sequence under way, whose callback is then never called. */
  raise(done: RailCallback): void {
    this.#state = "between";
    this.#step(done, () => {
      this.checkForReset();
      this.#wasReset = false;
      this.#setPositive(1);
      this.#after(done, () => {
        this.checkForReset();
        if (this.#wasReset) throw new Error("the expander was reset");
        this.#negative.write(1, true);
        this.#awaitGood(done, GOOD_POLLS);
      });
    });
  }

  lower(done: RailCallback): void {
    this.#state = "between";
    this.#step(done, () => {
      this.#negative.write(0, true);
      this.#after(done, () => {
        this.#finishLowering();
        done();
      });
    });
  }

  /** Lowers the rails, and blocks for the delay between them where the timer can do that. */
  close(): void {
    const { timer, delay } = this.#options;
    if (this.#state === "down") return this.#resources.close();
    // After a failure V- is in doubt, and closing would let go of V+.
    const release = (error?: Error): void => (error ? undefined : this.#resources.close());
    if (!timer.delay) return this.lower(release);
    this.#state = "between";
    this.#step(release, () => {
      this.#negative.write(0, true);
      timer.delay?.(delay + 1);
      this.#finishLowering();
      release();
    });
  }

  #open(options: PinOptions, level: Level): Line {
    const onReset = options.expander && ((): void => void (this.#wasReset = true));
    return this.#resources.add(() => new Line({ ...options, onReset }, level));
  }

  #setPositive(level: Level): void {
    // Not through `#open`, whose failure would let go of V- as well.
    if (!this.#positive) {
      const positive = (this.#positive = new Line(this.#options.positive, level));
      this.#resources.add(() => positive);
    }
    this.#positive.write(level, true);
  }

  #finishLowering(): void {
    this.#setPositive(0);
    this.#state = "down";
  }

  #awaitGood(done: RailCallback, polls: number): void {
    this.#after(done, () => {
      if (this.#good.read() !== 0) {
        this.#state = "up";
        done();
      } else if (polls > 1) this.#awaitGood(done, polls - 1);
      else this.lower(() => done(new Error("V- did not come up")));
    });
  }

  #after(done: RailCallback, action: () => void): void {
    // One more, because a timer may be up to a tick early.
    this.#timer = this.#options.timer.set(() => {
      this.#timer = undefined;
      this.#step(done, action);
    }, this.#options.delay + 1);
  }

  #step(done: RailCallback, action: () => void): void {
    if (this.#timer !== undefined) this.#options.timer.clear(this.#timer as never);
    this.#timer = undefined;
    try {
      action();
    } catch (error) {
      done(error as Error);
    }
  }
}
