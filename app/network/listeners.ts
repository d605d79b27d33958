import type { Deadline } from "../deadline.js";
import type { Listener } from "../network-platform.js";
import type { NetworkContext } from "./context.js";
import { Socket } from "./socket.js";

const RETRY_MS = 5000;

/** Keeps the wanted TCP ports open, and no others. */
export class Listeners {
  readonly #context: NetworkContext;
  readonly #accept: (port: number, socket: Socket) => void;
  readonly #open = new Map<number, Listener>();
  readonly #retry: Deadline;
  #wanted: readonly number[] = [];

  constructor(context: NetworkContext, accept: (port: number, socket: Socket) => void) {
    this.#context = context;
    this.#accept = accept;
    this.#retry = context.unit.scheduler.deadline(() => this.keep(this.#wanted));
  }

  /** Ports open once there is a link. They outlast it, as they are bound to no address. */
  keep(wanted: readonly number[]): void {
    const { platform, link, unit } = this.#context;
    this.#wanted = wanted;
    for (const [port, listener] of this.#open) {
      if (wanted.includes(port)) continue;
      listener.close();
      this.#open.delete(port);
    }
    for (const port of wanted) {
      if (this.#open.has(port) || !link.address) continue;
      try {
        const onReadable = (count: number): void => unit.scheduler.guard(() => this.#acceptAll(port, count));
        this.#open.set(port, new platform.Listener({ port, onReadable }));
      } catch (error) {
        unit.scheduler.record(`cannot listen on port ${port}: ${(error as Error).message}`);
        this.#retry.after(RETRY_MS);
      }
    }
  }

  #acceptAll(port: number, count: number): void {
    const { platform, unit } = this.#context;
    const from = this.#open.get(port);
    for (let left = count; from && left; left--)
      this.#accept(port, new Socket(platform, unit.scheduler, { from }));
  }
}
