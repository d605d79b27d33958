import type { I2C, I2CConnection } from "./io.js";
import { checkChoice, freeze, openI2C, unknownOption } from "./support.js";

export type NCS6416InputPin = 1 | 3 | 5 | 6 | 8 | 10 | 11 | 20;
export type NCS6416OutputName = "pin13" | "pin14" | "pin15" | "pin16" | "pin17" | "pin18";

/** For each output pin, the input pin that it shows. */
export type NCS6416Settings = Partial<Record<NCS6416OutputName, NCS6416InputPin>>;

/** PROG low, then PROG high. */
const ADDRESSES = freeze([0x43, 0x03]);
const FASTEST = 100_000;

// In the order of their codes, which follow no pin order.
const OUTPUTS: readonly string[] = freeze(["pin18", "pin17", "pin16", "pin15", "pin14", "pin13"]);
const INPUT_PINS = freeze([5, 6, 3, 1, 8, 10, 20, 11]);
const OUTPUT_SHIFT = 3;
const CODE_MASK = 0b111;
const ALL_OUTPUTS = 0b111111;
const ALL_ON_PIN_1 = 0o333333;

/** 8-input, 6-output matrix. Its power-up state is undefined, so outputs not yet set are tied to pin 1. */
export default class NCS6416 {
  readonly #io: I2C;
  readonly #message = new Uint8Array(1);
  /** One octal digit for each output: the code of its input. */
  #ties = ALL_ON_PIN_1;
  /** One bit for each output that may hold something else. */
  #doubtful = ALL_OUTPUTS;

  constructor(options: { i2c: I2CConnection }) {
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** The six tie bytes as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    if (this.#doubtful) return undefined;
    return OUTPUTS.map((_, output) => (output << OUTPUT_SHIFT) | ((this.#ties >> (3 * output)) & CODE_MASK));
  }

  /** One transfer for each changed output. If one fails, those before it stay in force. */
  configure(settings: NCS6416Settings): void {
    this.#apply(settings, this.#doubtful);
  }

  /** Writes all six outputs again, with any `settings` applied. */
  refresh(settings: NCS6416Settings = {}): void {
    this.#apply(settings, ALL_OUTPUTS);
  }

  close(): void {
    this.#io.close();
  }

  #apply(settings: NCS6416Settings, unsent: number): void {
    let ties = this.#ties;
    for (const name of Object.keys(settings)) {
      const output = OUTPUTS.indexOf(name);
      if (output < 0) throw unknownOption(name);
      const code = checkChoice(name, settings[name as NCS6416OutputName], INPUT_PINS);
      const difference = ((ties >> (3 * output)) & CODE_MASK) ^ code;
      ties ^= difference << (3 * output);
      if (difference) unsent |= 1 << output;
    }
    while (unsent) {
      const output = 31 - Math.clz32(unsent);
      const bit = 1 << output;
      this.#message[0] = (output << OUTPUT_SHIFT) | ((ties >> (3 * output)) & CODE_MASK);
      this.#doubtful |= bit;
      this.#io.write(this.#message);
      this.#doubtful &= ~bit;
      this.#ties ^= (this.#ties ^ ties) & (CODE_MASK << (3 * output));
      unsent ^= bit;
    }
  }
}
