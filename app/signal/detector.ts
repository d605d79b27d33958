import type { Deadline } from "../deadline.js";
import type { DetectorChip } from "../hardware/detector-chip.js";
import type { Hardware } from "../hardware/hardware.js";
import type { DetectorPlan } from "../plan.js";
import type { Scheduler } from "../scheduler.js";
import type { State } from "../state.js";
import { AFTER_EDGE_MS, type Source } from "./source.js";

/**
 * - watch: leaves the selector alone, and knows only the input that it is on
 * - sweep: steps through the inputs without end
 * - peek: one sweep now and then, with the selector given back in between
 * - seek: one sweep, up to the first signal
 * - off: knows nothing
 */
export type Mode = "watch" | "sweep" | "peek" | "seek" | "off";

/** Decides what a detector may do. */
export interface Policy {
  mode(detector: Detector): Mode;
  /** The sources for the next sweep, in order. */
  sweep(detector: Detector): Source[];
  /** Whether to stay on a source that is present, to see it hold. */
  dwells(source: Source): boolean;
}

/** Hears what is found. */
export interface Observer {
  /** A detector then waits for a call of `look`. */
  changed(source: Source, wasPresent: boolean): void;
  /** Or is about to, which the next call of `look` settles. */
  modeChanged(): void;
}

/** An endless sweep goes no faster than it must to show a new source within 300 ms. */
const ROUND_MS = 224;
const REST_MS = 1500;
const REST_AFTER_CHOICE_MS = 500;
/** No event tells when a chip that was cut off by its expander is back. */
const FAULT_RETRY_MS = 100;

/** One loss-of-signal line and the selector in front of it. */
export class Detector {
  readonly plan: DetectorPlan;
  readonly chip: DetectorChip;
  readonly sources: readonly Source[];
  mode: Mode = "off";
  readonly #hardware: Hardware;
  readonly #state: State;
  readonly #scheduler: Scheduler;
  readonly #policy: Policy;
  readonly #observer: Observer;
  readonly #next: Deadline;
  readonly #paceMs: number;
  #borrower: (() => void) | undefined;
  #queue: Source[] = [];
  #visiting = false;
  #current: Source | undefined;
  #settling = false;
  #wavered = false;
  #restUntil = 0;
  #fallback: Source | undefined;
  #onFound: ((source: Source | undefined) => void) | undefined;

  constructor(
    plan: DetectorPlan,
    sources: readonly Source[],
    hardware: Hardware,
    state: State,
    scheduler: Scheduler,
    policy: Policy,
    observer: Observer,
  ) {
    this.plan = plan;
    this.chip = hardware.chips[plan.chip] as DetectorChip;
    this.sources = sources;
    this.#hardware = hardware;
    this.#state = state;
    this.#scheduler = scheduler;
    this.#policy = policy;
    this.#observer = observer;
    this.#next = scheduler.deadline(() => this.#wake());
    this.#paceMs = Math.floor(ROUND_MS / sources.length);
  }

  get seeking(): boolean {
    return this.#onFound !== undefined;
  }

  get lent(): boolean {
    return this.#borrower !== undefined;
  }

  /** Leaves the selectors to something else, which gets the line's edges, until it is called with undefined. */
  lend(borrower: (() => void) | undefined): void {
    this.#borrower = borrower;
    if (borrower) this.look();
    // The borrower is deep in the stack, and a first step would go deeper.
    else this.#next.after(0);
  }

  /** Ends with the first of `sources` that has a signal, or else `fallback`, or with nothing if it is cut short. */
  seek(sources: Source[], fallback: Source | undefined, onFound: (source: Source | undefined) => void): void {
    this.#enter("seek");
    this.#queue = sources;
    this.#fallback = fallback;
    this.#onFound = onFound;
  }

  /** The switcher has taken the selector back, for a choice that should be seen for a moment at least. */
  interrupt(): void {
    this.#endSeek(undefined);
    this.#queue.length = 0;
    this.#visiting = false;
    this.#restUntil = this.#scheduler.now() + REST_AFTER_CHOICE_MS;
  }

  edge(): void {
    this.#borrower?.();
    if (this.#settling || !this.#current) return;
    this.#wavered = true;
    this.#next.within(AFTER_EDGE_MS);
  }

  /** Asks the policy for its mode, and does whatever is due in that. */
  look(): void {
    const mode = this.#policy.mode(this);
    if (mode !== this.mode) this.#enter(mode);
    else this.locate();
    this.#advance();
  }

  /** Notes which input reaches the detector now, and starts the settling time if that is another one. */
  locate(): void {
    const { plan } = this;
    const position = this.#hardware.probes[plan.selector] || this.#state.positions[plan.selector];
    const input = this.mode !== "off" && this.chip.sees(plan) ? plan.inputs[position] : 0;
    if (input === (this.#current?.input ?? 0)) return;
    this.#moveTo(this.sources.find((source) => source.input === input));
  }

  #moveTo(source: Source | undefined): void {
    const left = this.#current;
    if (left && left !== source) {
      left.leave();
      // A source on screen is not looked at again, so nothing more can be claimed of it.
      if (this.mode === "watch" || (!this.plan.spare && left.presence === "present")) this.#forget(left);
    }
    this.#current = source;
    this.#settling = true;
    // One more, because the clock may be about to tick.
    const settleMs = this.plan.settleMs + 1;
    this.#next.after(this.mode === "sweep" && this.#paceMs > settleMs ? this.#paceMs : settleMs);
  }

  #wake(): void {
    this.#settling = false;
    if (this.mode === "off" || this.chip.culprit) this.look();
    else this.#advance();
  }

  #advance(): void {
    const { mode } = this;
    if (this.#settling) return;
    if (mode === "off") return this.#next.after(this.chip.culprit ? FAULT_RETRY_MS : Infinity);
    const now = this.#scheduler.now();
    const stayUntil = this.#sample(now);
    if (stayUntil !== undefined) this.#next.at(stayUntil);
    else if (mode === "watch") this.#next.at(this.#current?.ripeAt ?? Infinity);
    else if (mode === "peek" && now < this.#restUntil) this.#next.at(this.#restUntil);
    else if (mode === "seek" && this.#visiting && this.#current?.presence === "present")
      this.#endSeek(this.#current);
    else this.#step(now);
  }

  /** Returns the time until which the detector must stay where it is, if any. */
  #sample(now: number): number | undefined {
    const source = this.#current;
    const wavered = this.#wavered;
    this.#wavered = false;
    if (!source) {
      if (this.#visiting) for (const blind of this.sources) this.#forget(blind);
      return undefined;
    }
    const wasPresent = source.presence === "present";
    // Chatter ends a visit at once, or it could hold up the sweep for ever.
    const signal =
      this.chip.hasSignal(this.plan.line) === true && !(wavered && this.#visiting && source.unconfirmed);
    if (source.observe(signal, wavered, now)) {
      this.#observer.changed(source, wasPresent);
      // What was found may end the search, so the next step waits for the policy's word.
      return Infinity;
    }
    const dwells =
      this.plan.spare && source.presence === "present" && !source.steady && this.#policy.dwells(source);
    return source.unconfirmed || dwells ? source.ripeAt : undefined;
  }

  #step(now: number): void {
    const { plan, mode } = this;
    if (!this.#queue.length && (mode === "sweep" || (mode === "peek" && !this.#visiting)))
      this.#queue = this.#policy.sweep(this);
    const next = this.#queue.shift();
    // Only the first step of a visit can change whether it sees, and asking is costly.
    const wasSeeing = this.#visiting && this.#current !== undefined;
    this.#visiting = next !== undefined;
    this.#hardware.probe(plan.selector, next ? plan.inputs.indexOf(next.input) : 0);
    if (next) return this.#moveTo(wasSeeing || this.chip.sees(plan) ? next : undefined);
    this.#restUntil = now + REST_MS;
    this.#next.at(this.#restUntil);
    this.locate();
    this.#endSeek(this.#fallback);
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
    this.#observer.modeChanged();
  }

  #endSeek(found: Source | undefined): void {
    const onFound = this.#onFound;
    this.#onFound = undefined;
    if (!onFound) return;
    onFound(found);
    this.#observer.modeChanged();
  }

  #forget(source: Source): void {
    const wasPresent = source.presence === "present";
    if (source.forget()) this.#observer.changed(source, wasPresent);
  }
}
