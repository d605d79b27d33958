import type { Deadline } from "../deadline.js";
import type { Applied, Notice } from "../events.js";
import type { Unit } from "../unit.js";

interface Member {
  hear(event: Applied | Notice): void;
  /** Does a short piece of work. Returns whether there may be more. */
  turn(): boolean;
}

/** The open connections. Those with work take turns, one to a callback, so that none holds up the rest or the panel. */
export class Connections {
  readonly unit: Unit;
  readonly #open: Member[] = [];
  readonly #ready: Member[] = [];
  readonly #nextTurn: Deadline;

  constructor(unit: Unit) {
    this.unit = unit;
    this.#nextTurn = unit.scheduler.deadline(() => this.#takeTurn());
    unit.events.listen((event) => {
      for (let i = 0; i < this.#open.length; i++) this.#open[i].hear(event);
    });
  }

  add(member: Member): void {
    this.#open.push(member);
  }

  remove(member: Member): void {
    for (const list of [this.#open, this.#ready])
      if (list.includes(member)) list.splice(list.indexOf(member), 1);
  }

  wake(member: Member): void {
    if (!this.#ready.includes(member) && this.#open.includes(member)) this.#ready.push(member);
    if (!this.#nextTurn.pending) this.#nextTurn.after(0);
  }

  /** For a callback from the machine: takes the turn at once, unless others are waiting. */
  serve(member: Member): void {
    if (this.#ready.length) return this.wake(member);
    try {
      if (member.turn()) this.wake(member);
    } catch (error) {
      this.unit.scheduler.record(error);
    }
  }

  #takeTurn(): void {
    const member = this.#ready.shift();
    try {
      if (member?.turn()) this.wake(member);
    } finally {
      if (this.#ready.length && !this.#nextTurn.pending) this.#nextTurn.after(0);
    }
  }
}
