import type { Timer } from "../../app/platform.js";
import { MS, type World } from "./world.js";

const QUEUE_LENGTH = 10;
/** The firmware's own running time is not modelled. This token cost keeps time moving. */
const CALLBACK_US = 5;
const WATCHDOG_US = 5000 * MS;

interface TimerRecord {
  readonly callback: (timer: unknown) => void;
  dueAt: number;
  repeat: number;
  live: boolean;
}

/** One life of the JavaScript machine, from boot to power-off or crash: its timers, messages and pins. */
export class Machine {
  readonly world: World;
  /** Set when an exception escapes. */
  crash: string | undefined;
  readonly takenPins = new Set<number>();
  readonly Timer: Timer;
  readonly #bootedAt: number;
  readonly #ticksAtBoot: number;
  readonly #messages: (() => void)[] = [];
  #timers: TimerRecord[] = [];
  #halted = false;

  constructor(world: World, ticksAtBoot: number) {
    this.world = world;
    this.#bootedAt = world.now;
    this.#ticksAtBoot = ticksAtBoot;
    this.Timer = {
      set: (callback, delay, repeat = 0) => {
        const timer = { callback, dueAt: this.#dueAfter(delay), repeat, live: true };
        this.#timers.push(timer);
        return timer;
      },
      schedule: (timer: TimerRecord, delay, repeat) => {
        if (!timer.live) throw closedError();
        timer.dueAt = this.#dueAfter(delay);
        timer.repeat = repeat;
      },
      clear: (timer: TimerRecord | undefined) => timer && this.#remove(timer),
    };
  }

  ticks(): number {
    return (this.#ticksAtBoot + this.#elapsedMs()) | 0;
  }

  halt(): void {
    this.#halted = true;
    this.#timers = [];
    this.#messages.length = 0;
  }

  /** As from an interrupt. When the queue is full the message is lost, and its sender is not told. */
  post(message: () => void): void {
    if (this.#halted) return;
    if (this.#messages.length < QUEUE_LENGTH) this.#messages.push(message);
    else
      this.world.violation("the machine's message queue overflowed, so an input will never call back again");
  }

  call(callback: () => void): void {
    if (this.crash !== undefined) return;
    const started = this.world.now;
    try {
      callback();
    } catch (error) {
      this.crash = String(error);
    }
    if (this.world.now - started > WATCHDOG_US) this.crash ??= "the task watchdog fired";
    this.world.block(CALLBACK_US);
  }

  /** One round of the SDK's main loop: the timers that are due, then a message or a wait. */
  turn(limit: number): void {
    const { world } = this;
    const started = world.now;
    const timers = this.#timers;
    let soonest = limit;
    for (let i = 0, count = timers.length; i < count; i++) {
      const timer = timers[i];
      if (timer.live && timer.dueAt <= started) {
        timer.dueAt += timer.repeat * MS;
        this.call(() => timer.callback(timer));
        if (!timer.repeat) this.#remove(timer);
      } else if (timer.dueAt < soonest) soonest = timer.dueAt;
    }
    const message = this.#messages.shift();
    if (message) this.call(message);
    if (world.now === started) while (!this.#messages.length && world.step(soonest));
  }

  #elapsedMs(): number {
    return Math.floor((this.world.now - this.#bootedAt) / MS + 1e-6);
  }

  #dueAfter(delay: number): number {
    return this.#bootedAt + (this.#elapsedMs() + Math.trunc(delay)) * MS;
  }

  #remove(timer: TimerRecord): void {
    timer.live = false;
    this.#timers = this.#timers.filter((each) => each !== timer);
  }
}

/** What XS throws when a method is called after `close`. */
export function closedError(): SyntaxError {
  return new SyntaxError("C: xsGetHostData: invalid host data");
}

export function pinExists(pin: number): boolean {
  return Number.isInteger(pin) && pin >= 0 && pin <= 39 && pin !== 24 && (pin < 28 || pin > 31);
}

export function isInputOnly(pin: number): boolean {
  return pin >= 34;
}
