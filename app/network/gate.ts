import type { Deadline } from "../deadline.js";
import type { Connections } from "../ports/connections.js";
import type { Password, Slow } from "./password.js";

const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 4000;
const FORGIVE_MS = 60_000;
/** Any more addresses than these share one delay, so a guesser gains little by changing its own. */
const MOST_GUESSERS = 8;
const ALL_OTHERS = "";

/** Someone who waits to be let in. */
export interface Applicant {
  readonly address: string;
  admit(right: boolean): void;
}

interface Guesser {
  delay: number;
  nextAt: number;
}

interface Attempt {
  readonly applicant: Applicant;
  readonly guess: Uint8Array;
  /** Set once it has been found wrong. */
  refuseAt?: number;
}

/**
 * Checks passwords, one at a time. After a wrong one, nothing from that address is checked for a while,
 * so that guessing is as slow over many connections as over one.
 */
export class Gate {
  wrongGuesses = 0;
  readonly #connections: Connections;
  readonly #password: Password;
  readonly #alarm: Deadline;
  readonly #guessers = new Map<string, Guesser>();
  /** One for each open connection at most. */
  #attempts: Attempt[] = [];
  #checking: { attempt: Attempt; steps: Slow<boolean> } | undefined;

  constructor(connections: Connections, password: Password) {
    this.#connections = connections;
    this.#password = password;
    this.#alarm = connections.unit.scheduler.deadline(() => connections.wake(this));
    connections.add(this);
  }

  /** The answer comes in a later callback. */
  check(applicant: Applicant, guess: Uint8Array): void {
    this.#attempts.push({ applicant, guess });
    this.#connections.wake(this);
  }

  /** Whether this address is paying for a wrong guess. */
  delays(address: string): boolean {
    return this.#nextAt(address) > this.#connections.unit.scheduler.now();
  }

  /** It has gone. A check that has begun is finished, and counts. */
  withdraw(applicant: Applicant): void {
    if (this.#attempts.length) this.#attempts = this.#attempts.filter((each) => each.applicant !== applicant);
  }

  hear(): void {
    // Nothing that happens to the switcher concerns it.
  }

  turn(): boolean {
    const now = this.#connections.unit.scheduler.now();
    if (!this.#checking) {
      for (const [address, { nextAt }] of this.#guessers)
        if (now - nextAt > FORGIVE_MS) this.#guessers.delete(address);
      const attempt = this.#attempts.find((each) => this.#dueAt(each) <= now);
      if (!attempt) {
        this.#alarm.at(Math.min(...this.#attempts.map((each) => this.#dueAt(each))));
        return false;
      }
      if (attempt.refuseAt !== undefined) return this.#answer(attempt, false);
      this.#checking = { attempt, steps: this.#password.matches(attempt.guess) };
    }
    const { attempt, steps } = this.#checking;
    const step = steps.next();
    if (!step.done) return true;
    this.#checking = undefined;
    if (step.value) return this.#answer(attempt, true);
    attempt.refuseAt = this.#penalise(attempt.applicant.address, now);
    return true;
  }

  #keyOf(address: string): string {
    return this.#guessers.has(address) || this.#guessers.size < MOST_GUESSERS ? address : ALL_OTHERS;
  }

  #dueAt({ applicant, refuseAt }: Attempt): number {
    return refuseAt ?? this.#nextAt(applicant.address);
  }

  #nextAt(address: string): number {
    return this.#guessers.get(this.#keyOf(address))?.nextAt ?? 0;
  }

  #penalise(address: string, now: number): number {
    const key = this.#keyOf(address);
    const last = this.#guessers.get(key);
    const delay = last ? Math.min(2 * last.delay, LONGEST_DELAY_MS) : FIRST_DELAY_MS;
    this.#guessers.set(key, { delay, nextAt: now + delay });
    this.wrongGuesses++;
    return now + delay;
  }

  #answer(attempt: Attempt, right: boolean): boolean {
    if (this.#attempts.includes(attempt)) {
      this.withdraw(attempt.applicant);
      attempt.applicant.admit(right);
    }
    return this.#attempts.length > 0;
  }
}
