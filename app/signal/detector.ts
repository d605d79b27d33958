import type { DetectorChip } from "../hardware/chip.js";
import type { Hardware } from "../hardware/hardware.js";
import type { DetectorPlan } from "../plan.js";
import type { State } from "../state.js";
import type { Scheduler } from "../scheduler.js";
import type { Source } from "./source.js";

/**
 * - watch: leaves the selector alone, and knows only the input that it is on
 * - sweep: steps through the inputs without end
 * - peek: one sweep now and then, with the selector given back in between
 * - seek: one sweep, up to the first signal
 * - off: knows nothing
 */
export type Mode = "watch" | "sweep" | "peek" | "seek" | "off";

/** Decides what a detector may do, and hears what it finds. */
export interface Policy {
  mode(detector: Detector): Mode;
  /** The sources for the next sweep, in order. */
  sweep(detector: Detector): Source[];
  /** Whether to stay on a source that is present, to see it hold. */
  dwells(source: Source): boolean;
  changed(source: Source, wasPresent: boolean): void;
  modeChanged(): void;
}

const WATCH_MS = 10;
const SAMPLE_MS = 2;
const REST_MS = 1500;
const REST_AFTER_CHOICE_MS = 500;

/** One loss-of-signal line and the selector in front of it. */
export class Detector {
  readonly plan: DetectorPlan;
  readonly chip: DetectorChip;
  readonly sources: readonly Source[];
  mode: Mode = "off";
  /** Something else is using the selectors. */
  lent = false;
  readonly #hardware: Hardware;
  readonly #state: State;
  readonly #scheduler: Scheduler;
  readonly #policy: Policy;
  #queue: Source[] = [];
  #visiting = false;
  #current: Source | undefined;
  #readyAt = 0;
  #restUntil = 0;
  #onFound: ((source: Source | undefined) => void) | undefined;

  constructor(
    plan: DetectorPlan,
    sources: readonly Source[],
    hardware: Hardware,
    state: State,
    scheduler: Scheduler,
    policy: Policy,
  ) {
    this.plan = plan;
    this.chip = hardware.chips[plan.chip] as DetectorChip;
    this.sources = sources;
    this.#hardware = hardware;
    this.#state = state;
    this.#scheduler = scheduler;
    this.#policy = policy;
    scheduler.every(WATCH_MS, () => this.#poll());
  }

  get seeking(): boolean {
    return this.#onFound !== undefined;
  }

  seek(sources: Source[], onFound: (source: Source | undefined) => void): void {
    this.#enter("seek");
    this.#queue = sources;
    this.#onFound = onFound;
  }

  /** The switcher has taken the selector back, for a choice that should be seen for a moment at least. */
  interrupt(): void {
    this.#endSeek(undefined);
    this.#queue.length = 0;
    this.#visiting = false;
    this.#restUntil = this.#scheduler.now() + REST_AFTER_CHOICE_MS;
  }

  /** Notes which input reaches the detector now, and starts the settling time if that is another one. */
  locate(): void {
    const { plan } = this;
    const position = this.#hardware.probes[plan.selector] || this.#state.positions[plan.selector];
    const input = this.mode !== "off" && this.chip.sees(plan) ? plan.inputs[position] : 0;
    const left = this.#current;
    if (input === (left?.input ?? 0)) return;
    left?.leave();
    // A source on screen is not looked at again, so nothing more can be claimed of it.
    if (left && (this.mode === "watch" || (!plan.spare && left.presence === "present"))) this.#forget(left);
    this.#current = this.sources.find((source) => source.input === input);
    // One more, because the clock may be about to tick.
    this.#readyAt = this.#scheduler.now() + plan.settleMs + 1;
  }

  #poll(): number {
    const mode = this.#policy.mode(this);
    if (mode !== this.mode) this.#enter(mode);
    if (mode === "off") return WATCH_MS;
    if (mode !== "watch" && !this.#visiting && (mode !== "peek" || this.#scheduler.now() >= this.#restUntil))
      this.#step();
    this.locate();

    const source = this.#current;
    if (source) {
      const now = this.#scheduler.now();
      if (now < this.#readyAt) return this.#readyAt - now;
      if (this.#sample(source, now)) return SAMPLE_MS;
    } else if (this.#visiting) for (const blind of this.sources) this.#forget(blind);
    if (!this.#visiting) return WATCH_MS;

    if (mode === "seek" && source?.presence === "present") this.#endSeek(source);
    this.#visiting = false;
    // What was found may end the search, so the next step waits for the policy's word.
    return source ? 0 : WATCH_MS + this.plan.settleMs;
  }

  /** Returns whether the source needs a longer look. */
  #sample(source: Source, now: number): boolean {
    const { presence, steady } = source;
    source.observe(this.chip.hasSignal(this.plan.line) === true, now);
    if (source.presence !== presence || source.steady !== steady)
      this.#policy.changed(source, presence === "present");
    if (source.unconfirmed) return true;
    return this.plan.spare && source.presence === "present" && !source.steady && this.#policy.dwells(source);
  }

  #step(): void {
    const resting = !this.#hardware.probes[this.plan.selector];
    if (!this.#queue.length && (this.mode === "sweep" || (this.mode === "peek" && resting)))
      this.#queue = this.#policy.sweep(this);
    const next = this.#queue.shift();
    this.#visiting = next !== undefined;
    this.#hardware.probe(this.plan.selector, next ? this.plan.inputs.indexOf(next.input) : 0);
    if (next) return;
    this.#restUntil = this.#scheduler.now() + REST_MS;
    this.#endSeek(undefined);
  }

  #enter(mode: Mode): void {
    if (mode !== "seek") this.#endSeek(undefined);
    this.mode = mode;
    this.#queue.length = 0;
    this.#visiting = false;
    if (!this.lent && !(mode === "sweep" && this.plan.spare)) this.#hardware.probe(this.plan.selector, 0);
    this.locate();
    if (mode === "watch" || mode === "off")
      for (const source of this.sources) if (source !== this.#current) this.#forget(source);
    this.#policy.modeChanged();
  }

  #endSeek(found: Source | undefined): void {
    const onFound = this.#onFound;
    this.#onFound = undefined;
    onFound?.(found);
  }

  #forget(source: Source): void {
    if (source.presence === "unknown") return;
    const wasPresent = source.presence === "present";
    source.forget();
    this.#policy.changed(source, wasPresent);
  }
}
