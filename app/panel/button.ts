import type { Digital } from "../../drivers/io.js";

/** Two closed samples make a press, so that one spike does not, and contact bounce delays it little. */
const SAMPLES_TO_PRESS = 2;
const RELEASE_MS = 15;

export interface ButtonListener {
  pressed(): void;
  /** Called on each poll while it is down. */
  held(ms: number): void;
  released(): void;
}

/** A debounced switch to ground. */
export class Button {
  readonly #pin: Pick<Digital, "read">;
  readonly #listener: ButtonListener;
  #closedSamples = 0;
  #pressedAt = 0;
  #closedAt = 0;

  constructor(pin: Pick<Digital, "read">, listener: ButtonListener) {
    this.#pin = pin;
    this.#listener = listener;
  }

  /** Returns whether it is down, or has been just now. */
  poll(now: number): boolean {
    if (this.#pin.read()) {
      this.#closedAt = now;
      if (this.#closedSamples >= SAMPLES_TO_PRESS) this.#listener.held(now - this.#pressedAt);
      else if (++this.#closedSamples === SAMPLES_TO_PRESS) {
        this.#pressedAt = now;
        this.#listener.pressed();
      }
    } else if (this.#closedSamples && now - this.#closedAt >= RELEASE_MS) {
      const wasPressed = this.#closedSamples >= SAMPLES_TO_PRESS;
      this.#closedSamples = 0;
      if (wasPressed) this.#listener.released();
    }
    return this.#closedSamples > 0;
  }
}
