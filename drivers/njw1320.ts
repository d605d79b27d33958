import type { I2C, I2CConnection } from "./io.js";
import { withBits, withField, type Field } from "./bit-fields.js";
import { freeze } from "./freeze.js";
import { checkBoolean, checkChoice, checkInteger, checkObject, unknownOption } from "./option-checks.js";
import { openI2C } from "./resources.js";

export type ThreeLevel = "low" | "mid" | "high";
export type PortLevel = ThreeLevel | "invalid";

export interface NJW1320Output {
  input?: number;
  gain?: 0 | 6;
  /** OUT2 and OUT3 only. */
  powerSave?: boolean;
}

export type NJW1320OutputName = "out1" | "out2" | "out3";
export type NJW1320AuxName = "aux0" | "aux1" | "aux2" | "aux3";
export type NJW1320Settings = Partial<
  Record<NJW1320OutputName, NJW1320Output> & Record<NJW1320AuxName, ThreeLevel>
>;

interface Layout {
  readonly select: Field;
  readonly gain: Field;
  /** 1 turns the output off. */
  readonly off?: number;
}

/** ADR low, then ADR high. */
const ADDRESSES = freeze([0x4a, 0x4b]);
const FASTEST = 100_000;
const UNKNOWN = -1;

// Bits 23-16 are Data1, 15-8 Data2 and 7-0 Data3.
const OUTPUTS: Readonly<Record<string, Layout>> = freeze({
  out1: { select: { shift: 20, width: 2 }, gain: { shift: 19, width: 1 } },
  out2: { select: { shift: 17, width: 2 }, gain: { shift: 16, width: 1 }, off: 1 << 23 },
  out3: { select: { shift: 14, width: 2 }, gain: { shift: 13, width: 1 }, off: 1 << 22 },
});
const AUX: Readonly<Record<string, Field>> = freeze({
  aux0: { shift: 6, width: 2 },
  aux1: { shift: 4, width: 2 },
  aux2: { shift: 2, width: 2 },
  aux3: { shift: 0, width: 2 },
});
const GAINS = freeze([6, 0]);
export const LEVELS: readonly ThreeLevel[] = freeze(["low", "mid", "high"]);
const LEVEL_CODES = freeze([0b00, 0b01, 0b11]);
const PORT_LEVELS: readonly PortLevel[] = freeze(["low", "mid", "invalid", "high"]);

function withOutput(word: number, name: string, output: NJW1320Output): number {
  const layout = OUTPUTS[name];
  for (const option of Object.keys(output)) {
    if (option === "input")
      word = withField(word, layout.select, checkInteger(option, output.input, 1, 4) - 1);
    else if (option === "gain") word = withField(word, layout.gain, checkChoice(option, output.gain, GAINS));
    else if (option === "powerSave" && layout.off)
      word = withBits(word, layout.off, checkBoolean(option, output.powerSave));
    else throw unknownOption(`${name}.${option}`);
  }
  return word;
}

/** 4-input, 3-output component switch. It starts as the chip does: input 1 everywhere, 6 dB, AUX low. */
export default class NJW1320 {
  readonly #io: I2C;
  readonly #message = new Uint8Array(3);
  readonly #ports = new Uint8Array(1);
  #word = 0;
  #sent = UNKNOWN;

  constructor(options: { i2c: I2CConnection }) {
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** Data1 to Data3 as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.#sent === UNKNOWN ? undefined : Array.from(this.#message);
  }

  configure(settings: NJW1320Settings): void {
    const word = this.#merge(settings);
    if (word !== this.#sent) this.#write(word);
  }

  /** Writes the whole state again, with any `settings` applied. */
  refresh(settings: NJW1320Settings = {}): void {
    this.#write(this.#merge(settings));
  }

  /** Reads PORT0 to PORT3. An open pin reads as low. */
  sample(): { ports: PortLevel[] } {
    this.#io.read(this.#ports);
    const byte = this.#ports[0];
    return { ports: [6, 4, 2, 0].map((shift) => PORT_LEVELS[(byte >> shift) & 0b11]) };
  }

  close(): void {
    this.#io.close();
  }

  #merge(settings: NJW1320Settings): number {
    let word = this.#word;
    for (const name of Object.keys(settings)) {
      if (Object.hasOwn(OUTPUTS, name))
        word = withOutput(word, name, checkObject(name, settings[name as NJW1320OutputName]));
      else if (Object.hasOwn(AUX, name))
        word = withField(
          word,
          AUX[name],
          LEVEL_CODES[checkChoice(name, settings[name as NJW1320AuxName], LEVELS)],
        );
      else throw unknownOption(name);
    }
    return word;
  }

  // There is no register address, so all three bytes go every time.
  #write(word: number): void {
    const message = this.#message;
    message[0] = word >> 16;
    message[1] = word >> 8;
    message[2] = word;
    this.#sent = UNKNOWN;
    this.#io.write(message);
    this.#word = this.#sent = word;
  }
}
