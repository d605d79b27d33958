import { withBits } from "./bit-fields.js";
import { freeze } from "./freeze.js";
import type { Digital, DigitalOptions, Level } from "./io.js";
import { checkChoice, checkInteger } from "./option-checks.js";

export interface ExpanderPinOptions extends DigitalOptions {
  expander: Expander;
  /** For an output that must not come back by itself after the chip was reset: it returns to 0, and this is called. */
  onReset?: () => void;
}

const INPUT = 0;
const INPUT_PULL_UP = 1;
const OUTPUT = 8;
const MODES = freeze([INPUT, INPUT_PULL_UP, OUTPUT]);

/** What the I2C expanders have in common: pins that look like GPIOs, and changes that are sent together. */
export abstract class Expander {
  /** While this is set, changes to the pins wait for a `commit` after it is cleared. */
  held = false;
  /** These have one bit for each pin. */
  protected taken = 0;
  protected outputs = 0;
  protected pullUps = 0;
  /** The latch as the chip holds it, or undefined when it may hold anything. */
  protected sent: number | undefined;
  readonly #pinCount: number;
  readonly #cached: boolean;
  readonly #resetWatchers: (() => void)[] = [];
  #latch = 0;
  /** The latch without the writes that the chip has yet to accept. */
  #accepted = 0;
  #levels = 0xffff;

  /** The `Digital` class of ECMA-419, less its callbacks. Its options need `expander` as well: see `pin`. */
  static readonly Digital = class ExpanderPin implements Digital {
    static readonly Input = INPUT;
    static readonly InputPullUp = INPUT_PULL_UP;
    static readonly Output = OUTPUT;
    readonly #chip: Expander;
    readonly #inverted: boolean;
    readonly #output: boolean;
    #mask: number;

    constructor(options: ExpanderPinOptions) {
      const chip = (this.#chip = options.expander);
      const mask = (this.#mask = 1 << checkInteger("pin", options.pin, 0, chip.#pinCount - 1));
      checkChoice("mode", options.mode, MODES);
      if (chip.taken & mask) throw new Error("in use");
      this.#inverted = options.activeLow ?? false;
      this.#output = options.mode === OUTPUT;
      const high = this.#output && !!options.initialValue !== this.#inverted;
      chip.#force(mask, high);
      chip.#setUp(mask, options.mode);
      try {
        chip.commit();
      } catch (error) {
        chip.#setUp(mask, undefined);
        throw error;
      }
      if (options.onReset) this.#watchForReset(options.onReset);
    }

    read(): number {
      if (this.#output) throw new Error("can't read output");
      const chip = this.#chip;
      const levels = chip.#cached ? chip.#levels : chip.sample();
      return !!(levels & this.#mask) !== this.#inverted ? 1 : 0;
    }

    write(level: Level): void {
      if (!this.#output) throw new Error("can't write input");
      const chip = this.#chip;
      chip.#latch = withBits(chip.#latch, this.#mask, !!level !== this.#inverted);
      chip.commit();
    }

    /** The pin becomes an input with the next transfer. */
    close(): void {
      this.#chip.#setUp(this.#mask, undefined);
      this.#mask = 0;
    }

    #watchForReset(onReset: () => void): void {
      const chip = this.#chip;
      chip.#resetWatchers.push(() => {
        chip.#force(this.#mask, this.#inverted);
        onReset();
      });
    }
  };

  /** With `cached`, pins read from the last `sample()` and not from the bus. */
  constructor(pinCount: number, cached = false) {
    this.#pinCount = pinCount;
    this.#cached = cached;
  }

  get hasInputs(): boolean {
    return this.taken !== this.outputs;
  }

  /** Options that put a line of another driver on this expander. */
  pin(pin: number): { io: typeof Expander.Digital; expander: Expander; pin: number } {
    return { io: Expander.Digital, expander: this, pin };
  }

  /** Sends all that `changes` does to the pins together. */
  batch(changes: () => void): void {
    const outer = this.held;
    this.held = true;
    try {
      changes();
    } catch (error) {
      this.#latch = this.#accepted;
      throw error;
    } finally {
      this.held = outer;
    }
    this.commit();
  }

  /** Reads every line, pin 0 in bit 0, which also releases INT. */
  sample(): number {
    return (this.#levels = this.readLevels());
  }

  /** Writes the whole state again. */
  refresh(): void {
    this.sent = undefined;
    this.commit();
  }

  /** Sends what has changed. If that fails, the writes to the pins are taken back. */
  commit(): void {
    if (this.held || this.#latch === this.sent) return;
    try {
      if (this.sent === undefined) this.checkForReset();
      const before = this.sent;
      this.sent = undefined;
      this.send(this.#latch, before);
      this.sent = this.#accepted = this.#latch;
    } finally {
      this.#latch = this.#accepted;
    }
  }

  /** Asks the chip whether it was reset, if any pin has an `onReset`. */
  checkForReset(): void {
    if (!this.#resetWatchers.length || !this.wasReset?.()) return;
    this.sent = undefined;
    for (const watcher of this.#resetWatchers) watcher();
  }

  protected abstract readLevels(): number;

  /** Without `before`, the chip needs its whole set-up. */
  protected abstract send(latch: number, before: number | undefined): void;

  protected wasReset?(): boolean;

  /** Sets a level that no failed transfer takes back. */
  #force(mask: number, high: boolean): void {
    this.#latch = withBits(this.#latch, mask, high);
    this.#accepted = withBits(this.#accepted, mask, high);
  }

  #setUp(mask: number, mode: number | undefined): void {
    this.taken = withBits(this.taken, mask, mode !== undefined);
    this.outputs = withBits(this.outputs, mask, mode === OUTPUT);
    this.pullUps = withBits(this.pullUps, mask, mode === INPUT_PULL_UP);
    this.sent = undefined;
  }
}
