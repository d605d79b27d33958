import type { NetworkPlatform } from "../../app/network-platform.js";
import type { Machine } from "../esp32/machine.js";
import { MS, type World } from "../esp32/world.js";
import {
  SimulatedEthernet,
  SimulatedWiFi,
  type Interface,
  type LinkCondition,
  type Surroundings,
} from "./interfaces.js";
import { Broker } from "./broker.js";
import { sha256 } from "./sha256.js";
import { tcpClasses, udpClass, type Datagram, type Stack } from "./sockets.js";
import { LATENCY_US, Wire, type Peer } from "./wire.js";

/** From the block that is kept for documentation, and leads nowhere. */
export const UNIT_ADDRESS = "192.0.2.10";
export const PEER_ADDRESS = "192.0.2.20";
export const SERVER_ADDRESS = "192.0.2.2";

/** lwIP's limit, as the build sets it. */
const MOST_CONNECTIONS = 24;
const LOOKUP_US = 2 * MS;

export type BrokerCondition = "up" | "down" | "silent";

/** Takes a connection that the unit makes. It calls `accept`, then or later, or resets the peer. */
export type Server = (peer: Peer, to: { address: string; port: number }, accept: () => void) => void;

/** The network that the unit is on, and all who are on it. It outlasts the unit's restarts. */
export class Lan implements Stack, Surroundings {
  readonly world: World;
  readonly listeners = new Map<number, (wire: Wire) => boolean>();
  readonly receivers = new Map<number, (datagram: Datagram) => void>();
  /** The peers of a script, by name. */
  readonly peers = new Map<string, Peer>();
  /** What DNS knows. */
  readonly names = new Map([["broker", SERVER_ADDRESS]]);
  link: LinkCondition = "up";
  accessPoint: Surroundings["accessPoint"];
  lease = UNIT_ADDRESS;
  mac = [0x02, 0x00, 0x00, 0x5a, 0x17, 0xc3];
  readonly broker: Broker;
  server: Server = (peer, _, accept) => {
    accept();
    this.broker.accept(peer);
  };
  /** Called when `openPorts` may have changed. */
  onPorts: (() => void) | undefined;
  readonly #kind: "wifi" | "ethernet";
  /** Each with whether the unit made it. */
  readonly #wires = new Map<Wire, boolean>();
  #brokerCondition: BrokerCondition = "up";
  #interface: Interface | undefined;
  #address: string | undefined;

  constructor(world: World, kind: "wifi" | "ethernet") {
    this.world = world;
    this.#kind = kind;
    this.broker = new Broker(world);
  }

  get started(): boolean {
    return this.#interface !== undefined;
  }

  get address(): string | undefined {
    return this.#address;
  }

  /** The name that the unit gives to DHCP. */
  get hostname(): string | undefined {
    return this.#interface?.hostname;
  }

  /** The TCP ports that can be reached now. */
  get openPorts(): number[] {
    return this.#address ? [...this.listeners.keys()] : [];
  }

  /** Sockets that the firmware has not closed. */
  get connectionCount(): number {
    return this.#wires.size;
  }

  boot(machine: Machine): NetworkPlatform {
    const { world } = this;
    const Class = this.#kind === "wifi" ? SimulatedWiFi : SimulatedEthernet;
    const open = (options: { onChanged(): void }): Interface =>
      (this.#interface = new Class(machine, this, options));
    return {
      [this.#kind === "wifi" ? "WiFi" : "Ethernet"]: function (options: { onChanged(): void }) {
        return open(options);
      },
      ...tcpClasses(machine, this),
      UDP: udpClass(machine, this),
      resolve: (host, done) => {
        const known = this.#address && this.names.get(host.toLowerCase());
        world.after(LOOKUP_US, () => machine.post(() => done(/^\d+(\.\d+){3}$/.test(host) ? host : known)));
      },
      mac: () => Uint8Array.from(this.mac).buffer,
      random: (count) => Uint8Array.from({ length: count }, () => this.random() * 256).buffer,
      sha256,
    };
  }

  random = (): number => this.world.random();

  /** The ESP32 has stopped. */
  halt(): void {
    this.#interface = undefined;
    this.listeners.clear();
    this.receivers.clear();
    this.setAddress(undefined);
    this.#wires.clear();
  }

  /** Call after changing `link`, `accessPoint` or `lease`. */
  review(): void {
    this.#interface?.review();
  }

  /** Stands for every server that the unit connects to. A silent one neither answers nor closes. */
  setBroker(condition: BrokerCondition): void {
    this.#brokerCondition = condition;
    if (condition === "down") this.broker.forget();
    for (const [wire, outbound] of this.#wires) {
      if (!outbound || condition === "up") continue;
      const { onClose } = wire;
      if (condition === "down") wire.reset();
      else wire.vanish();
      wire.onClose = undefined;
      onClose?.("reset");
    }
  }

  /** Undefined if nothing listens there. */
  connect(port: number, from = PEER_ADDRESS): Peer | undefined {
    const accept = this.#address && this.#wires.size < MOST_CONNECTIONS && this.listeners.get(port);
    if (!accept) return undefined;
    const wire = this.#wire(from, false);
    if (accept(wire)) return wire;
    this.#wires.delete(wire);
    return undefined;
  }

  /** A datagram for one of the unit's UDP ports. */
  deliver(port: number, datagram: Datagram): void {
    if (this.#address) this.receivers.get(port)?.(datagram);
  }

  dial(address: string, port: number, connected: () => void): Wire {
    if (this.#wires.size === MOST_CONNECTIONS) throw new RangeError("no socket");
    const wire = this.#wire(address, true);
    this.world.after(LATENCY_US, () => {
      if (!this.#wires.has(wire)) return;
      if (!this.#address || this.#brokerCondition === "silent") wire.vanish();
      else if (this.#brokerCondition === "down") wire.reset();
      else this.server(wire, { address, port }, connected);
    });
    return wire;
  }

  transmit({ address, port, bytes }: Datagram): void {
    if (!this.#address) throw new Error("UDP send failed");
    this.world.emit({ type: "udp", address, port, bytes: [...bytes] });
  }

  listenersChanged(): void {
    this.onPorts?.();
  }

  setAddress(address: string | undefined): void {
    if (address === this.#address) return;
    this.#address = address;
    for (const wire of this.#wires.keys()) wire.cut("reset");
    this.world.emit({ type: "link", address: address ?? null });
    this.onPorts?.();
  }

  #wire(address: string, outbound: boolean): Wire {
    const wire: Wire = new Wire(this.world, address, () => this.#wires.delete(wire));
    this.#wires.set(wire, outbound);
    return wire;
  }
}
