import type { Digital } from "../../drivers/io.js";
import type { Deadline } from "../deadline.js";
import type { Unit } from "../unit.js";
import type { Actions } from "./actions.js";

/** The reply to whatever made a change goes first. */
const DELAY_MS = 8;

/** Each LED shows whether an action is in force. */
export class Leds {
  readonly #unit: Unit;
  readonly #actions: Actions;
  readonly #pins: readonly Digital[];
  readonly #expanders: readonly number[];
  readonly #next: Deadline;

  constructor(unit: Unit, actions: Actions) {
    const { plan, hardware, scheduler } = unit;
    this.#unit = unit;
    this.#actions = actions;
    this.#pins = plan.leds.map(({ pin, activeLow }) => hardware.pins.output(pin, activeLow));
    this.#expanders = [...new Set(plan.leds.flatMap(({ pin }) => pin.expander ?? []))];
    this.#next = scheduler.deadline(() => this.#update());
  }

  invalidate(): void {
    if (!this.#next.pending) this.#next.after(DELAY_MS);
  }

  #update(): void {
    const { plan, hardware } = this.#unit;
    const { pins, chips } = hardware;
    pins.hold(true);
    plan.leds.forEach(({ shows }, index) => this.#pins[index].write(this.#actions.isInForce(shows) ? 1 : 0));
    pins.hold(false);
    // A dead expander gets its levels when it is rewritten.
    for (const expander of this.#expanders)
      if (!chips[expander].culprit) hardware.attempt(chips[expander], () => pins.commit([expander]));
  }
}
