import type { Digital } from "../../drivers/io.js";
import { Topic, type Events } from "../events.js";
import type { PinFollowPlan } from "../plan.js";
import type { State } from "../state.js";
import type { Hardware } from "./hardware.js";

/** GPIOs and expander lines that follow an output, such as tally lights and triggers. */
export class PinFollowers {
  readonly #rules: readonly PinFollowPlan[];
  readonly #hardware: Hardware;
  readonly #state: State;
  readonly #pins: readonly Digital[];

  /** They stand at their safe levels until `start`. */
  constructor(rules: readonly PinFollowPlan[], hardware: Hardware, state: State) {
    this.#rules = rules;
    this.#hardware = hardware;
    this.#state = state;
    this.#pins = rules.map(({ pin, safeHigh }) => hardware.pins.output(pin, safeHigh));
  }

  start(events: Events): void {
    this.#update();
    events.listen(({ topic }) => {
      if (topic === undefined || topic === Topic.Fault) this.#update();
    });
  }

  /** Those that go to their safe level go first, so that two relays are never on together. */
  #update(): void {
    for (let level = 0; level <= 1; level++)
      this.#rules.forEach((rule, index) => {
        if (this.#state.follow(rule) === level) this.#write(index, level as 0 | 1);
      });
  }

  #write(index: number, level: 0 | 1): void {
    const write = (): void => this.#pins[index].write(level);
    const expander = this.#hardware.chips[this.#rules[index].pin.expander ?? -1];
    if (!expander) write();
    else if (!expander.culprit) this.#hardware.attempt(expander, write);
  }
}
