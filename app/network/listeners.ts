import type { Deadline } from "../deadline.js";
import type { Listener } from "../network-platform.js";
import type { NetworkContext } from "./context.js";
import { Socket } from "./socket.js";

const RETRY_MS = 5000;
/** Connections that are left with lwIP until there is a place, where they take none of the XS heap. */
const MOST_WAITING = 6;
const WAITING_CHECK_MS = 10;

export interface Host {
  /** Whether a newcomer to this port is better left waiting. */
  isBusy(port: number): boolean;
  accept(port: number, socket: Socket): void;
}

/** Keeps the wanted TCP ports open, and no others. */
export class Listeners {
  readonly #context: NetworkContext;
  readonly #host: Host;
  readonly #open = new Map<number, { listener: Listener; waiting: number }>();
  readonly #retry: Deadline;
  readonly #recheck: Deadline;
  #wanted: readonly number[] = [];

  constructor(context: NetworkContext, host: Host) {
    const { scheduler } = context.unit;
    this.#context = context;
    this.#host = host;
    this.#retry = scheduler.deadline(() => this.keep(this.#wanted));
    this.#recheck = scheduler.deadline(() => this.#acceptWaiting());
  }

  /** Ports open once there is a link. They outlast it, as they are bound to no address. */
  keep(wanted: readonly number[]): void {
    this.#wanted = wanted;
    for (const [port, { listener }] of this.#open) {
      if (wanted.includes(port)) continue;
      listener.close();
      this.#open.delete(port);
    }
    for (const port of wanted) if (!this.#open.has(port) && this.#context.link.address) this.#listen(port);
  }

  #listen(port: number): void {
    const { platform, unit } = this.#context;
    const onReadable = (count: number): void => {
      entry.waiting = count;
      unit.scheduler.guard(() => this.#acceptWaiting());
    };
    let entry: { listener: Listener; waiting: number };
    try {
      entry = { listener: new platform.Listener({ port, onReadable }), waiting: 0 };
      this.#open.set(port, entry);
    } catch (error) {
      unit.scheduler.record(`cannot listen on port ${port}: ${(error as Error).message}`);
      this.#retry.after(RETRY_MS);
    }
  }

  #acceptWaiting(): void {
    const { platform, unit } = this.#context;
    for (const [port, entry] of this.#open) {
      while (entry.waiting > MOST_WAITING || (entry.waiting && !this.#host.isBusy(port))) {
        entry.waiting--;
        this.#host.accept(port, new Socket(platform, unit.scheduler, { from: entry.listener }));
      }
      if (entry.waiting) this.#recheck.within(WAITING_CHECK_MS);
    }
  }
}
