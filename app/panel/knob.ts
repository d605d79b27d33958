import type { Deadline } from "../deadline.js";
import type { KnobPlan } from "../panel-plan.js";
import type { Platform } from "../platform.js";
import type { Scheduler } from "../scheduler.js";

/** Still for this long, it lies in a detent. */
const REST_MS = 200;
/** With one count a detent a bounce looks like a detent, so the count must first be still for this long. */
const BOUNCE_MS = 3;

/** A rotary encoder on the pulse counter, which counts both edges of both lines, so that bounce cancels out. */
export class Knob {
  readonly #counter: { read(): number };
  readonly #countsPerDetent: number;
  readonly #turned: (detents: number) => void;
  readonly #still: Deadline;
  /** The counts at the last detent that was reported, and when it last came to rest. */
  #detentCount: number;
  #restCount: number;

  /** `turned` gets detents, clockwise positive. */
  constructor(platform: Platform, scheduler: Scheduler, plan: KnobPlan, turned: (detents: number) => void) {
    this.#countsPerDetent = plan.countsPerDetent;
    this.#turned = turned;
    this.#still = scheduler.deadline(() => this.#rest());
    this.#counter = new platform.PulseCount({
      signal: plan.a,
      control: plan.b,
      onReadable: () => scheduler.guard(() => this.#moved()),
    });
    this.#detentCount = this.#restCount = this.#counter.read();
  }

  #moved(): void {
    // Only a read makes the counter call back again.
    const count = this.#counter.read();
    if (this.#countsPerDetent === 1) return this.#still.after(BOUNCE_MS);
    this.#still.after(REST_MS);
    this.#report(Math.trunc(((count - this.#detentCount) | 0) / this.#countsPerDetent));
  }

  /** The counter loses an edge that falls inside a read, so the place where a turn ends is taken for a detent. */
  #rest(): void {
    const count = this.#counter.read();
    const half = this.#countsPerDetent / 2;
    const travelled = Math.abs((count - this.#restCount) | 0);
    this.#restCount = count;
    // After a mere nudge, a hand may be holding it between two detents.
    if (travelled <= half) return;
    const beyond = (count - this.#detentCount) | 0;
    const detents = Math.sign(beyond) * Math.ceil((Math.abs(beyond) - half) / this.#countsPerDetent);
    this.#detentCount = (count - detents * this.#countsPerDetent) | 0;
    this.#report(detents);
  }

  #report(detents: number): void {
    if (!detents) return;
    this.#detentCount = (this.#detentCount + detents * this.#countsPerDetent) | 0;
    this.#turned(detents);
  }
}
