import type { NetworkPlatform, WiFi } from "../network-platform.js";
import type { Scheduler } from "../scheduler.js";
import type { Config } from "./config.js";
import { CHECK_WHEN_DOWN_MS, Link, LINKED, type LinkState } from "./link.js";

const IDLE = 200;
const JOIN_MS = 30_000;
const SCAN_MS = 10_000;
/** The driver's word that it has left comes late, and must not be taken for the failure of the next try. */
const LEAVE_MS = 300;
const FIRST_REST_MS = 1000;
const LONGEST_REST_MS = 30_000;

/** Joins, and after any failure joins again, with rests that double. */
export class WiFiLink extends Link {
  readonly #WiFi: NonNullable<NetworkPlatform["WiFi"]>;
  /** The radio stays off until there is a network to join. */
  #radio: WiFi | undefined;
  #phase: "resting" | "joining" | "scanning" = "resting";
  #giveUpAt = 0;
  #restMs = FIRST_REST_MS;

  constructor(
    WiFi: NonNullable<NetworkPlatform["WiFi"]>,
    scheduler: Scheduler,
    config: Config,
    onChange: () => void,
  ) {
    super(scheduler, config, onChange);
    this.#WiFi = WiFi;
    if (!config.wifi) this.state = "off";
  }

  override get strength(): number | undefined {
    return this.address ? this.#radio?.RSSI : undefined;
  }

  protected begin(): void {
    const { wifi } = this.config;
    this.#phase = "resting";
    this.#restMs = FIRST_REST_MS;
    this.#radio?.disconnect();
    if (wifi) this.timer.after(this.#radio ? LEAVE_MS : 0);
    this.become(wifi ? "connecting" : "off");
  }

  protected proceed(): void {
    if (this.#phase === "resting") this.#join();
    else if (this.#phase === "joining") this.#check();
    else this.#rest("not-found");
  }

  #join(): void {
    const { wifi } = this.config;
    if (!wifi) return;
    const radio = (this.#radio ??= new this.#WiFi({
      onChanged: () => this.interfaceChanged(() => this.#check()),
    }));
    try {
      this.configure(radio);
      radio.connect(wifi.password ? { SSID: wifi.name, password: wifi.password } : { SSID: wifi.name });
    } catch {
      // The driver is still busy with a scan.
      return this.#rest(this.state);
    }
    this.#phase = "joining";
    this.#giveUpAt = this.scheduler.now() + JOIN_MS;
    this.timer.after(CHECK_WHEN_DOWN_MS);
  }

  #check(): void {
    const radio = this.#radio;
    if (!radio || this.#phase !== "joining") return;
    if (this.findAddress(radio)) return void (this.#restMs = FIRST_REST_MS);
    const { connection } = radio;
    const wasUp = this.state === "up";
    if (connection === IDLE) return wasUp ? this.#rest("lost") : this.#findCause(radio);
    if (!wasUp && this.scheduler.now() < this.#giveUpAt) return this.timer.after(CHECK_WHEN_DOWN_MS);
    radio.disconnect();
    this.#rest(connection >= LINKED ? "no-address" : "refused");
  }

  /** The SDK gives no reason for a failure. A network that can be seen has most likely refused the password. */
  #findCause(radio: WiFi): void {
    let seen = false;
    this.#phase = "scanning";
    this.timer.after(SCAN_MS);
    try {
      radio.scan({
        onFound: ({ SSID }) => void (seen ||= SSID === this.config.wifi?.name),
        onComplete: () =>
          this.interfaceChanged(
            () => this.#phase === "scanning" && this.#rest(seen ? "refused" : "not-found"),
          ),
      });
    } catch {
      this.#rest("not-found");
    }
  }

  #rest(state: LinkState): void {
    this.#phase = "resting";
    this.timer.after(this.#restMs);
    this.#restMs = Math.min(2 * this.#restMs, LONGEST_REST_MS);
    this.become(state);
  }
}
