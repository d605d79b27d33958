export type Presence = "unknown" | "absent" | "present";

/** A line without sync pulses may chatter, so it must stay low this long to count. */
const CONFIRM_MS = 30;
/** For this long after a signal drops, the next one must last the whole hold time to count. */
const DOUBT_MS = 2000;
const NO_RUN = -1;

export interface Timing {
  holdMs: number;
  lossMs: number;
  /** How many sources have appeared. */
  arrivals: number;
}

/** What has been seen of one input. */
export class Source {
  readonly input: number;
  presence: Presence = "unknown";
  /** It has been present for the hold time. */
  steady = false;
  /** It was seen to start, as opposed to being found on, or coming back from a dropout. */
  fresh = false;
  /** Its place in the order in which sources appeared. */
  arrival = 0;
  /** It had a signal when last looked at, however long ago. */
  wasOn = false;
  readonly #timing: Timing;
  #runStart = NO_RUN;
  #presentSince = 0;
  #doubted = false;
  #doubtUntil = 0;
  #established = false;
  #lostAt = -Infinity;

  constructor(input: number, timing: Timing) {
    this.input = input;
    this.#timing = timing;
  }

  /** A signal is there, but not yet for long enough to count. */
  get unconfirmed(): boolean {
    return this.#runStart !== NO_RUN && this.presence !== "present";
  }

  /** It was steady, and has been gone for less than the loss time. */
  isAwaited(now: number): boolean {
    return this.#established && now - this.#lostAt < this.#timing.lossMs;
  }

  observe(signal: boolean, now: number): void {
    if (signal) this.#see(now);
    else this.#miss(now);
  }

  /** The detector has moved on, so the next look starts anew. */
  leave(): void {
    this.#runStart = NO_RUN;
  }

  forget(): void {
    this.leave();
    this.presence = "unknown";
    this.steady = false;
  }

  #see(now: number): void {
    const timing = this.#timing;
    if (this.#runStart === NO_RUN) {
      this.#runStart = now;
      this.#doubted = now < this.#doubtUntil;
    }
    if (this.presence !== "present") {
      if (now - this.#runStart < Math.max(CONFIRM_MS, this.#doubted ? timing.holdMs : 0)) return;
      const returning = this.presence === "absent" ? this.isAwaited(this.#runStart) : this.wasOn;
      this.fresh = this.presence === "absent" && !returning;
      if (!returning) {
        this.arrival = ++timing.arrivals;
        this.#established = false;
      }
      this.presence = "present";
      this.wasOn = true;
      this.#presentSince = this.#runStart;
    }
    if (now - this.#presentSince >= timing.holdMs) this.steady = this.#established = true;
  }

  #miss(now: number): void {
    const dropped = this.presence === "present";
    if (dropped) this.#lostAt = now;
    if (dropped || (this.#runStart !== NO_RUN && this.#doubted)) this.#doubtUntil = now + DOUBT_MS;
    this.#runStart = NO_RUN;
    this.presence = "absent";
    this.steady = this.wasOn = false;
  }
}
