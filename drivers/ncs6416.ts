import type { I2C, I2CConnection } from "./io.js";
import { freeze } from "./freeze.js";
import { unknownOption } from "./option-checks.js";
import { openI2C } from "./resources.js";

export type NCS6416InputPin = 1 | 3 | 5 | 6 | 8 | 10 | 11 | 20;
export type NCS6416OutputName = "pin13" | "pin14" | "pin15" | "pin16" | "pin17" | "pin18";

/** For each output pin, the input pin that it shows. */
export type NCS6416Settings = Partial<Record<NCS6416OutputName, NCS6416InputPin>>;

/** PROG low, then PROG high. */
const ADDRESSES = freeze([0x43, 0x03]);
const FASTEST = 100_000;

// A tie is one byte: the output's code, then three bits for the input's. The codes follow no pin order.
const OUTPUT_CODES = freeze({ pin13: 5, pin14: 4, pin15: 3, pin16: 2, pin17: 1, pin18: 0 });
const INPUT_CODES = freeze({ 1: 3, 3: 2, 5: 0, 6: 1, 8: 4, 10: 5, 11: 7, 20: 6 });
const OUTPUT_SHIFT = 3;
const OUTPUTS = 6;
const ALL_OUTPUTS = (1 << OUTPUTS) - 1;

function tieByte(output: NCS6416OutputName, input: NCS6416InputPin): number {
  const high = OUTPUT_CODES[output];
  const low = INPUT_CODES[input];
  if (typeof high !== "number") throw unknownOption(output);
  if (typeof input === "number" && low !== undefined) return (high << OUTPUT_SHIFT) | low;
  throw new RangeError(
    `${output} must be one of ${Object.keys(INPUT_CODES).join(", ")}, not ${String(input)}`,
  );
}

/** 8-input, 6-output matrix. Its power-up state is undefined, so outputs not yet set are tied to pin 1. */
export default class NCS6416 {
  readonly #io: I2C;
  readonly #message = new Uint8Array(1);
  /** By output code. */
  readonly #ties = new Uint8Array(OUTPUTS).map((_, output) => (output << OUTPUT_SHIFT) | INPUT_CODES[1]);
  /** One bit for each output that may hold something else. */
  #doubtful = ALL_OUTPUTS;

  constructor(options: { i2c: I2CConnection }) {
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** The six tie bytes as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.#doubtful ? undefined : Array.from(this.#ties);
  }

  /** One transfer for each changed output. If one fails, those before it stay in force. */
  configure(settings: NCS6416Settings): void {
    this.#merge(settings).forEach((byte) => this.#write(byte));
  }

  /** Sets one output, and leaves the others alone even if their state is not known. */
  tie(output: NCS6416OutputName, input: NCS6416InputPin): void {
    this.#write(tieByte(output, input));
  }

  /** Writes all six outputs again, with any `settings` applied. */
  refresh(settings: NCS6416Settings = {}): void {
    const ties = this.#merge(settings);
    this.#doubtful = ALL_OUTPUTS;
    ties.forEach((byte) => this.#write(byte));
  }

  close(): void {
    this.#io.close();
  }

  #merge(settings: NCS6416Settings): Uint8Array {
    const ties = this.#ties.slice();
    for (const [output, input] of Object.entries(settings)) {
      const byte = tieByte(output as NCS6416OutputName, input);
      ties[byte >> OUTPUT_SHIFT] = byte;
    }
    return ties;
  }

  #write(byte: number): void {
    const output = byte >> OUTPUT_SHIFT;
    const bit = 1 << output;
    if (byte === this.#ties[output] && !(this.#doubtful & bit)) return;
    this.#message[0] = byte;
    this.#doubtful |= bit;
    this.#io.write(this.#message);
    this.#doubtful ^= bit;
    this.#ties[output] = byte;
  }
}
