import type { NetworkPlatform, TCP, TCPEnd } from "../network-platform.js";
import type { Stream } from "../ports/stream.js";
import type { Scheduler } from "../scheduler.js";

/** A peer that acknowledges nothing for so long has gone, or does not read. */
const STALL_MS = 15_000;
/** One that is silent is probed after this long, and has as long again to answer. */
const KEEP_ALIVE_MS = 30_000;
/** A peer floods when it sends this much while it is far ahead of the unit, with no pause. */
const FLOOD_BYTES = 65_536;
const FAR_AHEAD_BYTES = 512;
const FLOOD_PAUSE_MS = 1000;
/** What is written to a connection that has failed is thrown away. */
const ROOM_AFTER_FAILURE = 1024;

export interface SocketOwner {
  /** Bytes have come, there is more room, or the peer has closed. It must only take note. */
  wake(): void;
}

// All sockets share these, as four closures for each would cost some fifty slots.
function onReadable(this: TCP, count: number): void {
  (this.target as Socket).noteReadable(count);
}

function onWritable(this: TCP, room: number): void {
  (this.target as Socket).noteWritable(room);
}

function onEnd(this: TCP): void {
  (this.target as Socket).noteEnd(false);
}

function onError(this: TCP): void {
  (this.target as Socket).noteEnd(true);
}

/** A TCP connection as a byte stream that never throws, and that knows whether its peer keeps up. */
export class Socket implements Stream {
  owner: SocketOwner | undefined;
  /** The peer will send no more, and all that it sent has been read. */
  ended = false;
  /** Nor will it take any more. */
  failed = false;
  /** When bytes last came. */
  heardAt: number;
  readonly #scheduler: Scheduler;
  #tcp: TCP | undefined;
  #waiting = 0;
  #room = 0;
  /** The room when nothing waits to be acknowledged. */
  #mostRoom = 0;
  #acknowledgedAt = 0;
  #ahead = 0;
  #aheadAt = 0;

  /** Throws if lwIP has no socket to give. There is no `room` until it is connected. */
  constructor(platform: NetworkPlatform, scheduler: Scheduler, end: TCPEnd) {
    this.#scheduler = scheduler;
    this.heardAt = scheduler.now();
    this.#tcp = new platform.TCP({
      ...end,
      nodelay: true,
      keepAlive: KEEP_ALIVE_MS,
      target: this,
      onReadable,
      onWritable,
      onEnd,
      onError,
    });
  }

  get remoteAddress(): string {
    return this.#tcp?.remoteAddress ?? "";
  }

  get room(): number {
    return this.failed ? ROOM_AFTER_FAILURE : this.#room;
  }

  get flooding(): boolean {
    return this.#ahead > FLOOD_BYTES;
  }

  get stalledMs(): number {
    return this.#room < this.#mostRoom ? this.#scheduler.now() - this.#acknowledgedAt : 0;
  }

  /** When to give up on a peer that acknowledges nothing. */
  get stallsAt(): number {
    return this.#room < this.#mostRoom ? this.#acknowledgedAt + STALL_MS : Infinity;
  }

  get hasInput(): boolean {
    return this.#waiting > 0;
  }

  read(most: number): Uint8Array | undefined {
    const count = Math.min(most, this.#waiting);
    const bytes = count ? this.#tcp?.read(count) : undefined;
    if (!bytes) return undefined;
    if (this.#waiting >= FAR_AHEAD_BYTES) {
      const now = this.#scheduler.now();
      this.#ahead = now - this.#aheadAt < FLOOD_PAUSE_MS ? this.#ahead + count : count;
      this.#aheadAt = now;
    }
    this.#waiting -= count;
    return new Uint8Array(bytes);
  }

  write(bytes: Uint8Array): void {
    const room = this.failed ? undefined : this.#tcp?.write(bytes);
    if (this.#room === this.#mostRoom) this.#acknowledgedAt = this.#scheduler.now();
    if (room === undefined) this.failed = true;
    else this.#room = room;
  }

  /** What has been written is still sent. */
  close(): void {
    this.#tcp?.close();
    this.#tcp = this.owner = undefined;
    this.failed = true;
  }

  noteReadable(count: number): void {
    this.#waiting = count;
    this.heardAt = this.#scheduler.now();
    this.#wakeOwner();
  }

  noteWritable(room: number): void {
    this.#room = room;
    this.#mostRoom = Math.max(room, this.#mostRoom);
    this.#acknowledgedAt = this.#scheduler.now();
    this.#wakeOwner();
  }

  noteEnd(failed: boolean): void {
    this.ended = true;
    this.failed ||= failed;
    this.#wakeOwner();
  }

  #wakeOwner(): void {
    try {
      this.owner?.wake();
    } catch (error) {
      this.#scheduler.record(error);
    }
  }
}
