import type { Ethernet, FixedAddress, WiFi } from "../../app/network-platform.js";
import { utf8 } from "../esp32/bytes.js";
import type { Machine } from "../esp32/machine.js";
import { MS } from "../esp32/world.js";

/** Far shorter than in life, so that scripts stay short. */
const JOIN_US = 10 * MS;
const DHCP_US = 5 * MS;
const SCAN_US = 10 * MS;
const LINK_LOCAL = "fe80::1";

export type LinkCondition = "up" | "down" | "no-dhcp";

/** What lies beyond the antenna or the socket. */
export interface Surroundings {
  readonly link: LinkCondition;
  /** Without one, any name and password join. */
  readonly accessPoint: { readonly name: string; readonly password: string } | undefined;
  /** What DHCP gives. */
  readonly lease: string;
  setAddress(address: string | undefined): void;
}

interface Options {
  onChanged(): void;
}

export abstract class Interface implements Ethernet {
  hostname = "espressif";
  protected readonly machine: Machine;
  protected readonly surroundings: Surroundings;
  protected linked = false;
  readonly #options: Options;
  #fixed: string | undefined;
  #address: string | undefined;

  constructor(machine: Machine, surroundings: Surroundings, options: Options) {
    this.machine = machine;
    this.surroundings = surroundings;
    this.#options = options;
  }

  get connection(): number {
    return !this.linked ? 200 : this.#address ? 500 : 400;
  }

  get address(): string | undefined {
    return this.#address ?? this.#fixed ?? (this.linked ? LINK_LOCAL : undefined);
  }

  configure(options: { hostname?: string; static?: FixedAddress | false }): void {
    this.hostname = options.hostname ?? this.hostname;
    if (options.static === undefined) return;
    this.#fixed = options.static ? options.static.address : undefined;
    this.setLinked(this.linked);
  }

  /** Takes up a change in the surroundings. A new lease raises no event. */
  review(): void {
    if (!this.linked) return;
    const given = this.#fixed ?? (this.surroundings.link === "up" ? this.surroundings.lease : this.#address);
    if (given && !this.#address) this.notify();
    this.surroundings.setAddress((this.#address = given));
  }

  protected setLinked(linked: boolean): void {
    this.linked = linked;
    this.surroundings.setAddress((this.#address = undefined));
    if (linked) this.later(DHCP_US, () => this.review());
  }

  protected notify(): void {
    this.machine.post(() => this.#options.onChanged());
  }

  /** Nothing comes of it after a restart. */
  protected later(delay: number, action: () => void): void {
    this.machine.world.after(delay, () => this.machine.post(action));
  }
}

/** The driver follows the cable, and asks DHCP for an address, by itself. */
export class SimulatedEthernet extends Interface {
  constructor(machine: Machine, surroundings: Surroundings, options: Options) {
    super(machine, surroundings, options);
    this.later(JOIN_US, () => this.review());
  }

  override review(): void {
    if (this.linked === (this.surroundings.link !== "down")) return super.review();
    this.setLinked(!this.linked);
    this.notify();
  }
}

export class SimulatedWiFi extends Interface implements WiFi {
  #wanted: { SSID: string; password?: string } | undefined;
  #lastName = "";
  #scanning = false;

  override get connection(): number {
    return this.#wanted && !this.linked ? 300 : super.connection;
  }

  get RSSI(): number | undefined {
    return this.linked ? -55 : undefined;
  }

  connect(options: { SSID: string; password?: string }): void {
    if (this.connection === 300) throw new Error("already connecting");
    if (options.SSID === undefined) throw new Error("SSID required");
    if (utf8(options.SSID).length > 32 || utf8(options.password ?? "").length > 64)
      throw new RangeError("cannot buffer string");
    if (this.#scanning || this.linked) throw new Error("connect failed");
    const wanted = (this.#wanted = { ...options });
    this.#lastName = options.SSID;
    this.later(JOIN_US, () => {
      if (this.#wanted !== wanted) return;
      if (this.#admitted()) this.setLinked(true);
      else this.#wanted = undefined;
      this.notify();
    });
  }

  disconnect(): void {
    this.#wanted = undefined;
    this.setLinked(false);
  }

  scan(options: { onFound(found: { SSID: string }): void; onComplete(): void }): void {
    if (this.#scanning) throw new Error("already scanning");
    if (this.connection === 300) throw new Error("scan failed");
    this.#scanning = true;
    this.later(SCAN_US, () => {
      this.#scanning = false;
      const { link, accessPoint } = this.surroundings;
      if (link !== "down") options.onFound({ SSID: accessPoint?.name ?? this.#lastName });
      options.onComplete();
    });
  }

  override review(): void {
    if (!this.linked || this.#admitted()) return super.review();
    this.disconnect();
    this.notify();
  }

  #admitted(): boolean {
    const { link, accessPoint } = this.surroundings;
    if (link === "down") return false;
    const { SSID, password = "" } = this.#wanted ?? {};
    return !accessPoint || (accessPoint.name === SSID && accessPoint.password === password);
  }
}
