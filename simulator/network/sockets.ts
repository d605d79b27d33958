import type { Listener, NetworkPlatform, TCP, TCPOptions } from "../../app/network-platform.js";
import { bytesOf, fromBytes, toBytes } from "../esp32/bytes.js";
import { closedError, type Machine } from "../esp32/machine.js";
import type { Signal, Wire } from "./wire.js";

const MOST_LISTENERS = 5;
const MOST_UNACCEPTED = 16;

export interface Datagram {
  readonly bytes: readonly number[];
  readonly address: string;
  readonly port: number;
}

/** What the socket classes need of the network around them. */
export interface Stack {
  /** An interface has been opened, whether or not it has a link. */
  readonly started: boolean;
  /** By port. Each says whether it has taken the connection. */
  readonly listeners: Map<number, (wire: Wire) => boolean>;
  readonly receivers: Map<number, (datagram: Datagram) => void>;
  /** Calls back once connected. A failure is a reset of the wire. */
  dial(address: string, port: number, connected: () => void): Wire;
  transmit(datagram: Datagram): void;
  listenersChanged(): void;
}

function needInterface(stack: Stack): void {
  if (!stack.started) throw new Error("no network");
}

/** Posts `deliver` unless it is waiting already. */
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

/** All TCP sockets and listeners share one message, which serves each that has something to tell. */
function sharedMessage(machine: Machine): (deliver: () => void) => void {
  const due = new Set<() => void>();
  const post = coalesced(machine, () => {
    const taken = [...due];
    due.clear();
    for (const deliver of taken) deliver();
  });
  return (deliver) => {
    due.add(deliver);
    post();
  };
}

/** The classes of esp32/network/sockets.ts. */
export function tcpClasses(machine: Machine, stack: Stack): Pick<NetworkPlatform, "TCP" | "Listener"> {
  const post = sharedMessage(machine);

  class SimulatedListener implements Listener {
    readonly #port: number;
    #waiting: Wire[] | undefined = [];

    constructor({ port, onReadable }: { port: number; onReadable(count: number): void }) {
      needInterface(stack);
      if (!(port >= 0 && port <= 65535)) throw new RangeError("invalid port");
      if (stack.listeners.has(port) || stack.listeners.size === MOST_LISTENERS)
        throw new RangeError("no socket");
      this.#port = port;
      const deliver = (): void => void (this.#waiting?.length && onReadable(this.#waiting.length));
      stack.listeners.set(port, (wire) => {
        if (this.#waiting?.length === MOST_UNACCEPTED) return false;
        this.#waiting?.push(wire);
        post(deliver);
        return true;
      });
      stack.listenersChanged();
    }

    accept(): Wire {
      if (!this.#waiting) throw closedError();
      const wire = this.#waiting.shift();
      if (!wire) throw new RangeError("no socket");
      return wire;
    }

    close(): void {
      if (!this.#waiting) return;
      for (const wire of this.#waiting) wire.close();
      this.#waiting = undefined;
      stack.listeners.delete(this.#port);
      stack.listenersChanged();
    }
  }

  class SimulatedTCP implements TCP {
    readonly target: unknown;
    format = "buffer";
    readonly #wire: Wire;
    readonly #signals = new Set<Signal>();
    #options: TCPOptions | undefined;
    #connected = false;

    constructor(options: TCPOptions) {
      needInterface(stack);
      this.target = options.target;
      this.#options = options;
      const connected = (): void => {
        this.#connected = true;
        this.#raise("writable");
      };
      if ("from" in options) {
        this.#wire = (options.from as SimulatedListener).accept();
        connected();
      } else {
        if (!/^\d+\.\d+\.\d+\.\d+$/.test(options.address)) throw new Error("invalid address");
        if (!(options.port >= 0 && options.port <= 65535)) throw new RangeError("invalid port");
        this.#wire = stack.dial(options.address, options.port, connected);
      }
      this.#wire.keepAliveMs = options.keepAlive ?? 0;
      this.#wire.attach((signal) => this.#raise(signal));
    }

    get remoteAddress(): string {
      return this.#open().address;
    }

    read(count?: number): ArrayBuffer | undefined;
    read(wanted?: number | Uint8Array): ArrayBuffer | number | undefined {
      const wire = this.#open();
      if (!wire.inbox) return undefined;
      const single = this.format === "number";
      const count = single ? 1 : typeof wanted === "object" ? wanted.length : (wanted ?? wire.inbox.length);
      if (!(count > 0 && count <= wire.inbox.length)) throw new Error("invalid");
      const bytes = Uint8Array.from(toBytes(wire.take(count)));
      if (!wire.inbox && this.#signals.size) post(this.#deliver);
      if (single || typeof wanted !== "object") return single ? bytes[0] : bytes.buffer;
      wanted.set(bytes);
      return count;
    }

    write(data: Uint8Array, options?: { more?: boolean }): number | undefined {
      const wire = this.#open();
      const bytes = bytesOf(data);
      if (wire.failed) return undefined;
      if (!this.#connected || bytes.length > wire.space) throw new Error("would block");
      wire.write(fromBytes(bytes));
      if (!options?.more) wire.flush();
      return wire.room;
    }

    close(): void {
      if (this.#options) this.#wire.close();
      this.#options = undefined;
    }

    #open(): Wire {
      if (!this.#options) throw closedError();
      return this.#wire;
    }

    #raise(signal: Signal): void {
      this.#signals.add(signal);
      post(this.#deliver);
    }

    readonly #deliver = (): void => {
      const { inbox, room } = this.#wire;
      const readable = this.#signals.delete("readable");
      const writable = this.#signals.delete("writable");
      const ended = !inbox && this.#signals.delete("end");
      const failed = !inbox && this.#signals.delete("error");
      if (readable && inbox) this.#options?.onReadable.call(this, inbox.length);
      if (failed) return this.#options?.onError.call(this);
      if (writable) this.#options?.onWritable.call(this, room);
      if (ended) (this.#options?.onEnd ?? this.#options?.onError)?.call(this);
    };
  }

  return { TCP: SimulatedTCP, Listener: SimulatedListener };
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
