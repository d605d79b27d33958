import type { Digital, DigitalClass, DigitalOptions } from "../../drivers/io.js";
import type { PinOptions } from "../../drivers/line.js";
import type MCP23017 from "../../drivers/mcp23017.js";
import type { PinPlan } from "../plan.js";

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

  /**
   * Holds back the expanders' transfers, or lets them go again. Pins are opened under this,
   * so that a missing expander is no obstacle: it is set up when it first answers.
   */
  hold(held: boolean): void {
    this.expanders.forEach((expander) => (expander.held = held));
  }

  /** Ends a `hold`, and sends these expanders one transfer each. */
  commit(expanders: readonly number[]): void {
    this.hold(false);
    for (let i = 0; i < expanders.length; i++) this.expanders[expanders[i]].commit();
  }
}
