import type { Deadline } from "../deadline.js";
import type { Input, Pins } from "../hardware/pins.js";
import type { PinPlan } from "../panel-plan.js";
import type { Scheduler } from "../scheduler.js";

/** Two ticks, which are 1 to 2 ms. */
const PRESS_MS = 2;
const RELEASE_MS = 15;
/** An expander that has not been read by then is taken for dead. */
const FIRST_READ_MS = 200;

export interface ButtonListener {
  /** A press may be on its way. */
  stirred(): void;
  pressed(): void;
  released(): void;
  /** Its expander has failed, so the press in hand has no end that can be trusted. */
  lost(): void;
}

/**
 * A debounced switch. It is pressed when it is seen closed for a second time, `PRESS_MS` or more after the
 * first, so that a spike does nothing and bounce delays it little. It is released after `RELEASE_MS` open.
 */
export class Button {
  readonly #scheduler: Scheduler;
  readonly #pin: Input;
  readonly #listener: ButtonListener;
  /** Made at the first edge and dropped at rest, since a panel may have dozens of buttons. */
  #debounce: Deadline | undefined;
  #stage: "up" | "touched" | "bouncing" | "down" = "up";

  constructor(scheduler: Scheduler, pins: Pins, pin: PinPlan, activeLow: boolean, listener: ButtonListener) {
    this.#scheduler = scheduler;
    this.#listener = listener;
    this.#pin = pins.input(pin, activeLow, () => this.#edge());
    const closed = this.#pin.read();
    if (closed) this.#edge();
    else if (closed === undefined) this.#deadline.after(FIRST_READ_MS);
  }

  get #deadline(): Deadline {
    return (this.#debounce ??= this.#scheduler.deadline(() => this.#settle()));
  }

  #edge(): void {
    const stage = this.#stage;
    if (stage === "touched") return;
    const closed = this.#pin.read();
    if (stage === "down") this.#deadline.after(closed === undefined ? 0 : RELEASE_MS);
    else if (!closed) this.#deadline.within(RELEASE_MS);
    else if (stage === "bouncing") this.#deadline.after(0);
    else {
      this.#stage = "touched";
      this.#deadline.after(PRESS_MS);
      this.#listener.stirred();
    }
  }

  #settle(): void {
    const stage = this.#stage;
    if (stage === "touched") this.#pin.reread?.();
    const closed = this.#pin.read();
    if (stage === "touched" && closed === 0) {
      this.#stage = "bouncing";
      return this.#deadline.after(RELEASE_MS);
    }
    this.#debounce = undefined;
    // A switch that is closed when its expander comes back was not pressed just then.
    this.#stage = closed === 0 ? "up" : "down";
    if (closed === undefined) this.#listener.lost();
    else if (closed && stage !== "down") this.#listener.pressed();
    else if (!closed && stage === "down") this.#listener.released();
  }
}
