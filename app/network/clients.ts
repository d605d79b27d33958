import type { Deadline } from "../deadline.js";
import type { Scheduler } from "../scheduler.js";

/** A client's time can come nearer without a word, but never nearer than this. */
const LONGEST_SLEEP_MS = 5000;

export interface Client {
  /** When it is to be closed, as things stand. */
  readonly dueAt: number;
  /** From when it must give its place to a newcomer. */
  readonly spareAt: number;
  /** Lets go of all that it holds. Only `Clients.close` calls this. */
  release(): void;
}

/** The clients of one kind: only so many, and each only for so long. One timer serves them all. */
export class Clients<T extends Client> {
  readonly open: T[] = [];
  /** Newcomers for which there was no place. */
  refused = 0;
  readonly #scheduler: Scheduler;
  readonly #most: number;
  readonly #sweep: Deadline;

  constructor(scheduler: Scheduler, most: number) {
    this.#scheduler = scheduler;
    this.#most = most;
    this.#sweep = scheduler.deadline(() => this.#closeOverdue());
  }

  /** Every place is taken, and by none that is spare. */
  get full(): boolean {
    const now = this.#scheduler.now();
    return this.open.length >= this.#most && this.open.every(({ spareAt }) => spareAt > now);
  }

  /** Whether there is a place, if need be that of the client that has been spare longest. */
  makeRoom(): boolean {
    const { full, open } = this;
    if (full) this.refused++;
    else if (open.length >= this.#most)
      this.close(open.reduce((best, client) => (client.spareAt < best.spareAt ? client : best)));
    return !full;
  }

  add(client: T): void {
    this.open.push(client);
    this.#sweep.within(LONGEST_SLEEP_MS);
  }

  /** Looks at the clients' times again, after `ms` at the latest. */
  review(ms = 0): void {
    this.#sweep.within(ms);
  }

  close(client: T): void {
    const index = this.open.indexOf(client);
    if (index < 0) return;
    this.open.splice(index, 1);
    client.release();
  }

  closeAll(): void {
    while (this.open.length) this.close(this.open[0]);
  }

  #closeOverdue(): void {
    const now = this.#scheduler.now();
    let next = now + LONGEST_SLEEP_MS;
    for (const client of this.open.slice()) {
      const { dueAt } = client;
      if (dueAt <= this.#scheduler.now()) this.close(client);
      else next = Math.min(next, dueAt);
    }
    if (this.open.length) this.#sweep.within(next - now);
  }
}
