import type { Deadline } from "../deadline.js";
import type { Ethernet } from "../network-platform.js";
import type { Scheduler } from "../scheduler.js";
import { parseAddress } from "./address.js";
import type { Config } from "./config.js";

export type LinkState =
  "off" | "connecting" | "up" | "lost" | "not-found" | "refused" | "no-address" | "no-cable" | "no-chip";

/** The interface's `connection` from which it has a link. */
export const LINKED = 400;
/** The SDK tells nothing of a lease that is lost or changed, nor of an address that comes without IPv6. */
export const CHECK_WHEN_UP_MS = 30_000;
export const CHECK_WHEN_DOWN_MS = 1000;
/** Time for the reply to the command that takes the link down. */
const FAREWELL_MS = 200;

/** Keeps the unit on the network, and knows its address or what is wrong. */
export abstract class Link {
  state: LinkState = "connecting";
  /** Only while it is up. */
  address: string | undefined;
  protected readonly scheduler: Scheduler;
  protected readonly config: Config;
  protected readonly timer: Deadline;
  readonly #onChange: () => void;
  #restarting = false;

  constructor(scheduler: Scheduler, config: Config, onChange: () => void) {
    this.scheduler = scheduler;
    this.config = config;
    this.#onChange = onChange;
    this.timer = scheduler.deadline(() => {
      const restarting = this.#restarting;
      this.#restarting = false;
      if (restarting) this.begin();
      else this.proceed();
    });
  }

  /** In dBm, where there is a radio. */
  get strength(): number | undefined {
    return undefined;
  }

  /** Starts afresh from the settings, though never in this callback. */
  restart(): void {
    this.#restarting = true;
    this.timer.after(this.address ? FAREWELL_MS : 0);
  }

  protected abstract begin(): void;
  /** The timer is due. */
  protected abstract proceed(): void;

  protected interfaceChanged(action: () => void): void {
    if (!this.#restarting) this.scheduler.guard(action);
  }

  protected configure(adapter: Ethernet): void {
    adapter.configure({ hostname: this.config.name, static: this.config.fixedAddress ?? false });
  }

  /** Takes up the interface's address, if it has one. */
  protected findAddress(adapter: Ethernet): boolean {
    const address = adapter.connection >= LINKED ? adapter.address : undefined;
    if (!address || !parseAddress(address)) return false;
    this.timer.after(CHECK_WHEN_UP_MS);
    this.become("up", address);
    return true;
  }

  protected become(state: LinkState, address?: string): void {
    if (state === this.state && address === this.address) return;
    this.state = state;
    this.address = address;
    this.#onChange();
  }
}
