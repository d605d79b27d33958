import type { Platform } from "../../platform.js";
import type { Stream } from "../../ports/stream.js";

// MQTT 3.1.1, at QoS 0. These are the first bytes of its packets.
const CONNECT = 0x10;
export const CONNACK = 0x20;
export const PUBLISH = 0x30;
const SUBSCRIBE = 0x82;
export const SUBACK = 0x90;
const PINGREQ = 0xc0;
export const TYPE_BITS = 0xf0;
export const RETAIN = 0x01;

const PROTOCOL_LEVEL = 4;
const CLEAN_SESSION_AND_RETAINED_WILL = 0x26;
const USER_AND_PASSWORD = 0xc0;
const MORE_LENGTH = 0x80;
const MOST_LENGTH_BYTES = 4;
/** A longer packet from the broker is passed over. */
export const MAX_PACKET_BYTES = 256;
const SKIPPED_A_TURN = 512;

type Encoder = Pick<Platform, "encode">;
type Part = ArrayLike<number>;

export interface Login {
  readonly user: string;
  readonly password: string;
}

export interface Message {
  readonly topic: string;
  readonly payload: string;
  readonly retain: boolean;
}

function utf8(encoder: Encoder, text: string): Uint8Array {
  return new Uint8Array(encoder.encode(text));
}

function counted(encoder: Encoder, text: string): Part[] {
  const bytes = utf8(encoder, text);
  return [[bytes.length >> 8, bytes.length], bytes];
}

function packet(first: number, parts: readonly Part[]): Uint8Array {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const head = [first];
  let rest = length;
  for (; rest >= MORE_LENGTH; rest >>= 7) head.push(rest | MORE_LENGTH);
  let at = head.push(rest);
  const bytes = new Uint8Array(at + length);
  bytes.set(head);
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function connectPacket(
  encoder: Encoder,
  id: string,
  keepAliveSeconds: number,
  will: Message,
  login: Login | undefined,
): Uint8Array {
  const flags = CLEAN_SESSION_AND_RETAINED_WILL | (login ? USER_AND_PASSWORD : 0);
  const texts = [id, will.topic, will.payload, ...(login ? [login.user, login.password] : [])];
  return packet(CONNECT, [
    ...counted(encoder, "MQTT"),
    [PROTOCOL_LEVEL, flags, keepAliveSeconds >> 8, keepAliveSeconds],
    ...texts.flatMap((text) => counted(encoder, text)),
  ]);
}

export function subscribePacket(encoder: Encoder, filters: readonly string[]): Uint8Array {
  return packet(SUBSCRIBE, [[0, 1], ...filters.flatMap((filter) => [...counted(encoder, filter), [0]])]);
}

export function publishPacket(encoder: Encoder, { topic, payload, retain }: Message): Uint8Array {
  return packet(PUBLISH | (retain ? RETAIN : 0), [...counted(encoder, topic), utf8(encoder, payload)]);
}

export function pingPacket(): Uint8Array {
  return packet(PINGREQ, []);
}

export interface Packet {
  readonly first: number;
  readonly body: Uint8Array;
}

/** Takes packets from a stream, however they are cut. */
export class PacketReader {
  #first: number | undefined;
  #lengthBytes = 0;
  #lengthKnown = false;
  #missing = 0;
  #body: Uint8Array | undefined;

  /** "more" asks to be called again, and undefined waits for bytes. After "broken" the stream is of no use. */
  read(stream: Pick<Stream, "read">): Packet | "more" | "broken" | undefined {
    while (!this.#lengthKnown) {
      const byte = stream.read(1)?.[0];
      if (byte === undefined) return undefined;
      if (this.#first === undefined) this.#first = byte;
      else if (!this.#takeLength(byte)) return "broken";
    }
    const body = this.#body;
    if (this.#missing) {
      const bytes = stream.read(Math.min(this.#missing, SKIPPED_A_TURN));
      if (!bytes) return undefined;
      body?.set(bytes, body.length - this.#missing);
      this.#missing -= bytes.length;
      if (this.#missing) return "more";
    }
    const first = this.#first as number;
    this.#first = this.#body = undefined;
    this.#lengthBytes = 0;
    this.#lengthKnown = false;
    return body ? { first, body } : "more";
  }

  #takeLength(byte: number): boolean {
    this.#missing += (byte & ~MORE_LENGTH) << (7 * this.#lengthBytes++);
    if (byte & MORE_LENGTH) return this.#lengthBytes < MOST_LENGTH_BYTES;
    this.#lengthKnown = true;
    if (this.#missing <= MAX_PACKET_BYTES) this.#body = new Uint8Array(this.#missing);
    return true;
  }
}
