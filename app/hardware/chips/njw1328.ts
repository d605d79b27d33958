import type { Detectors } from "../../../drivers/detectors.js";
import type { Level } from "../../../drivers/io.js";
import NJW1328, {
  type NJW1328Output,
  type NJW1328OutputName,
  type NJW1328Settings,
} from "../../../drivers/njw1328.js";
import type { TapPlan } from "../../plan.js";
import { REST_OF_CHIP, WHOLE_CHIP, type ChipContext } from "../chip.js";
import { DetectorChip } from "../detector-chip.js";

export class NJW1328Chip extends DetectorChip {
  readonly #driver: NJW1328;
  #asleep = false;

  constructor(context: ChipContext) {
    super(context);
    this.#driver = new NJW1328({
      i2c: context.i2c,
      mute: this.line(context, "mute", () => this.owner.onAttention?.()),
      vlos: this.lossLine(context, "vlos"),
      ylos: this.lossLine(context, "ylos"),
    });
  }

  get registers(): number[] | undefined {
    return this.#driver.registers;
  }

  override get controlLine(): { name: string; level: Level | undefined } | undefined {
    return this.plan.lines.mute && { name: "MUTE", level: this.#driver.muteLine };
  }

  protected get running(): boolean {
    return !this.#asleep;
  }

  write(taps: number, whole: boolean): void {
    const asleep = this.shouldSleep;
    if (asleep !== this.#asleep) taps = WHOLE_CHIP;
    const settings: NJW1328Settings = {};
    for (const tap of this.tapsIn(taps)) {
      const output: NJW1328Output = { input: this.position(tap), mute: this.isDark(tap, asleep) };
      if (tap.name[0] === "v") output.gain = tap.gain === undefined || this.state.controls[tap.gain] ? 6 : 4;
      settings[tap.name as NJW1328OutputName] = output;
    }
    if (taps & REST_OF_CHIP) {
      const blackout = this.control("blackout");
      settings.powerSave = asleep;
      if (blackout !== undefined) settings.muteAll = asleep || blackout === 1;
    }
    if (whole) this.#driver.refresh(settings);
    else this.#driver.configure(settings);
    this.#asleep = asleep;
  }

  override passes(tap: TapPlan): boolean {
    return !this.#asleep && !this.isDark(tap) && this.#driver.muteLine !== 0;
  }

  protected get detectors(): Detectors {
    return this.#driver.detectors;
  }
}
