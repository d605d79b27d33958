import TEA6420, { type TEA6420OutputName, type TEA6420Settings } from "../../../drivers/tea6420.js";
import type { TapPlan } from "../../plan.js";
import { Chip, type ChipContext } from "../chip.js";

const DB_A_STEP = 2;

export class TEA6420Chip extends Chip {
  readonly #driver: TEA6420;

  constructor(context: ChipContext) {
    super(context);
    this.#driver = new TEA6420({ i2c: context.i2c });
  }

  get registers(): number[] | undefined {
    return this.#driver.registers;
  }

  write(taps: number, whole: boolean): void {
    const settings: TEA6420Settings = {};
    for (const tap of this.tapsIn(taps)) {
      const gain = tap.gain === undefined ? 0 : DB_A_STEP * this.state.controls[tap.gain];
      settings[tap.name as TEA6420OutputName] = { input: this.position(tap), gain, mute: this.isDark(tap) };
    }
    if (whole) this.#driver.refresh(settings);
    else this.#driver.configure(settings);
  }

  override passes(tap: TapPlan): boolean {
    return !this.isDark(tap);
  }
}
