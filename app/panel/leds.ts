import type { Digital } from "../../drivers/io.js";
import type { Action } from "../plan.js";
import { AWAKE } from "../state.js";
import type { Unit } from "../unit.js";

function isLit({ type, value }: Action, { switcher, settings, selectedOutput }: Unit): boolean {
  const { routes, mutes, standby } = switcher.state;
  if (type === "standby") return standby !== AWAKE;
  if (type === "lock") return settings.get("lock") !== "off";
  if (standby !== AWAKE) return false;
  if (type === "mute") return mutes[selectedOutput] === 1;
  return type === "input" ? routes[selectedOutput] === value : type === "output" && selectedOutput === value;
}

/** Each button's LED shows whether what the button does is in force. */
export class Leds {
  stale = true;
  readonly #unit: Unit;
  readonly #leds: { pin: Digital; action: Action }[] = [];
  readonly #expanders: number[] = [];

  constructor(unit: Unit) {
    this.#unit = unit;
    for (const { led, press, hold } of unit.plan.buttons) {
      const action = press ?? hold;
      if (!led || !action) continue;
      this.#leds.push({ pin: unit.hardware.pins.open(led, "Output", led.activeLow), action });
      if (led.expander !== undefined && !this.#expanders.includes(led.expander))
        this.#expanders.push(led.expander);
    }
  }

  update(): void {
    const unit = this.#unit;
    const { pins, chips } = unit.hardware;
    if (!this.stale || !this.#leds.length || this.#expanders.some((expander) => chips[expander].culprit))
      return;
    pins.hold(true);
    for (const { pin, action } of this.#leds) pin.write(isLit(action, unit) ? 1 : 0);
    this.stale = !unit.hardware.attempt(chips[this.#expanders[0] ?? 0], () => pins.commit(this.#expanders));
  }
}
