import { Detectors, type DetectorLines, type DetectorSample } from "./detectors.js";
import type { I2CConnection, Level } from "./io.js";
import { Line, type LineOptions } from "./line.js";
import { Rails, type RailCallback, type RailOptions } from "./njw1329-rails.js";
import { RegisterPair } from "./register-pair.js";
import { withBits, withField, type Field } from "./bit-fields.js";
import { freeze } from "./freeze.js";
import { checkBoolean, checkInteger, checkObject, unknownOption } from "./option-checks.js";
import { Resources } from "./resources.js";

export interface NJW1329Options extends DetectorLines {
  i2c: I2CConnection;
  ps?: LineOptions;
  /** Leave out when the supplies sequence themselves. */
  rails?: RailOptions;
}

export interface NJW1329Output {
  input?: number;
  mute?: boolean;
}

export type NJW1329OutputName = "vout1" | "vout2" | "yout";

export interface NJW1329Settings extends Partial<Record<NJW1329OutputName, NJW1329Output>> {
  powerSave?: boolean;
}

// Bits 15-8 are register 00H and bits 7-0 are register 01H. Code 0 is mute, and code n is input n.
const SELECTORS: Readonly<Record<string, Field>> = freeze({
  vout1: { shift: 13, width: 3 },
  vout2: { shift: 10, width: 3 },
  yout: { shift: 6, width: 2 },
});
/** D1 of 00H, as the bit's own table says; the summary table is off by a column. */
const NORMAL_MODE = 1 << 9;
const ALL_ON_INPUT_1 = (1 << 13) | (1 << 10) | (1 << 6);

/** 7-input CVBS and 3-input component switch. It starts awake, with every output muted on input 1. */
export default class NJW1329 {
  readonly detectors: Detectors;
  readonly #resources = new Resources();
  readonly #registers: RegisterPair;
  readonly #ps: Line;
  readonly #rails: Rails | undefined;
  /** The chip forgets its input when muted, so the inputs and the mutes are kept apart here. */
  #word = ALL_ON_INPUT_1 | NORMAL_MODE;
  #muted = ~NORMAL_MODE;

  constructor(options: NJW1329Options) {
    const resources = this.#resources;
    const { rails } = options;
    this.#registers = resources.add(() => new RegisterPair(options.i2c));
    this.#ps = resources.add(() => new Line(options.ps, 0));
    this.detectors = new Detectors(options, resources);
    if (rails) this.#rails = resources.add(() => new Rails(rails));
  }

  /** Registers 00H and 01H as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.#registers.bytes;
  }

  /** High keeps the chip awake, whatever `powerSave` says. */
  get psLine(): Level | undefined {
    return this.#ps.read();
  }

  get powered(): boolean {
    return this.#rails?.ready ?? true;
  }

  /** `powered`, after asking an expander with the enables whether it was reset. */
  checkPower(): boolean {
    this.#rails?.checkForReset();
    return this.powered;
  }

  /** Without power the settings are only kept, and `powerUp` sends them. */
  configure(settings: NJW1329Settings): void {
    this.#apply(settings, false);
  }

  /** Writes the whole state again, with any `settings` applied. */
  refresh(settings: NJW1329Settings = {}): void {
    this.#apply(settings, true);
  }

  /** Raises V+, then V-, then writes the whole state. */
  powerUp(done: RailCallback): void {
    this.#needRails().raise((error) => {
      try {
        if (!error) this.refresh();
      } catch (failure) {
        error = failure as Error;
      }
      done(error);
    });
  }

  /** Lowers V-, then V+. A driven PS line goes low first, so that it does not feed the dead chip. */
  powerDown(done: RailCallback): void {
    const rails = this.#needRails();
    this.#ps.write(0);
    this.#registers.forget();
    rails.lower(done);
  }

  sample(): DetectorSample {
    return this.detectors.sample();
  }

  close(): void {
    this.#resources.close();
  }

  #needRails(): Rails {
    if (!this.#rails) throw new RangeError("no rails were given");
    return this.#rails;
  }

  #apply(settings: NJW1329Settings, whole: boolean): void {
    let word = this.#word;
    let muted = this.#muted;
    for (const name of Object.keys(settings)) {
      if (name === "powerSave") {
        word = withBits(word, NORMAL_MODE, !checkBoolean(name, settings.powerSave));
        continue;
      }
      if (!Object.hasOwn(SELECTORS, name)) throw unknownOption(name);
      const select = SELECTORS[name];
      const highest = (1 << select.width) - 1;
      const output = checkObject(name, settings[name as NJW1329OutputName]);
      for (const option of Object.keys(output)) {
        if (option === "input")
          word = withField(word, select, checkInteger(option, output.input, 1, highest));
        else if (option === "mute")
          muted = withBits(muted, highest << select.shift, checkBoolean(option, output.mute));
        else throw unknownOption(`${name}.${option}`);
      }
    }

    const powered = this.checkPower();
    if (whole || !powered) this.#registers.forget();
    if (powered) this.#registers.write(word & ~muted);
    this.#word = word;
    this.#muted = muted;
    if (powered) this.#ps.write(word & NORMAL_MODE ? 1 : 0, whole);
  }
}
