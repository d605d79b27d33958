import type { Level } from "./io.js";
import { Line, type LineOptions } from "./line.js";
import { withBits } from "./bit-fields.js";
import { freeze } from "./freeze.js";
import { checkBoolean, checkChoice, unknownOption } from "./option-checks.js";
import { Resources } from "./resources.js";

/** In the order of their R, G, B codes. */
export const COLOURS = freeze(["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"]);
export type Colour = (typeof COLOURS)[number];

/** Pins 5, 4, 3, 10, 19 and 14, then a line that gates the character pulse on its way to pin 16. */
const LINES = freeze(["b", "g", "r", "cinv", "yinv", "ntsc", "gate"]);
export type NJM2256Options = Partial<Record<(typeof LINES)[number], LineOptions>>;

export interface NJM2256Settings {
  colour?: Colour;
  invertC?: boolean;
  invertY?: boolean;
  standard?: "ntsc" | "pal";
  overlay?: boolean;
}

// One bit for each of LINES.
const COLOUR = 0b111;
const NTSC = 1 << 5;
const GATE = 1 << 6;
const FLAGS: Readonly<Record<string, number>> = freeze({ invertC: 1 << 3, invertY: 1 << 4, overlay: GATE });
const STANDARDS = freeze(["pal", "ntsc"]);

/** Colour superimposer. It starts white, NTSC, not inverted and with the overlay off. */
export default class NJM2256 {
  readonly #resources = new Resources();
  readonly #lines: Line[];
  #levels = COLOUR | NTSC;

  constructor(options: NJM2256Options) {
    this.#lines = LINES.map((name, bit) =>
      this.#resources.add(() => new Line(options[name], ((this.#levels >> bit) & 1) as Level)),
    );
  }

  /** A setting is refused when a line that it needs is neither driven nor already at that level. */
  configure(settings: NJM2256Settings): void {
    this.#write(this.#merge(settings), false);
  }

  /** Writes every line again, with any `settings` applied. */
  refresh(settings: NJM2256Settings = {}): void {
    this.#write(this.#merge(settings), true);
  }

  close(): void {
    this.#resources.close();
  }

  #merge(settings: NJM2256Settings): number {
    let levels = this.#levels;
    let asked = 0;
    for (const name of Object.keys(settings)) {
      const value = settings[name as keyof NJM2256Settings];
      if (name === "colour") {
        levels = (levels & ~COLOUR) | checkChoice(name, value, COLOURS);
        asked |= COLOUR;
      } else if (name === "standard") {
        levels = withBits(levels, NTSC, checkChoice(name, value, STANDARDS) === 1);
        asked |= NTSC;
      } else if (Object.hasOwn(FLAGS, name)) {
        levels = withBits(levels, FLAGS[name], checkBoolean(name, value));
        asked |= FLAGS[name];
      } else throw unknownOption(name);
    }
    this.#lines.forEach((line, bit) => {
      if (!line.driven && (asked >> bit) & 1 && line.read() !== ((levels >> bit) & 1))
        throw new RangeError(`the ${LINES[bit]} line is not driven`);
    });
    return levels;
  }

  #write(levels: number, whole: boolean): void {
    // The gate closes first and opens last, so that no passing colour is seen.
    if (!(levels & GATE)) this.#lines.at(-1)?.write(0);
    this.#lines.forEach((line, bit) => line.write(((levels >> bit) & 1) as Level, whole));
    this.#levels = levels;
  }
}
