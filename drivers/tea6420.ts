import { freeze } from "./freeze.js";
import type { I2C, I2CConnection } from "./io.js";
import { checkBoolean, checkChoice, checkInteger, checkObject, unknownOption } from "./option-checks.js";
import { openI2C } from "./resources.js";

export type TEA6420OutputName = "out1" | "out2" | "out3" | "out4";

export interface TEA6420Output {
  input?: number;
  /** 0, 2, 4 or 6 dB. */
  gain?: number;
  mute?: boolean;
}

export type TEA6420Settings = Partial<Record<TEA6420OutputName, TEA6420Output>>;

/** ADDR low, then ADDR high. */
const ADDRESSES = freeze([0x4c, 0x4d]);
const FASTEST = 100_000;

// One byte sets one output: its code in D6-D5, the gain's in D4-D3 and the input's in D2-D0.
const OUTPUTS: readonly string[] = freeze(["out1", "out2", "out3", "out4"]);
const GAINS = freeze([6, 4, 2, 0]);
const OUTPUT_SHIFT = 5;
const GAIN_SHIFT = 3;
const GAIN_MASK = 0b11 << GAIN_SHIFT;
const INPUT_MASK = 0b111;
const INPUTS = 5;
const MUTE_CODE = 5;
/** The chip forgets its input when muted, so here the mute is kept in the bit that it does not use. */
const MUTED = 0x80;
const NOT_SENT = 0xff;

function withOptions(byte: number, name: string, output: TEA6420Output): number {
  for (const option of Object.keys(output)) {
    if (option === "input") byte = (byte & ~INPUT_MASK) | (checkInteger(option, output.input, 1, INPUTS) - 1);
    else if (option === "gain")
      byte = (byte & ~GAIN_MASK) | (checkChoice(option, output.gain, GAINS) << GAIN_SHIFT);
    else if (option === "mute") byte = checkBoolean(option, output.mute) ? byte | MUTED : byte & ~MUTED;
    else throw unknownOption(`${name}.${option}`);
  }
  return byte;
}

/** Stereo matrix with 5 inputs and 4 outputs. It starts with every output muted on input 1, at 0 dB. */
export default class TEA6420 {
  readonly #io: I2C;
  readonly #message = new Uint8Array(1);
  readonly #outputs = Uint8Array.from(OUTPUTS, (_, output) => MUTED | (output << OUTPUT_SHIFT) | GAIN_MASK);
  readonly #sent = new Uint8Array(OUTPUTS.length).fill(NOT_SENT);

  constructor(options: { i2c: I2CConnection }) {
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** The four bytes as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.#sent.includes(NOT_SENT) ? undefined : Array.from(this.#sent);
  }

  /** One transfer for each changed output. If one fails, those before it stay in force. */
  configure(settings: TEA6420Settings): void {
    const outputs = this.#merge(settings);
    for (let index = 0; index < outputs.length; index++)
      if (outputs[index] !== this.#outputs[index] || this.#sent[index] === NOT_SENT)
        this.#write(index, outputs[index]);
  }

  /** Writes all four outputs again, with any `settings` applied. */
  refresh(settings: TEA6420Settings = {}): void {
    const outputs = this.#merge(settings);
    this.#sent.fill(NOT_SENT);
    outputs.forEach((wanted, index) => this.#write(index, wanted));
  }

  close(): void {
    this.#io.close();
  }

  #merge(settings: TEA6420Settings): Uint8Array {
    const outputs = this.#outputs.slice();
    for (const name of Object.keys(settings)) {
      const index = OUTPUTS.indexOf(name);
      if (index < 0) throw unknownOption(name);
      outputs[index] = withOptions(
        outputs[index],
        name,
        checkObject(name, settings[name as TEA6420OutputName]),
      );
    }
    return outputs;
  }

  #write(index: number, wanted: number): void {
    const byte = wanted & MUTED ? (wanted & ~MUTED & ~INPUT_MASK) | MUTE_CODE : wanted;
    if (byte !== this.#sent[index]) {
      this.#sent[index] = NOT_SENT;
      this.#message[0] = byte;
      this.#io.write(this.#message);
      this.#sent[index] = byte;
    }
    this.#outputs[index] = wanted;
  }
}
