import type { ChipRefresher } from "../hardware/chip-refresher.js";
import type { PinPlan } from "../plan.js";
import type { Unit } from "../unit.js";
import { Button, type ButtonListener } from "./button.js";
import { Knob } from "./knob.js";

const POLL_MS = 2;

/** Polls the buttons and the knob. Interrupts would fill the SDK's ten-entry queue with every bounce. */
export class Inputs {
  readonly #unit: Unit;
  readonly #onGpio: Button[] = [];
  readonly #onExpander: Button[] = [];
  /** Those on expanders that need looking at although nothing new was read. */
  #active: Button[] = [];
  #reads = 0;

  constructor(unit: Unit, refresher: ChipRefresher, turned: (detents: number) => void) {
    this.#unit = unit;
    const knob = unit.plan.knob && new Knob(unit.platform, unit.plan.knob);
    if (!knob && !unit.plan.buttons.length) return;
    unit.scheduler.every(POLL_MS, () => {
      const now = unit.scheduler.now();
      for (let i = 0; i < this.#onGpio.length; i++) this.#onGpio[i].poll(now);
      const due = refresher.expanderReads === this.#reads ? this.#active : this.#onExpander;
      this.#reads = refresher.expanderReads;
      if (due.length) this.#active = due.filter((button) => button.poll(now));
      const detents = knob?.poll();
      if (detents) turned(detents);
    });
  }

  add(plan: PinPlan, listener: ButtonListener): void {
    const { pins, chips } = this.#unit.hardware;
    const pin = pins.open(plan, "InputPullUp", true);
    if (plan.expander === undefined) return void this.#onGpio.push(new Button(pin, listener));
    const expander = chips[plan.expander];
    expander.dueAt = 0;
    // A button that was down when its expander died must not turn into a long press.
    this.#onExpander.push(new Button({ read: () => (expander.culprit ? 0 : pin.read()) }, listener));
  }
}
