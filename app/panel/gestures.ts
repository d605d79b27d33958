import type { Deadline } from "../deadline.js";
import type { Action } from "../panel-plan.js";
import type { Scheduler } from "../scheduler.js";
import type { ButtonListener } from "./button.js";

const LONG_PRESS_MS = 800;
const UNLOCK_MS = 2000;
// A factory reset needs the release as well, so that a jammed button cannot erase the unit.
const RESET_FROM_MS = 3000;
const RESET_UNTIL_MS = 10_000;

/** What a control does: an action, or what the knob's push does. */
export type Intent = Action | "menu";

export interface GestureTarget {
  readonly locked: boolean;
  /** While a closed switch must have been closed before the firmware started: why it started. */
  readonly starting: "power-on" | "restart" | undefined;
  makeWay(): void;
  act(intent: Intent): void;
  say(message: string, forMs?: number): void;
  unlock(): void;
  factoryReset(): void;
}

export interface Gestures {
  readonly press?: Intent;
  readonly hold?: Intent;
  /** Held at power-on, it resets the unit. */
  readonly resets: boolean;
}

/** Tells short, long, unlocking and power-on presses apart. Without a long action, a press acts on contact. */
export class GestureReader implements ButtonListener {
  readonly #scheduler: Scheduler;
  readonly #target: GestureTarget;
  readonly #gestures: Gestures;
  readonly #unlocks: boolean;
  /** Only while the button is down. */
  #held: Deadline | undefined;
  #stage: "power-on" | "reset-armed" | "unlocking" | "down" | "spent" = "spent";

  constructor(scheduler: Scheduler, target: GestureTarget, gestures: Gestures, unlocks: boolean) {
    this.#scheduler = scheduler;
    this.#target = target;
    this.#gestures = gestures;
    this.#unlocks = unlocks;
  }

  stirred(): void {
    this.#target.makeWay();
  }

  pressed(): void {
    const target = this.#target;
    const { press, hold, resets } = this.#gestures;
    const { starting } = target;
    if (starting) {
      if (starting !== "power-on" || !resets) return;
      target.say("Hold to erase all", RESET_UNTIL_MS);
      return this.#await("power-on", RESET_FROM_MS);
    }
    // A press that locks the panel must not go on to unlock it.
    const unlocking = this.#unlocks && target.locked;
    if (press && !hold) target.act(press);
    if (unlocking) this.#await("unlocking", UNLOCK_MS);
    else if (hold) this.#await("down", LONG_PRESS_MS);
  }

  released(): void {
    const stage = this.#stage;
    const { press, hold } = this.#gestures;
    this.lost();
    if (stage === "reset-armed") this.#target.factoryReset();
    else if (stage !== "power-on" && stage !== "spent" && hold && press) this.#target.act(press);
  }

  lost(): void {
    if (this.#stage === "power-on" || this.#stage === "reset-armed") this.#target.say("Nothing erased");
    this.#held?.cancel();
    this.#held = undefined;
    this.#stage = "spent";
  }

  #await(stage: "power-on" | "reset-armed" | "unlocking" | "down", ms: number): void {
    this.#stage = stage;
    (this.#held ??= this.#scheduler.deadline(() => this.#heldLongEnough())).after(ms);
  }

  #heldLongEnough(): void {
    const stage = this.#stage;
    const { hold } = this.#gestures;
    if (stage === "power-on") {
      this.#target.say("Let go to erase all", RESET_UNTIL_MS);
      return this.#await("reset-armed", RESET_UNTIL_MS - RESET_FROM_MS);
    }
    this.lost();
    if (stage === "unlocking") this.#target.unlock();
    else if (stage === "down" && hold) this.#target.act(hold);
  }
}
