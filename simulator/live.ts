import { MS, type SimEvent } from "./esp32/world.js";
import type { Simulation } from "./simulation.js";

const TICK_MS = 4;
/** After the host has slept or stalled, the missed time is let go. */
const LONGEST_CATCH_UP_MS = 250;
/** Senders are held back while this much is still on its way down a cable. */
export const MOST_PENDING_BYTES = 4096;

/** A simulation that keeps pace with the wall clock, for people and programs to talk to. */
export class Live {
  readonly simulation: Simulation;
  readonly #listeners = new Set<(event: SimEvent) => void>();
  readonly #tickers = new Set<() => void>();
  #timer: NodeJS.Timeout | undefined;

  constructor(create: (onEvent: (event: SimEvent) => void) => Simulation) {
    this.simulation = create((event) => this.#listeners.forEach((listener) => listener(event)));
  }

  listen(listener: (event: SimEvent) => void): void {
    this.#listeners.add(listener);
  }

  onTick(ticker: () => void): void {
    this.#tickers.add(ticker);
  }

  start(): void {
    let last = performance.now();
    this.#timer = setInterval(() => {
      const now = performance.now();
      this.simulation.runUntil(this.simulation.world.now + Math.min(now - last, LONGEST_CATCH_UP_MS) * MS);
      last = now;
      for (const ticker of this.#tickers) ticker();
    }, TICK_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
