import { freeze } from "../../drivers/freeze.js";
import { Topic, type Origin } from "../events.js";
import type { NetworkPlatform } from "../network-platform.js";
import type { Connections } from "../ports/connections.js";
import type { Unit } from "../unit.js";
import { Clients } from "./clients.js";
import { Config, HTTP_PORT } from "./config.js";
import type { NetworkContext } from "./context.js";
import { ControlSession } from "./control-session.js";
import { EthernetLink } from "./ethernet-link.js";
import { Floor } from "./floor.js";
import { Gate } from "./gate.js";
import { HttpServer } from "./http/server.js";
import type { Link, LinkState } from "./link.js";
import { Listeners, type Host } from "./listeners.js";
import { LocalName } from "./local-name.js";
import { MqttService } from "./mqtt/service.js";
import { Password } from "./password.js";
import type { Socket } from "./socket.js";
import { WiFiLink } from "./wifi-link.js";

export const MOST_SESSIONS = 12;

const BRIEFS: Readonly<Record<Exclude<LinkState, "up">, string>> = freeze({
  off: "Wi-Fi not set",
  connecting: "Connecting",
  lost: "Wi-Fi lost",
  "not-found": "Wi-Fi not found",
  refused: "Wi-Fi password?",
  "no-address": "No address",
  "no-cable": "No cable",
  "no-chip": "No Ethernet chip",
});

/** The link and the services on it, kept in step with the settings. */
export class Network implements NetworkContext, Host {
  readonly unit: Unit;
  readonly platform: NetworkPlatform;
  readonly connections: Connections;
  readonly config: Config;
  readonly password: Password;
  readonly gate: Gate;
  readonly floor: Floor;
  readonly link: Link;
  readonly sessions: Clients<ControlSession>;
  readonly http: HttpServer;
  readonly localName: LocalName;
  readonly mqtt: MqttService;
  readonly #listeners: Listeners;
  #passwordGeneration: number;

  constructor(unit: Unit, platform: NetworkPlatform, connections: Connections) {
    const { scheduler, events } = unit;
    this.unit = unit;
    this.platform = platform;
    this.connections = connections;
    this.config = new Config(unit, platform);
    this.password = new Password(unit, platform);
    this.#passwordGeneration = this.password.generation;
    this.gate = new Gate(connections, this.password);
    this.floor = new Floor(scheduler);
    this.link = this.#createLink();
    this.sessions = new Clients(scheduler, MOST_SESSIONS);
    this.http = new HttpServer(this);
    this.localName = new LocalName(this);
    this.mqtt = new MqttService(this);
    this.#listeners = new Listeners(this, this);
    events.listen((event) => {
      this.http.hear(event);
      if (event.topic === Topic.Reset) this.#reload();
    });
    this.link.restart();
  }

  get address(): string | undefined {
    return this.link.address;
  }

  /** For the display. */
  get brief(): string {
    const { state, address = "" } = this.link;
    return state === "up" ? address : BRIEFS[state];
  }

  /** Call after any change of the settings. A session of `origin` outlasts its own change of the password. */
  followSettings(origin?: Origin): void {
    const { config, password, link } = this;
    const newPassword = password.generation !== this.#passwordGeneration;
    this.#passwordGeneration = password.generation;
    const ports = config.listeners.filter(({ login }) => !login || password.isSet).map(({ port }) => port);
    for (const session of this.sessions.open) {
      const { port, protocol, login } = session.listening;
      const wanted = ports.includes(port) ? config.listening(port) : undefined;
      const welcome = wanted?.protocol === protocol && wanted.login === login;
      if (origin !== undefined && session.connection === origin) session.setWelcome(welcome);
      else if (!welcome || (login && newPassword)) session.close();
    }
    // The idle time may be shorter.
    this.sessions.review();
    if (password.isSet) ports.push(HTTP_PORT);
    this.#listeners.keep(ports);
    this.localName.claim(config.name, ports.length ? link.address : undefined);
  }

  isBusy(port: number): boolean {
    return port === HTTP_PORT && this.http.clients.full;
  }

  accept(port: number, socket: Socket): void {
    if (port === HTTP_PORT) return this.http.accept(socket);
    const listening = this.config.listening(port);
    if (!listening || !this.sessions.makeRoom()) return socket.close();
    this.sessions.add(new ControlSession(this, this.sessions, socket, listening));
  }

  #createLink(): Link {
    const { WiFi, Ethernet } = this.platform;
    const onChange = (): void => this.#linkChanged();
    if (WiFi) return new WiFiLink(WiFi, this.unit.scheduler, this.config, onChange);
    if (Ethernet) return new EthernetLink(Ethernet, this.unit.scheduler, this.config, onChange);
    throw new Error("the machine has neither Wi-Fi nor Ethernet");
  }

  #linkChanged(): void {
    this.sessions.closeAll();
    this.http.clients.closeAll();
    this.unit.events.notify(Topic.Network);
    this.followSettings();
  }

  #reload(): void {
    const { config } = this;
    const { wifi, address } = config;
    config.load();
    this.password.load();
    if (wifi?.name !== config.wifi?.name || address.length !== config.address.length) this.link.restart();
    this.followSettings();
  }
}
