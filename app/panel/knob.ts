import type { KnobPlan } from "../plan.js";
import type { Platform } from "../platform.js";

/** A rotary encoder on the pulse counter, which counts both edges of both lines, so that bounce cancels out. */
export class Knob {
  readonly #counter: { read(): number };
  readonly #countsPerDetent: number;
  /** The count at the last detent that was reported. */
  #detentCount: number;
  #lastCount: number;

  constructor(platform: Platform, plan: KnobPlan) {
    this.#counter = new platform.PulseCount({ signal: plan.a, control: plan.b });
    this.#countsPerDetent = plan.countsPerDetent;
    this.#detentCount = this.#lastCount = this.#counter.read();
  }

  /** The detents turned since the last call, clockwise positive. */
  poll(): number {
    const count = this.#counter.read();
    const before = (this.#lastCount - this.#detentCount) | 0;
    const now = (count - this.#detentCount) | 0;
    this.#lastCount = count;
    // With one count a detent, a bounce looks like a detent, so only what two samples agree on counts.
    const moved =
      this.#countsPerDetent > 1
        ? now
        : now > 0
          ? Math.max(0, Math.min(now, before))
          : Math.min(0, Math.max(now, before));
    const detents = Math.trunc(moved / this.#countsPerDetent);
    this.#detentCount = (this.#detentCount + detents * this.#countsPerDetent) | 0;
    return detents;
  }
}
