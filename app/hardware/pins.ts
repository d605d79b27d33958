import type { Digital, DigitalClass, DigitalOptions } from "../../drivers/io.js";
import type { PinOptions } from "../../drivers/line.js";
import type MCP23017 from "../../drivers/mcp23017.js";
import type { PinPlan } from "../plan.js";
import { ChipFault } from "./bus.js";

/** Makes a GPIO and a line of an expander look alike. */
export class Pins {
  /** By chip. */
  readonly expanders: MCP23017[] = [];
  readonly #Digital: DigitalClass;

  constructor(Digital: DigitalClass) {
    this.#Digital = Digital;
  }

  options({ pin, expander }: PinPlan): PinOptions {
    return expander === undefined ? { io: this.#Digital, pin } : this.expanders[expander].pin(pin);
  }

  open(plan: PinPlan, mode: "InputPullUp" | "Output", activeLow: boolean): Digital {
    const options = this.options(plan);
    const io = options.io as DigitalClass;
    const whole: DigitalOptions = { ...options, mode: io[mode], activeLow };
    return new io(whole);
  }

  /** Sends what `changes` does to these expanders in one transfer each. */
  batch(expanders: readonly number[], changes: () => void, from = 0): void {
    if (from === expanders.length) changes();
    else this.expanders[expanders[from]].batch(() => this.batch(expanders, changes, from + 1));
  }

  /** Pins open even on an expander that is missing: it is set up when it first answers. */
  opening(open: () => void): void {
    try {
      this.batch(Object.keys(this.expanders).map(Number), open);
    } catch (error) {
      if (!(error instanceof ChipFault)) throw error;
    }
  }
}
