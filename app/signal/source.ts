export type Presence = "unknown" | "absent" | "present";

/** A line without sync pulses may chatter, so it must stay low this long to count. */
const CONFIRM_MS = 30;
/** For this long after a signal drops, the next one must last the whole hold time to count. */
const DOUBT_MS = 2000;
/** A line is read this long after an edge, so that one that chatters cannot keep the processor busy. */
export const AFTER_EDGE_MS = 5;
const NO_RUN = -1;

export interface Timing {
  holdMs: number;
  lossMs: number;
  /** How many sources have appeared. */
  arrivals: number;
}

/** What has been seen of one input, and of any others that share the pin by which it is seen. */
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
  #presumedOff: boolean;

  /** With `presumedOff`, a signal that is there at the first look counts as new. */
  constructor(input: number, timing: Timing, presumedOff: boolean) {
    this.input = input;
    this.#timing = timing;
    this.#presumedOff = presumedOff;
  }

  /** A signal is there, but not yet for long enough to count. */
  get unconfirmed(): boolean {
    return this.#runStart !== NO_RUN && this.presence !== "present";
  }

  /** When a signal that lasts will come to count, or to be steady. */
  get ripeAt(): number {
    if (this.unconfirmed)
      return this.#runStart + Math.max(CONFIRM_MS, this.#doubted ? this.#timing.holdMs : 0);
    return this.presence === "present" && !this.steady ? this.#presentSince + this.#timing.holdMs : Infinity;
  }

  /** One that was steady is waited for until the loss time is up. */
  get awaitedUntil(): number {
    return this.#established ? this.#lostAt + this.#timing.lossMs : -Infinity;
  }

  /** `wavered` says that its line has moved since the last look. Returns whether there is news. */
  observe(signal: boolean, wavered: boolean, now: number): boolean {
    const { presence, steady } = this;
    if (wavered && this.unconfirmed) this.#endRun(now);
    if (signal) this.#see(now);
    else this.#miss(now);
    return this.presence !== presence || this.steady !== steady;
  }

  /** The detector has moved on, so the next look starts anew. */
  leave(): void {
    this.#runStart = NO_RUN;
  }

  /** Returns whether anything was known. */
  forget(): boolean {
    const known = this.presence !== "unknown";
    this.leave();
    this.presence = "unknown";
    this.steady = false;
    return known;
  }

  #see(now: number): void {
    const timing = this.#timing;
    if (this.#runStart === NO_RUN) {
      this.#runStart = now;
      this.#doubted = now < this.#doubtUntil;
    }
    if (this.presence !== "present") {
      if (now < this.ripeAt) return;
      const returning = this.presence === "absent" ? this.#runStart < this.awaitedUntil : this.wasOn;
      this.fresh = (this.presence === "absent" || this.#presumedOff) && !returning;
      this.#presumedOff = false;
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

  #endRun(now: number): void {
    if (this.presence === "present" || (this.#runStart !== NO_RUN && this.#doubted))
      this.#doubtUntil = now + DOUBT_MS;
    this.#runStart = NO_RUN;
  }

  #miss(now: number): void {
    if (this.presence === "present") this.#lostAt = now;
    this.#endRun(now);
    this.presence = "absent";
    this.steady = this.wasOn = this.#presumedOff = false;
  }
}
