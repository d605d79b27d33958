import { MS, type World } from "../esp32/world.js";
import type { Closing } from "./happenings.js";

/** lwIP's receive window and send buffer, as the build sets them, and what follows from them. */
export const BUFFER_BYTES = 2872;
const SEGMENT_BYTES = 536;
const MOST_SEGMENTS = 3;
export const LATENCY_US = 100;

/** The far end of a connection. Bytes are strings, with one character for each. */
export interface Peer {
  onData?: (bytes: string) => void;
  onClose?: (how: Closing) => void;
  /** Bytes that the unit has had no room for yet. */
  readonly pending: number;
  send(bytes: string): void;
  /** While paused it takes nothing, and so acknowledges nothing. */
  pause(paused: boolean): void;
  /** Says that it will send no more. It still takes what the unit sends. */
  end(): void;
  reset(): void;
  /** Goes away without a word, as when its power is cut. */
  vanish(): void;
}

export type Signal = "readable" | "writable" | "end" | "error";

/** One TCP connection: its two windows, and the time that bytes take. */
export class Wire implements Peer {
  onData?: (bytes: string) => void;
  onClose?: (how: Closing) => void;
  readonly address: string;
  /** Has arrived, and the firmware has not read it. */
  inbox = "";
  /** lwIP has freed its record of the connection. */
  failed = false;
  keepAliveMs = 0;
  readonly #world: World;
  readonly #onGone: () => void;
  #signal: ((signal: Signal) => void) | undefined;
  #unsent = "";
  #ending = false;
  #ended = false;
  #carrying = false;
  /** Written by the firmware, and not acknowledged. The first `#flushed` have been let go. */
  #segments: string[] = [];
  #flushed = 0;
  #paused = false;
  #peerGone = false;
  #unitClosed = false;

  constructor(world: World, address: string, onGone: () => void) {
    this.#world = world;
    this.address = address;
    this.#onGone = onGone;
  }

  get pending(): number {
    return this.#unsent.length;
  }

  get room(): number {
    return this.#segments.length < MOST_SEGMENTS ? this.space : 0;
  }

  get space(): number {
    return this.#segments.reduce((room, segment) => room - segment.length, BUFFER_BYTES);
  }

  send(bytes: string): void {
    if (this.#peerGone || this.#ending) return;
    this.#unsent += bytes;
    this.#carry();
  }

  pause(paused: boolean): void {
    this.#paused = paused;
    this.#carry();
  }

  end(): void {
    this.#ending = true;
    this.#carry();
  }

  reset(): void {
    if (this.#peerGone) return;
    this.#peerGone = true;
    this.#failAfter(LATENCY_US);
  }

  vanish(): void {
    this.#peerGone = true;
    if (this.keepAliveMs) this.#failAfter(2 * this.keepAliveMs * MS);
  }

  /** Ends it for the peer. The firmware is told nothing. */
  cut(how: Closing): void {
    if (this.#peerGone) return;
    this.#peerGone = true;
    this.onClose?.(how);
  }

  attach(signal: (signal: Signal) => void): void {
    this.#signal = signal;
    if (this.inbox) signal("readable");
    if (this.#ended) signal("end");
    if (this.failed) signal("error");
  }

  take(count: number): string {
    const bytes = this.inbox.slice(0, count);
    this.inbox = this.inbox.slice(count);
    this.#carry();
    return bytes;
  }

  write(bytes: string): void {
    const segments = this.#segments;
    const joined = (segments.length > this.#flushed ? segments.pop() : "") + bytes;
    for (let at = 0; at < joined.length; at += SEGMENT_BYTES)
      segments.push(joined.slice(at, at + SEGMENT_BYTES));
  }

  flush(): void {
    this.#flushed = this.#segments.length;
    this.#carry();
  }

  /** If more comes after this, lwIP resets the connection. */
  close(): void {
    this.#signal = undefined;
    this.#unitClosed = true;
    this.#onGone();
    this.flush();
  }

  #failAfter(delay: number): void {
    this.#world.after(delay, () => {
      this.failed = true;
      this.#signal?.("error");
    });
  }

  #carry(): void {
    if (this.#carrying || this.#peerGone) return;
    this.#carrying = true;
    this.#world.after(LATENCY_US, () => {
      this.#carrying = false;
      if (this.#unitClosed && this.#unsent) this.cut("reset");
      if (!this.#peerGone && !this.#paused) this.#carryToPeer();
      if (!this.#peerGone) this.#carryToUnit();
    });
  }

  #carryToPeer(): void {
    const bytes = this.#segments.splice(0, this.#flushed).join("");
    this.#flushed = 0;
    if (bytes) {
      this.onData?.(bytes);
      this.#signal?.("writable");
    }
    if (this.#unitClosed) this.cut("closed");
  }

  #carryToUnit(): void {
    const count = Math.min(this.#unsent.length, BUFFER_BYTES - this.inbox.length);
    if (count) {
      this.inbox += this.#unsent.slice(0, count);
      this.#unsent = this.#unsent.slice(count);
      this.#signal?.("readable");
    }
    if (!this.#ending || this.#unsent || this.#ended) return;
    this.#ended = true;
    this.#signal?.("end");
  }
}
