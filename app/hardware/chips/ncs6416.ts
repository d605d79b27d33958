import NCS6416, {
  type NCS6416InputPin,
  type NCS6416OutputName,
  type NCS6416Settings,
} from "../../../drivers/ncs6416.js";
import { freeze } from "../../../drivers/freeze.js";
import { Chip, type ChipContext } from "../chip.js";

const PINS_BY_POSITION: readonly NCS6416InputPin[] = freeze([1, 3, 5, 6, 8, 10, 11, 20]);

export class NCS6416Chip extends Chip {
  readonly #driver: NCS6416;

  constructor(context: ChipContext) {
    super(context);
    this.#driver = new NCS6416({ i2c: context.i2c });
  }

  get registers(): number[] | undefined {
    return this.#driver.registers;
  }

  write(taps: number, whole: boolean): void {
    const settings: NCS6416Settings | undefined = whole ? {} : undefined;
    for (const tap of this.tapsIn(taps)) {
      const position = tap.black && this.isDark(tap) ? tap.black : this.state.positions[tap.selector];
      if (settings) settings[tap.name as NCS6416OutputName] = PINS_BY_POSITION[position - 1];
      else this.#driver.tie(tap.name as NCS6416OutputName, PINS_BY_POSITION[position - 1]);
    }
    if (settings) this.#driver.refresh(settings);
  }
}
