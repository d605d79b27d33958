import { fromBytes, utf8 } from "../esp32/bytes.js";
import type { World } from "../esp32/world.js";
import type { Peer } from "./wire.js";

const CONNECT = 1;
const PUBLISH = 3;
const SUBSCRIBE = 8;
const PINGREQ = 12;
const NOT_AUTHORIZED = 5;

/** Bytes are strings, with one character for each. */
function frame(first: number, body: string): string {
  const head = [first];
  for (let rest = body.length; head.length === 1 || rest; rest = Math.floor(rest / 128))
    head.push((rest % 128) + (rest >= 128 ? 128 : 0));
  return fromBytes(head) + body;
}

/** The first whole packet, and where it ends. */
function unframe(bytes: string): { body: string; end: number } | undefined {
  let length = 0;
  for (let at = 1; at < bytes.length; at++) {
    length += (bytes.charCodeAt(at) % 128) * 128 ** (at - 1);
    const end = at + 1 + length;
    if (bytes.charCodeAt(at) < 128)
      return end > bytes.length ? undefined : { body: bytes.slice(at + 1, end), end };
  }
  return undefined;
}

/** A string with its length before it, and what follows it. */
function field(bytes: string): [text: string, rest: string] {
  const end = 2 + 256 * bytes.charCodeAt(0) + bytes.charCodeAt(1);
  return [bytes.slice(2, end), bytes.slice(end)];
}

/** The strings that fill `bytes`, with `gap` bytes after each. */
function fields(bytes: string, gap = 0): string[] {
  const texts: string[] = [];
  while (bytes) {
    const [text, rest] = field(bytes);
    texts.push(text);
    bytes = rest.slice(gap);
  }
  return texts;
}

function matches(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  return wanted.length === levels.length && wanted.every((level, n) => level === "+" || level === levels[n]);
}

function decode(bytes: string): string {
  return decodeURIComponent(bytes.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
}

/** As much of an MQTT 3.1.1 broker as one client at QoS 0 needs. Unlike a library's, it runs in simulated time. */
export class Broker {
  readonly retained = new Map<string, string>();
  /** Without one, anybody may connect. */
  login: { user: string; password: string } | undefined;
  readonly #world: World;
  #peer: Peer | undefined;
  #filters: string[] = [];
  #will: [topic: string, payload: string] | undefined;

  constructor(world: World) {
    this.#world = world;
  }

  accept(peer: Peer): void {
    let pending = "";
    this.#drop();
    this.#peer = peer;
    peer.onClose = () => this.#peer === peer && this.#drop();
    peer.onData = (bytes) => {
      pending += bytes;
      for (
        let packet;
        this.#peer === peer && (packet = unframe(pending));
        pending = pending.slice(packet.end)
      )
        this.#take(peer, pending.charCodeAt(0), packet.body);
    };
  }

  /** From another client. */
  publish(topic: string, payload: string, retain = false): void {
    if (retain) this.retained.set(topic, payload);
    this.#deliver(topic, payload, false);
  }

  /** It keeps nothing over a restart. */
  forget(): void {
    this.#peer = this.#will = undefined;
    this.#filters = [];
    this.retained.clear();
  }

  #take(peer: Peer, first: number, body: string): void {
    const type = first >> 4;
    if (type === CONNECT) this.#greet(peer, body);
    else if (!this.#will) this.#world.violation("MQTT: a packet came before the connection was accepted");
    else if (type === PINGREQ) peer.send(frame(0xd0, ""));
    else if (type === SUBSCRIBE) {
      this.#filters = fields(body.slice(2), 1);
      peer.send(frame(0x90, body.slice(0, 2) + "\0".repeat(this.#filters.length)));
      for (const [topic, payload] of this.retained) this.#deliver(topic, payload, true);
    } else if (type === PUBLISH && !(first & 0b110)) {
      const [topic, payload] = field(body).map(decode);
      this.#record(topic, payload, (first & 1) === 1);
    } else this.#world.violation(`MQTT: a packet that starts with ${first} is not modelled`);
  }

  #greet(peer: Peer, body: string): void {
    const [protocol, rest] = field(body);
    const [, topic, payload, user, password] = fields(rest.slice(4)).map(decode);
    if (protocol !== "MQTT" || rest.charCodeAt(0) !== 4)
      this.#world.violation("MQTT: that is not version 3.1.1");
    const allowed = !this.login || (user === this.login.user && password === this.login.password);
    peer.send(frame(0x20, fromBytes([0, allowed ? 0 : NOT_AUTHORIZED])));
    if (allowed) this.#will = [topic, payload];
    else peer.end();
  }

  #drop(): void {
    const will = this.#will;
    this.#peer?.reset();
    this.#peer = this.#will = undefined;
    this.#filters = [];
    if (will) this.#record(...will, true);
  }

  #record(topic: string, payload: string, retain: boolean): void {
    if (/[#+\0]/.test(topic)) this.#world.violation(`MQTT: ${JSON.stringify(topic)} cannot be published to`);
    this.#world.emit({ type: "mqtt", topic, payload, retain });
    this.publish(topic, payload, retain);
  }

  #deliver(topic: string, payload: string, retained: boolean): void {
    if (!this.#filters.some((filter) => matches(filter, topic))) return;
    const name = utf8(topic);
    const body = fromBytes([name.length >> 8, name.length & 0xff]) + name + utf8(payload);
    this.#peer?.send(frame(retained ? 0x31 : 0x30, body));
  }
}
