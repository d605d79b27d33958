import { Detectors } from "../../../drivers/detectors.js";
import LineSelector from "../../../drivers/line-selector.js";
import type { PinOptions } from "../../../drivers/line.js";
import { Resources } from "../../../drivers/resources.js";
import type { ChipPlan, TapPlan } from "../../plan.js";
import type { ChipContext } from "../chip.js";
import { DetectorChip } from "../detector-chip.js";

/** A multiplexer or relays on the controller's own lines, with or without a sync detector behind it. */
export class SelectorChip extends DetectorChip {
  protected readonly detectors: Detectors;
  protected readonly running = true;
  readonly #driver: LineSelector;

  constructor(context: ChipContext) {
    super(context);
    const { coding, lines, breakMs } = this.plan.selector as NonNullable<ChipPlan["selector"]>;
    this.detectors = new Detectors({ vlos: this.lossLine(context, "vlos") }, new Resources());
    this.#driver = new LineSelector({
      code: coding,
      lines: lines.map((name) => this.line(context, name) as PinOptions),
      enable: this.line(context, "enable") as PinOptions | undefined,
      breakMs,
      timer: context.scheduler,
      onError: (error) => this.owner.fail(this, error),
    });
  }

  get registers(): number[] {
    return [];
  }

  write(): void {
    const tap = this.plan.taps[0];
    const dark = this.isDark(tap);
    if (this.#driver.canMute) this.#driver.configure({ input: this.position(tap), mute: dark });
    else this.#driver.configure({ input: (dark && tap.black) || this.position(tap) });
  }

  override passes(tap: TapPlan): boolean {
    return this.#driver.canMute ? !this.isDark(tap) : super.passes(tap);
  }
}
