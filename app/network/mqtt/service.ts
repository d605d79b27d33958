import type { Deadline } from "../../deadline.js";
import { Topic, type Applied, type Notice } from "../../events.js";
import type { Refusal } from "../../refusal.js";
import type { NetworkContext } from "../context.js";
import { readFields, saveFields } from "../records.js";
import { Bridge } from "./bridge.js";
import { Client, type Broker, type ClientOwner, type Trouble } from "./client.js";

export type MqttState = "off" | "no-network" | "connecting" | "connected" | Trouble;

/** The index of a `Topic.Network` event that is about the broker. */
export const ABOUT_MQTT = 1;
const KEY = "net.mqtt";
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 16_000;
/** A connection that lasts this long starts the back-off anew. */
const STEADY_MS = 10_000;

/** Keeps the unit connected to its broker, if it has one. */
export class MqttService implements ClientOwner {
  broker: Broker | undefined;
  state: MqttState = "off";
  readonly #context: NetworkContext;
  readonly #retry: Deadline;
  #bridge: Bridge | undefined;
  #client: Client | undefined;
  /** The unit's own, as it was when the client was last started. */
  #address: string | undefined;
  #retryMs = FIRST_RETRY_MS;
  #connectedAt = Infinity;

  constructor(context: NetworkContext) {
    this.#context = context;
    this.#retry = context.unit.scheduler.deadline(() => this.#connect());
    context.connections.add(this);
    this.#load();
  }

  /** It is in flash when this returns, or refused. */
  setBroker(broker: Broker | undefined): Refusal | undefined {
    const login = broker?.login ? [broker.login.user, broker.login.password] : [];
    const refusal = saveFields(
      this.#context.unit,
      KEY,
      broker ? [broker.host, String(broker.port), ...login] : [],
    );
    if (!refusal) this.#load();
    return refusal;
  }

  hear(event: Applied | Notice): void {
    if (event.topic === Topic.Reset) this.#load();
    else if (event.topic === Topic.Network && this.#context.link.address !== this.#address) this.#restart();
    this.#bridge?.hear(event);
    if (this.#client?.connected) this.wake();
  }

  wake(): void {
    this.#context.connections.wake(this);
  }

  turn(): boolean {
    return this.#client?.turn() ?? false;
  }

  connected(): void {
    this.#connectedAt = this.#context.unit.scheduler.now();
    this.#bridge?.announce();
    this.#become("connected");
  }

  failed(trouble: Trouble): void {
    if (this.#context.unit.scheduler.now() - this.#connectedAt >= STEADY_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#client = undefined;
    this.#connectedAt = Infinity;
    this.#retry.after(this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    this.#become(trouble);
  }

  #load(): void {
    const [host, port, user, password] = readFields(this.#context.unit, KEY);
    this.broker = host
      ? { host, port: Number(port), login: user ? { user, password } : undefined }
      : undefined;
    this.#restart();
  }

  #restart(): void {
    this.#client?.close();
    this.#client = undefined;
    this.#retryMs = FIRST_RETRY_MS;
    this.#address = this.#context.link.address;
    this.state = !this.broker ? "off" : this.#address ? "connecting" : "no-network";
    this.#retry.after(this.state === "connecting" ? 0 : Infinity);
    if (!this.broker) this.#bridge = undefined;
  }

  #connect(): void {
    if (!this.broker) return;
    this.#bridge ??= new Bridge(this.#context);
    this.#client = new Client(this.#context, this.broker, this.#bridge, this);
  }

  #become(state: MqttState): void {
    if (state === this.state) return;
    this.state = state;
    this.#context.unit.events.notify(Topic.Network, ABOUT_MQTT);
  }
}
