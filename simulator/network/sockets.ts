import type { NetworkPlatform, TCP, TCPOptions } from "../../app/network-platform.js";
import { bytesOf, fromBytes, toBytes } from "../esp32/bytes.js";
import { closedError, type Machine } from "../esp32/machine.js";
import type { Signal, Wire } from "./wire.js";

const MOST_LISTENERS = 5;

export interface Datagram {
  readonly bytes: readonly number[];
  readonly address: string;
  readonly port: number;
}

/** What the socket classes need of the network around them. */
export interface Stack {
  /** An interface has been opened, whether or not it has a link. */
  readonly started: boolean;
  readonly listeners: Map<number, (wire: Wire) => void>;
  readonly receivers: Map<number, (datagram: Datagram) => void>;
  /** Calls back once connected. A failure is a reset of the wire. */
  dial(address: string, port: number, connected: () => void): Wire;
  transmit(datagram: Datagram): void;
  listenersChanged(): void;
}

function needInterface(stack: Stack): void {
  if (!stack.started) throw new Error("no network");
}

/** Posts `deliver` unless it is waiting already, as each of the SDK's sockets has one message at most. */
function coalesced(machine: Machine, deliver: () => void): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    machine.post(() => {
      waiting = false;
      deliver();
    });
  };
}

/** What a listener gives: a connection that has no callbacks yet. */
class Accepted {
  wire: Wire | undefined;

  constructor(wire: Wire) {
    this.wire = wire;
  }

  close(): void {
    this.wire?.close();
    this.wire = undefined;
  }
}

export function tcpClass(machine: Machine, stack: Stack): NetworkPlatform["TCP"] {
  return class implements TCP {
    readonly target: unknown;
    format = "buffer";
    readonly #wire: Wire;
    readonly #signals = new Set<Signal | "output">();
    readonly #post = coalesced(machine, () => this.#deliver());
    #options: TCPOptions | undefined;
    #ready = false;
    #failed = false;

    constructor(options: TCPOptions) {
      needInterface(stack);
      this.target = options.target;
      this.#options = options;
      const connected = (): void => {
        this.#ready = true;
        this.#raise("writable");
      };
      if ("from" in options) {
        const { from } = options;
        if (!(from instanceof Accepted) || !from.wire) throw new Error("invalid from");
        this.#wire = from.wire;
        from.wire = undefined;
        connected();
      } else {
        if (!/^\d+\.\d+\.\d+\.\d+$/.test(options.address)) throw new Error("invalid address");
        if (!(options.port >= 0 && options.port <= 65535)) throw new RangeError("invalid port");
        this.#wire = stack.dial(options.address, options.port, connected);
      }
      this.#wire.attach((signal) => this.#raise(signal));
    }

    get remoteAddress(): string {
      if (!this.#options) throw closedError();
      return this.#wire.address;
    }

    read(count?: number): ArrayBuffer | undefined;
    read(wanted?: number | ArrayBuffer | Uint8Array): ArrayBuffer | number | undefined {
      if (!this.#options) throw closedError();
      const wire = this.#wire;
      if (!wire.inbox) return undefined;
      const into = typeof wanted === "object" ? bytesOf(wanted) : undefined;
      const count = this.format === "number" ? 1 : (into?.length ?? Number(wanted ?? wire.inbox.length));
      if (!(count > 0 && count <= wire.inbox.length)) throw new Error("invalid");
      const bytes = Uint8Array.from(toBytes(wire.take(count)));
      if (this.#failed && !wire.inbox) this.#raise("error");
      if (this.format === "number") return bytes[0];
      into?.set(bytes);
      return into ? count : bytes.buffer;
    }

    write(data: Uint8Array | number): number | undefined {
      if (!this.#options) throw closedError();
      if (!this.#ready) throw new Error("not ready");
      const wire = this.#wire;
      if (wire.wasReset) return undefined;
      const bytes = this.format === "number" ? [Number(data) & 0xff] : bytesOf(data);
      if (bytes.length > wire.room) throw new Error("would block");
      const queued = wire.write(fromBytes(bytes));
      if (!queued)
        machine.world.violation("too many small writes were unacknowledged, so lwIP failed the socket");
      this.#raise(queued ? "output" : "error");
      return queued ? wire.room : undefined;
    }

    close(): void {
      if (this.#options) this.#wire.close();
      this.#options = undefined;
    }

    #raise(signal: Signal | "output"): void {
      this.#signals.add(signal);
      this.#post();
    }

    #deliver(): void {
      const wire = this.#wire;
      const signals = [...this.#signals];
      this.#signals.clear();
      if (signals.includes("error")) {
        this.#failed = true;
        this.#ready = false;
      } else if (signals.includes("output")) wire.flush();
      if (signals.includes("readable") && wire.inbox) this.#options?.onReadable.call(this, wire.inbox.length);
      if (!this.#failed && signals.includes("writable")) this.#options?.onWritable.call(this, wire.room);
      else if (this.#failed && !wire.inbox) this.#options?.onError.call(this);
    }
  };
}

export function listenerClass(machine: Machine, stack: Stack): NetworkPlatform["Listener"] {
  return class {
    readonly #port: number;
    #pending: Wire[] | undefined = [];

    constructor({ port, onReadable }: { port: number; onReadable(count: number): void }) {
      needInterface(stack);
      if (!(port >= 0 && port <= 65535)) throw new RangeError("invalid port");
      if (stack.listeners.has(port)) throw new Error("socket bind");
      if (stack.listeners.size === MOST_LISTENERS) throw new RangeError("no memory");
      this.#port = port;
      const post = coalesced(
        machine,
        () => this.#pending?.length && onReadable.call(this, this.#pending.length),
      );
      stack.listeners.set(port, (wire) => {
        this.#pending?.push(wire);
        post();
      });
      stack.listenersChanged();
    }

    read(): TCP | undefined {
      if (!this.#pending) throw closedError();
      const wire = this.#pending.shift();
      return wire && (new Accepted(wire) as unknown as TCP);
    }

    close(): void {
      if (!this.#pending) return;
      for (const wire of this.#pending) wire.close();
      this.#pending = undefined;
      stack.listeners.delete(this.#port);
      stack.listenersChanged();
    }
  };
}

export function udpClass(machine: Machine, stack: Stack): NetworkPlatform["UDP"] {
  return class {
    readonly #port: number;
    #waiting: Datagram[] | undefined = [];
    #groups = 0;

    constructor({ port, onReadable }: { port: number; onReadable(count: number): void }) {
      needInterface(stack);
      if (stack.receivers.has(port)) throw new Error("bind failed");
      this.#port = port;
      const post = coalesced(
        machine,
        () => this.#waiting?.length && onReadable.call(this, this.#waiting.length),
      );
      stack.receivers.set(port, (datagram) => {
        if (!this.#groups) return;
        this.#waiting?.push(datagram);
        post();
      });
    }

    read(): (ArrayBuffer & { address: string; port: number }) | undefined {
      if (!this.#waiting) throw closedError();
      const datagram = this.#waiting.shift();
      if (!datagram) return undefined;
      return Object.assign(Uint8Array.from(datagram.bytes).buffer, {
        address: datagram.address,
        port: datagram.port,
      });
    }

    write(bytes: Uint8Array, address: string, port: number): void {
      if (!this.#waiting) throw closedError();
      stack.transmit({ bytes: [...bytesOf(bytes)], address, port });
    }

    add(): void {
      this.#groups++;
    }

    remove(): void {
      this.#groups = Math.max(0, this.#groups - 1);
    }

    close(): void {
      if (this.#waiting) stack.receivers.delete(this.#port);
      this.#waiting = undefined;
    }
  };
}
