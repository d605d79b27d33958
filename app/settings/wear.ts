/** docs/settings.md has the arithmetic of these. */
const DAY_MS = 86_400_000;
const DAILY_WRITES_OF_A_RECORD = 20;
const RESERVE = 200;
const REFILL_MS = 90_000;
/** A longer record counts as more than one write. */
const BYTES_OF_A_WRITE = 96;
/** Saving that never pauses is a machine's, and may use only this much of the reserve. */
const MOST_WITHOUT_PAUSE = 30;
const STATE_PAUSE_MS = 5000;
const RECORD_PAUSE_MS = 60_000;

export const STATE_KEY = "state";

/** Requests to save that follow each other without a pause. */
interface Run {
  pausesAt: number;
  writes: number;
  writtenAt: number;
}

/**
 * Says when a record may be written, so that the flash lasts ten years. Each record but the state has a few writes
 * a day of its own, which a machine that is busy with another cannot use up. Beyond those, all share one budget.
 */
export class WearBudget {
  readonly #stateRun: Run = { pausesAt: 0, writes: 0, writtenAt: 0 };
  readonly #recordRun: Run = { pausesAt: 0, writes: 0, writtenAt: 0 };
  /** Today's writes, as `|key=count|key=count|`. A Map would take several slots for each record. */
  #tally = "|";
  #dayEndsAt = DAY_MS;
  /** The time by which the shared writes so far will have been earned. */
  #earnedAt = 0;
  /** When the reserve allows none, the next write that is earned may be made at this time. */
  #nextTurnAt = 0;

  hasReserve(now: number): boolean {
    return this.#reserveAt() <= now;
  }

  /** Notes a request to save. */
  ask(key: string, now: number): void {
    if (now >= this.#dayEndsAt) {
      this.#tally = "|";
      this.#dayEndsAt = now + DAY_MS;
    }
    if (this.#hasOwnWrite(key)) return;
    const run = this.#runOf(key);
    if (now >= run.pausesAt) run.writes = 0;
    run.pausesAt = now + (key === STATE_KEY ? STATE_PAUSE_MS : RECORD_PAUSE_MS);
  }

  allowedAt(key: string): number {
    if (this.#hasOwnWrite(key)) return 0;
    const run = this.#runOf(key);
    return Math.min(this.#fromReserveAt(run), Math.max(this.#nextTurnAt, run.writtenAt + REFILL_MS));
  }

  spend(key: string, bytes: number, now: number): void {
    if (this.#hasOwnWrite(key)) {
      const count = this.#writesToday(key);
      this.#tally = `${this.#tally.replace(`|${key}=${count}|`, "|")}${key}=${count + 1}|`;
      return;
    }
    const run = this.#runOf(key);
    const cost = Math.max(1, bytes / BYTES_OF_A_WRITE) * REFILL_MS;
    if (this.#fromReserveAt(run) > now) this.#nextTurnAt = now + cost;
    this.#earnedAt = Math.max(this.#earnedAt, now) + cost;
    run.writes++;
    run.writtenAt = now;
  }

  #runOf(key: string): Run {
    return key === STATE_KEY ? this.#stateRun : this.#recordRun;
  }

  #reserveAt(): number {
    return this.#earnedAt - (RESERVE - 1) * REFILL_MS;
  }

  #fromReserveAt(run: Run): number {
    return Math.max(this.#reserveAt(), run.writes < MOST_WITHOUT_PAUSE ? 0 : run.pausesAt);
  }

  #hasOwnWrite(key: string): boolean {
    return key !== STATE_KEY && this.#writesToday(key) < DAILY_WRITES_OF_A_RECORD;
  }

  #writesToday(key: string): number {
    const at = this.#tally.indexOf(`|${key}=`);
    return at < 0 ? 0 : parseInt(this.#tally.slice(at + key.length + 2, at + key.length + 4));
  }
}
