import type { Deadline } from "../../deadline.js";
import { Outbox } from "../../ports/outbox.js";
import { decodePlainText } from "../../text.js";
import type { NetworkContext } from "../context.js";
import { Socket } from "../socket.js";
import {
  CONNACK,
  connectPacket,
  PacketReader,
  pingPacket,
  PUBLISH,
  publishPacket,
  RETAIN,
  SUBACK,
  subscribePacket,
  TYPE_BITS,
  type Login,
  type Message,
  type Packet,
} from "./packets.js";

export interface Broker {
  readonly host: string;
  readonly port: number;
  readonly login?: Login;
}

/** Why a client is not connected. */
export type Trouble = "unknown-host" | "unreachable" | "bad-login" | "refused" | "no-subscription" | "lost";

/** What a client carries. */
export interface Traffic {
  readonly id: string;
  readonly will: Message;
  readonly filters: readonly string[];
  /** The next thing to publish. "more" asks to be called again, and undefined waits for a `wake`. */
  next(): Message | "more" | undefined;
  receive(message: Message): void;
}

export interface ClientOwner {
  wake(): void;
  connected(): void;
  failed(trouble: Trouble): void;
}

const CONNECT_MS = 10_000;
/** A broker is pinged this often, and has as long to answer. */
const PING_MS = 20_000;
const KEEP_ALIVE_SECONDS = 45;
const BAD_PASSWORD = 4;
const NOT_AUTHORIZED = 5;
const SUBSCRIPTION_FAILED = 0x80;

/** One connection to a broker, from the look-up of its name until it fails or is closed. */
export class Client {
  connected = false;
  readonly #context: NetworkContext;
  readonly #traffic: Traffic;
  readonly #outbox: Outbox;
  readonly #reader = new PacketReader();
  readonly #watchdog: Deadline;
  #owner: ClientOwner | undefined;
  #socket: Socket | undefined;
  #awaited = true;

  constructor(context: NetworkContext, { host, port, login }: Broker, traffic: Traffic, owner: ClientOwner) {
    const { platform, scheduler } = context.unit;
    this.#context = context;
    this.#traffic = traffic;
    this.#owner = owner;
    this.#outbox = new Outbox(platform);
    this.#outbox.add(connectPacket(platform, traffic.id, KEEP_ALIVE_SECONDS, traffic.will, login));
    this.#watchdog = scheduler.deadline(() => this.#checkOnBroker());
    this.#watchdog.after(CONNECT_MS);
    context.platform.resolve(host, (address) => scheduler.guard(() => this.#dial(address, port)));
  }

  /** Without a DISCONNECT, so that the broker publishes the will. */
  close(): void {
    this.#owner = undefined;
    this.#watchdog.cancel();
    this.#socket?.close();
  }

  /** Reads one packet and publishes one, so that neither starves the other. Returns whether there may be more. */
  turn(): boolean {
    const socket = this.#socket;
    if (!socket) return false;
    const packet = this.#reader.read(socket);
    if (typeof packet === "object") this.#take(packet);
    if (packet === "broken" || socket.flooding || (!packet && (socket.ended || socket.failed)))
      this.#giveUp();
    if (!this.#owner) return false;
    const message = this.connected && !this.#outbox.length ? this.#traffic.next() : undefined;
    if (typeof message === "object") this.#outbox.add(publishPacket(this.#context.unit.platform, message));
    const waiting = this.#outbox.length;
    this.#outbox.flush(socket);
    return !!packet || !!message || this.#outbox.length < waiting;
  }

  #dial(address: string | undefined, port: number): void {
    if (!this.#owner) return;
    if (!address) return this.#fail("unknown-host");
    try {
      this.#socket = new Socket(this.#context.platform, this.#context.unit.scheduler, { address, port });
      this.#socket.owner = this.#owner;
    } catch {
      this.#fail("unreachable");
    }
  }

  #take({ first, body }: Packet): void {
    const type = first & TYPE_BITS;
    this.#awaited = false;
    if (!this.connected) this.#takeAnswer(type === CONNACK ? body[1] : undefined);
    else if (type === SUBACK && body.includes(SUBSCRIPTION_FAILED, 2)) this.#fail("no-subscription");
    else if (type === PUBLISH) {
      const topicEnd = 2 + ((body[0] << 8) | body[1]);
      const topic = decodePlainText(body.subarray(2, topicEnd));
      const payload = decodePlainText(body.subarray(topicEnd));
      if (topic && payload) this.#traffic.receive({ topic, payload, retain: (first & RETAIN) !== 0 });
    }
  }

  #takeAnswer(code: number | undefined): void {
    if (code !== 0)
      return this.#fail(code === BAD_PASSWORD || code === NOT_AUTHORIZED ? "bad-login" : "refused");
    this.connected = true;
    this.#outbox.add(subscribePacket(this.#context.unit.platform, this.#traffic.filters));
    this.#watchdog.after(PING_MS);
    this.#owner?.connected();
  }

  #checkOnBroker(): void {
    const stalled = (this.#socket?.stallsAt ?? Infinity) <= this.#context.unit.scheduler.now();
    if (this.#awaited || stalled) return this.#giveUp();
    this.#awaited = true;
    this.#outbox.add(pingPacket());
    this.#watchdog.after(PING_MS);
    this.#owner?.wake();
  }

  #giveUp(): void {
    this.#fail(this.connected ? "lost" : "unreachable");
  }

  #fail(trouble: Trouble): void {
    const owner = this.#owner;
    this.close();
    owner?.failed(trouble);
  }
}
