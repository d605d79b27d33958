import type { Ethernet, NetworkPlatform } from "../network-platform.js";
import type { Scheduler } from "../scheduler.js";
import type { Config } from "./config.js";
import { CHECK_WHEN_DOWN_MS, Link, LINKED } from "./link.js";

/** Negotiation and DHCP take a few seconds, which is no fault. */
const PATIENCE_MS = 8000;

/** The driver follows the cable and repeats DHCP by itself, so this only watches. */
export class EthernetLink extends Link {
  readonly #Ethernet: NonNullable<NetworkPlatform["Ethernet"]>;
  #adapter: Ethernet | undefined;
  #patientUntil = 0;

  constructor(
    Ethernet: NonNullable<NetworkPlatform["Ethernet"]>,
    scheduler: Scheduler,
    config: Config,
    onChange: () => void,
  ) {
    super(scheduler, config, onChange);
    this.#Ethernet = Ethernet;
  }

  protected begin(): void {
    this.#adapter ??= new this.#Ethernet({ onChanged: () => this.interfaceChanged(() => this.proceed()) });
    try {
      this.configure(this.#adapter);
    } catch {
      // This is the SDK's only sign that no PHY answered.
      return this.become("no-chip");
    }
    this.#bePatient();
    this.proceed();
  }

  protected proceed(): void {
    const adapter = this.#adapter;
    if (!adapter || this.findAddress(adapter)) return;
    const linked = adapter.connection >= LINKED;
    if (linked && this.state === "no-cable") this.#bePatient();
    const patient = this.state === "connecting" && this.scheduler.now() < this.#patientUntil;
    if (!patient) this.become(linked ? "no-address" : "no-cable");
    this.timer.after(linked || patient ? CHECK_WHEN_DOWN_MS : Infinity);
  }

  #bePatient(): void {
    this.#patientUntil = this.scheduler.now() + PATIENCE_MS;
    this.become("connecting");
  }
}
