import { Detectors, type DetectorLines, type DetectorSample } from "./detectors.js";
import type { I2CConnection, Level } from "./io.js";
import { Line, type LineOptions } from "./line.js";
import { RegisterPair } from "./register-pair.js";
import { withBits, withField, type Field } from "./bit-fields.js";
import { freeze } from "./freeze.js";
import { checkBoolean, checkChoice, checkInteger, checkObject, unknownOption } from "./option-checks.js";
import { Resources } from "./resources.js";

export interface NJW1328Options extends DetectorLines {
  i2c: I2CConnection;
  mute?: LineOptions;
}

export interface NJW1328Output {
  input?: number;
  /** CVBS outputs only. */
  gain?: 4 | 6;
  mute?: boolean;
}

export type NJW1328OutputName = "vout1" | "vout2" | "vout3" | "yout1" | "yout2";

export interface NJW1328Settings extends Partial<Record<NJW1328OutputName, NJW1328Output>> {
  powerSave?: boolean;
  /** Pulls the MUTE line low, which must be driven. */
  muteAll?: boolean;
}

interface Layout {
  readonly select: Field;
  readonly inputs: number;
  readonly gain?: Field;
  /** 0 mutes: the chip wakes silent. */
  readonly through: number;
}

// Bits 15-8 are register 00H and bits 7-0 are register 01H.
const VOUT12 = freeze({ select: { shift: 13, width: 3 }, inputs: 7, gain: { shift: 9, width: 1 } });
const VOUT3 = freeze({ select: { shift: 10, width: 3 }, inputs: 7, gain: { shift: 8, width: 1 } });
const YOUT = freeze({ select: { shift: 3, width: 2 }, inputs: 3 });
const OUTPUTS: Readonly<Record<string, Layout>> = freeze({
  vout1: { ...VOUT12, through: 1 << 7 },
  vout2: { ...VOUT12, through: 1 << 6 },
  vout3: { ...VOUT3, through: 1 << 5 },
  yout1: { ...YOUT, through: 1 << 2 },
  yout2: { ...YOUT, through: 1 << 1 },
});
const NORMAL_MODE = 1 << 0;
const GAINS = freeze([4, 6]);

function checkShared(
  first: NJW1328Output | undefined,
  second: NJW1328Output | undefined,
  pair: string,
): void {
  if (!first || !second) return;
  if ((first.input ?? second.input) !== (second.input ?? first.input))
    throw new RangeError(`${pair} share one selector`);
  if ((first.gain ?? second.gain) !== (second.gain ?? first.gain))
    throw new RangeError(`${pair} share one gain`);
}

function withOutput(word: number, name: string, output: NJW1328Output): number {
  const layout = OUTPUTS[name];
  for (const option of Object.keys(output)) {
    if (option === "input")
      word = withField(word, layout.select, checkInteger("input", output.input, 1, layout.inputs) - 1);
    else if (option === "mute") word = withBits(word, layout.through, !checkBoolean("mute", output.mute));
    else if (option === "gain" && layout.gain)
      word = withField(word, layout.gain, checkChoice("gain", output.gain, GAINS));
    else throw unknownOption(`${name}.${option}`);
  }
  return word;
}

/** 7-input CVBS and 3-input component switch. It starts awake, with every output muted on input 1 at 4 dB. */
export default class NJW1328 {
  readonly detectors: Detectors;
  readonly #resources = new Resources();
  readonly #registers: RegisterPair;
  readonly #mute: Line;
  #word = NORMAL_MODE;
  #muteAll = false;

  constructor(options: NJW1328Options) {
    this.#registers = this.#resources.add(() => new RegisterPair(options.i2c));
    // Held low until the first write, since a restart of the controller leaves the registers as they were.
    this.#mute = this.#resources.add(() => new Line(options.mute, 0));
    this.detectors = new Detectors(options, this.#resources);
  }

  /** Registers 00H and 01H as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.#registers.bytes;
  }

  /** Low mutes every output, whatever the registers hold. */
  get muteLine(): Level | undefined {
    return this.#mute.read();
  }

  configure(settings: NJW1328Settings): void {
    this.#apply(settings, false);
  }

  /** Writes the whole state again, with any `settings` applied. */
  refresh(settings: NJW1328Settings = {}): void {
    this.#apply(settings, true);
  }

  sample(): DetectorSample {
    return this.detectors.sample();
  }

  close(): void {
    this.#resources.close();
  }

  #apply(settings: NJW1328Settings, whole: boolean): void {
    let word = this.#word;
    let muteAll = this.#muteAll;
    for (const name of Object.keys(settings)) {
      if (Object.hasOwn(OUTPUTS, name))
        word = withOutput(word, name, checkObject(name, settings[name as NJW1328OutputName]));
      else if (name === "powerSave")
        word = withBits(word, NORMAL_MODE, !checkBoolean(name, settings.powerSave));
      else if (name === "muteAll") muteAll = checkBoolean(name, settings.muteAll);
      else throw unknownOption(name);
    }
    checkShared(settings.vout1, settings.vout2, "vout1 and vout2");
    checkShared(settings.yout1, settings.yout2, "yout1 and yout2");
    if (muteAll && !this.#mute.driven) throw new RangeError("muteAll needs a driven MUTE line");

    if (whole) this.#registers.forget();
    // The line moves last, so a failed transfer leaves the picture as it was.
    this.#registers.write(word);
    this.#word = word;
    this.#mute.write(muteAll ? 0 : 1, whole);
    this.#muteAll = muteAll;
  }
}
