import type { Listener, TCP, TCPOptions } from "../../app/network-platform.js";

const READABLE = 1;
const WRITABLE = 2;
const ENDED = 4;
const FAILED = 8;

// Not private methods, each of which would take a slot in every socket.
function accept(this: unknown, listener: Listener): void {
  return native("socket_accept").call(this, listener);
}

function connect(this: unknown, address: string, port: number): void {
  return native("socket_connect").call(this, address, port);
}

function configure(this: unknown, nodelay?: boolean, keepAlive?: number): void {
  return native("socket_configure").call(this, nodelay, keepAlive);
}

function read(this: unknown, count?: number): ArrayBuffer | undefined {
  return native<ArrayBuffer | undefined>("socket_read").call(this, count);
}

function write(this: unknown, bytes: Uint8Array, more?: boolean): number | undefined {
  return native<number | undefined>("socket_write").call(this, bytes, more);
}

function close(this: unknown): void {
  return native("socket_close").call(this);
}

function listen(this: unknown, port: number): void {
  return native("socket_listen").call(this, port);
}

/**
 * The SDK's own class lets go of lwIP's error callback when the peer closes. If a reset follows, as it does
 * whenever a reply was on its way, closing the socket frees lwIP's memory a second time.
 */
export class LwipTCP extends Native("socket_destructor") implements TCP {
  readonly target: unknown;
  /** The SDK's clients ask for "number", to read a byte at a time. */
  format = "buffer";
  #callbacks: Pick<TCPOptions, "onReadable" | "onWritable" | "onEnd" | "onError"> | undefined;

  constructor(options: TCPOptions) {
    super();
    if ("from" in options) accept.call(this, options.from);
    else connect.call(this, options.address, options.port);
    configure.call(this, options.nodelay, options.keepAlive);
    this.target = options.target;
    const { onReadable, onWritable, onEnd, onError } = options;
    this.#callbacks = { onReadable, onWritable, onEnd, onError };
  }

  get remoteAddress(): string {
    return native<string>("socket_remote_address").call(this);
  }

  read(count?: number): ArrayBuffer | undefined;
  read(wanted?: number | Uint8Array): ArrayBuffer | number | undefined {
    const single = this.format === "number";
    const count = single ? 1 : typeof wanted === "object" ? wanted.length : wanted;
    const bytes = read.call(this, count);
    if (bytes && single) return new Uint8Array(bytes)[0];
    if (!bytes || typeof wanted !== "object") return bytes;
    wanted.set(new Uint8Array(bytes));
    return count;
  }

  write(bytes: Uint8Array, options?: { more?: boolean }): number | undefined {
    return write.call(this, bytes, options?.more);
  }

  close(): void {
    this.#callbacks = undefined;
    close.call(this);
  }

  /** Called from C. Any of the callbacks may close it. */
  signal(signals: number, waiting: number, room: number): void {
    if (signals & READABLE && waiting) this.#callbacks?.onReadable.call(this, waiting);
    if (signals & FAILED) this.#callbacks?.onError.call(this);
    else {
      if (signals & WRITABLE) this.#callbacks?.onWritable.call(this, room);
      if (signals & ENDED) (this.#callbacks?.onEnd ?? this.#callbacks?.onError)?.call(this);
    }
  }
}

export class LwipListener extends Native("socket_destructor") implements Listener {
  readonly #onReadable: (count: number) => void;

  constructor(options: { port: number; onReadable(count: number): void }) {
    super();
    listen.call(this, options.port);
    this.#onReadable = options.onReadable;
  }

  close(): void {
    return native("socket_close").call(this);
  }

  /** Called from C. */
  signal(_: number, waiting: number): void {
    if (waiting) this.#onReadable(waiting);
  }
}
