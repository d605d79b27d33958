import type { Deadline } from "../deadline.js";
import type { Scheduler } from "../scheduler.js";

/** A reply such as `export` holds 4 KB of the heap until its last row. */
const MOST_SPEAKERS = 2;
/** A peer that takes nothing for so long is dropped, if another waits for its place. */
const PATIENCE_MS = 2000;

export interface Speaker {
  /** How long its peer has acknowledged nothing. */
  readonly stalledMs: number;
  wake(): void;
  close(): void;
}

/** Lets only a few console commands from the network be in hand at once. The others wait in turn. */
export class Floor {
  /** The first few have the floor. */
  readonly #queue: Speaker[] = [];
  readonly #alarm: Deadline;

  constructor(scheduler: Scheduler) {
    this.#alarm = scheduler.deadline(() => this.#dropStalled());
  }

  /** If it is refused, it is woken when its turn has come. */
  take(speaker: Speaker): boolean {
    if (!this.#queue.includes(speaker)) this.#queue.push(speaker);
    const has = this.#queue.indexOf(speaker) < MOST_SPEAKERS;
    if (!has) this.#alarm.within(PATIENCE_MS / 4);
    return has;
  }

  leave(speaker: Speaker): void {
    const place = this.#queue.indexOf(speaker);
    if (place < 0) return;
    this.#queue.splice(place, 1);
    if (place < MOST_SPEAKERS) this.#queue[MOST_SPEAKERS - 1]?.wake();
  }

  #dropStalled(): void {
    if (this.#queue.length <= MOST_SPEAKERS) return;
    for (const speaker of this.#queue.slice(0, MOST_SPEAKERS))
      if (speaker.stalledMs >= PATIENCE_MS) speaker.close();
    this.#alarm.within(PATIENCE_MS / 4);
  }
}
