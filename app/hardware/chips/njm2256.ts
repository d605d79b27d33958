import NJM2256, { COLOURS, type NJM2256Options, type NJM2256Settings } from "../../../drivers/njm2256.js";
import { Chip, type ChipContext } from "../chip.js";
import type { Pins } from "../pins.js";

export class NJM2256Chip extends Chip {
  readonly #driver: NJM2256;
  readonly #pins: Pins;
  readonly #expanders: number[] = [];

  constructor(context: ChipContext) {
    super(context);
    const options: NJM2256Options = {};
    for (const [name, line] of Object.entries(this.plan.lines)) {
      options[name as keyof NJM2256Options] = this.line(context, name);
      const expander = line && "pin" in line ? line.expander : undefined;
      if (expander !== undefined && !this.#expanders.includes(expander)) this.#expanders.push(expander);
    }
    this.#pins = context.pins;
    this.#driver = new NJM2256(options);
  }

  get registers(): number[] {
    return [];
  }

  write(): void {
    const settings: NJM2256Settings = {};
    const colour = this.control("colour");
    const standard = this.control("standard");
    const invertY = this.control("invert-y");
    const invertC = this.control("invert-c");
    const overlay = this.control("overlay");
    if (colour !== undefined) settings.colour = COLOURS[colour];
    if (standard !== undefined) settings.standard = standard ? "pal" : "ntsc";
    if (invertY !== undefined) settings.invertY = invertY === 1;
    if (invertC !== undefined) settings.invertC = invertC === 1;
    if (overlay !== undefined) settings.overlay = overlay === 1;
    // Always whole, since the commit can fail after the driver has finished. The expander sends only changes.
    this.#pins.hold(true);
    try {
      this.#driver.refresh(settings);
    } finally {
      this.#pins.commit(this.#expanders);
    }
  }
}
