import type { ButtonListener } from "./button.js";

const LONG_PRESS_MS = 800;
const UNLOCK_MS = 2000;
/** A press that is seen this soon after boot began before it. */
const POWER_ON_MS = 300;
// A factory reset needs the release as well, so that a jammed button cannot erase the unit.
const RESET_FROM_MS = 3000;
const RESET_UNTIL_MS = 10_000;

export interface GestureTarget {
  readonly locked: boolean;
  now(): number;
  say(message: string): void;
  unlock(): void;
  factoryReset(): void;
}

export interface Gestures {
  readonly press?: () => void;
  readonly hold?: () => void;
  /** This button unlocks the panel when held, and resets the unit when held at power-on. */
  readonly master: boolean;
}

/** Tells short, long, unlocking and power-on presses apart. Without a long action, a press acts on contact. */
export class GestureReader implements ButtonListener {
  readonly #target: GestureTarget;
  readonly #gestures: Gestures;
  #stage: "power-on" | "reset-armed" | "down" | "spent" = "spent";

  constructor(target: GestureTarget, gestures: Gestures) {
    this.#target = target;
    this.#gestures = gestures;
  }

  pressed(): void {
    const { press, hold, master } = this.#gestures;
    if (this.#target.now() < POWER_ON_MS) {
      this.#stage = master ? "power-on" : "spent";
      if (master) this.#target.say("Hold to erase all");
    } else {
      // A press that locks the panel must not go on to unlock it.
      this.#stage = hold || this.#target.locked ? "down" : "spent";
      if (!hold) press?.();
    }
  }

  held(ms: number): void {
    const target = this.#target;
    const { hold, master } = this.#gestures;
    if (this.#stage === "power-on" && ms >= RESET_FROM_MS) this.#stage = "reset-armed";
    if (this.#stage === "reset-armed") {
      if (ms > RESET_UNTIL_MS) this.#stage = "spent";
      target.say(ms > RESET_UNTIL_MS ? "Nothing erased" : "Let go to erase all");
    } else if (this.#stage === "down") {
      const unlocking = master && target.locked;
      if (ms < (unlocking ? UNLOCK_MS : LONG_PRESS_MS)) return;
      this.#stage = "spent";
      if (unlocking) target.unlock();
      else hold?.();
    }
  }

  released(): void {
    const { press, hold } = this.#gestures;
    if (this.#stage === "reset-armed") this.#target.factoryReset();
    else if (this.#stage === "down" && hold) press?.();
    this.#stage = "spent";
  }
}
