import type { Timer } from "../../app/platform.js";
import type { Net } from "./net.js";
import { aborted, RESTARTS, type Ending } from "./restarts.js";
import { MS, type World } from "./world.js";

/** The firmware's own running time is charged only by the benchmark. This token cost keeps time moving. */
const CALLBACK_US = 5;
const WATCHDOG_US = 5000 * MS;

interface TimerRecord {
  readonly callback: (timer: unknown) => void;
  dueAt: number;
  repeat: number;
  live: boolean;
}

export interface MachineOptions {
  readonly ticksAtBoot: number;
  readonly queueLength: number;
  onCrash(message: string, ending: Ending): void;
}

/** One life of the JavaScript machine, from boot to power-off or restart: its timers, messages and pins. */
export class Machine {
  readonly world: World;
  readonly takenPins = new Set<number>();
  readonly Timer: Timer;
  /** It can be halted in the middle of a callback. The rest of that then runs, and its IO does nothing. */
  halted = false;
  callbacks = 0;
  readonly #options: MachineOptions;
  readonly #bootedAt: number;
  readonly #messages: (() => void)[] = [];
  readonly #watches = new Set<() => void>();
  #timers: TimerRecord[] = [];

  constructor(world: World, options: MachineOptions) {
    this.world = world;
    this.#options = options;
    this.#bootedAt = world.now;
    this.Timer = {
      set: (callback, delay, repeat = 0) => {
        if (!Number.isFinite(delay))
          world.violation(`a timer was set for ${delay} ms, which the SDK takes as 0`);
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
    return (this.#options.ticksAtBoot + this.#elapsedMs()) | 0;
  }

  halt(): void {
    this.halted = true;
    this.#timers = [];
    this.#messages.length = 0;
    for (const unwatch of this.#watches) unwatch();
  }

  /** An interrupt on both edges, until the result is called or the machine halts. */
  watch(net: Net, listener: () => void): () => void {
    const unwatch = (): void => {
      net.unwatch(listener);
      this.#watches.delete(unwatch);
    };
    if (!this.halted) net.watch(listener);
    this.#watches.add(unwatch);
    return unwatch;
  }

  /** As from an interrupt. When the queue is full the message is lost, and its sender is not told. */
  post(message: () => void): void {
    if (this.halted) return;
    if (this.#messages.length < this.#options.queueLength) this.#messages.push(message);
    else
      this.world.violation("the machine's message queue overflowed, so an input will never call back again");
  }

  call(callback: () => void): void {
    if (this.halted) return;
    const started = this.world.now;
    this.callbacks++;
    try {
      callback();
    } catch (error) {
      this.#crash(String(error), aborted("unhandled exception", String(error)));
    }
    if (this.world.now - started > WATCHDOG_US) this.#crash("the task watchdog fired", RESTARTS.watchdog);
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
    if (world.now === started) while (!this.#messages.length && !this.halted && world.step(soonest));
  }

  #crash(message: string, ending: Ending): void {
    if (!this.halted) this.#options.onCrash(message, ending);
  }

  #elapsedMs(): number {
    return Math.floor((this.world.now - this.#bootedAt) / MS + 1e-6);
  }

  #dueAfter(delay: number): number {
    return this.#bootedAt + (this.#elapsedMs() + (delay | 0)) * MS;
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
