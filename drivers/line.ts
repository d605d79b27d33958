import type { Digital, DigitalClass, DigitalOptions, Level } from "./io.js";

export interface PinOptions {
  // Loosely typed for the same reason as `I2CConnection.io`.
  io: new (options: never) => object;
  pin: number;
  /** Something else drives this input of the chip, and the controller only reads it. */
  sense?: boolean;
  /** An inverter stands between the pin and the chip. */
  activeLow?: boolean;
  /** These two are for a pin of an expander, whose `pin()` gives the first. */
  expander?: { batch(changes: () => void): void; checkForReset(): void };
  onReset?: () => void;
}

export type LineOptions = PinOptions | { strap: Level };

/** One logic line of a chip: driven, sensed, strapped, or not given at all. */
export class Line {
  readonly driven: boolean = false;
  readonly #pin: Digital | undefined;
  #level: Level | undefined;

  /** A line without an `initial` level is an output of the chip, and so always sensed. */
  constructor(options: LineOptions | undefined, initial?: Level) {
    if (!options) return;
    if ("strap" in options) {
      this.#level = options.strap;
      return;
    }
    const io = options.io as DigitalClass;
    const pin: DigitalOptions = { ...options, mode: io.Input };
    if (initial !== undefined && !options.sense) {
      this.driven = true;
      pin.mode = io.Output;
      pin.initialValue = this.#level = initial;
    }
    this.#pin = new io(pin);
  }

  /** The level at the chip, or undefined when it is not known. */
  read(): Level | undefined {
    return this.#pin && !this.driven ? (this.#pin.read() as Level) : this.#level;
  }

  /** Does nothing unless the line is driven. */
  write(level: Level, force = false): void {
    if (!this.driven || (level === this.#level && !force)) return;
    this.#level = undefined;
    this.#pin?.write(level);
    this.#level = level;
  }

  close(): void {
    this.#pin?.close();
  }
}
