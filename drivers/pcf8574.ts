import { Expander } from "./expander.js";
import { freeze } from "./freeze.js";
import type { I2C, I2CConnection } from "./io.js";
import { openI2C } from "./resources.js";

export interface PCF8574Options {
  i2c: I2CConnection;
  /** Pins read from the last `sample()` and not from the bus, for callers that look at many at once. */
  cached?: boolean;
}

/** The PCF8574's, then the PCF8574A's. */
const ADDRESSES = freeze([0x20, 0x38].flatMap((first) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => first + n)));
const FASTEST = 100_000;

/** 8-line expander with no registers. A high line is only pulled up weakly, which is what makes it an input. */
export default class PCF8574 extends Expander {
  readonly #io: I2C;
  readonly #port = new Uint8Array(1);

  constructor(options: PCF8574Options) {
    super(8, options.cached);
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** The byte last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.sent === undefined ? undefined : [this.#withInputsHigh(this.sent)];
  }

  close(): void {
    this.#io.close();
  }

  protected readLevels(): number {
    this.#io.read(this.#port);
    return this.#port[0];
  }

  protected send(latch: number): void {
    this.#port[0] = this.#withInputsHigh(latch);
    this.#io.write(this.#port);
  }

  #withInputsHigh(latch: number): number {
    return (latch | ~this.outputs) & 0xff;
  }
}
