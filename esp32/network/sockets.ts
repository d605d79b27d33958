import type { Listener, TCP, TCPOptions } from "../../app/network-platform.js";

const READABLE = 1;
const WRITABLE = 2;
const ENDED = 4;
const FAILED = 8;

/**
 * The SDK's own class lets go of lwIP's error callback when the peer closes. If a reset follows, as it does
 * whenever a reply was on its way, closing the socket frees lwIP's memory a second time.
 */
export class LwipTCP extends Native("socket_destructor") implements TCP {
  readonly target: unknown;
  /** The SDK's clients ask for "number", to read a byte at a time. */
  format = "buffer";
  #options: TCPOptions | undefined;

  constructor(options: TCPOptions) {
    super();
    if ("from" in options) this.#accept(options.from);
    else this.#connect(options.address, options.port);
    this.#configure(options.nodelay, options.keepAlive);
    this.target = options.target;
    this.#options = options;
  }

  get remoteAddress(): string {
    return native<string>("socket_remote_address").call(this);
  }

  read(count?: number): ArrayBuffer | undefined;
  read(wanted?: number | Uint8Array): ArrayBuffer | number | undefined {
    const single = this.format === "number";
    const count = single ? 1 : typeof wanted === "object" ? wanted.length : wanted;
    const bytes = this.#read(count);
    if (bytes && single) return new Uint8Array(bytes)[0];
    if (!bytes || typeof wanted !== "object") return bytes;
    wanted.set(new Uint8Array(bytes));
    return count;
  }

  write(bytes: Uint8Array, options?: { more?: boolean }): number | undefined {
    return this.#write(bytes, options?.more);
  }

  close(): void {
    this.#options = undefined;
    this.#close();
  }

  /** Called from C. Any of the callbacks may close it. */
  signal(signals: number, waiting: number, room: number): void {
    if (signals & READABLE && waiting) this.#options?.onReadable.call(this, waiting);
    if (signals & FAILED) this.#options?.onError.call(this);
    else {
      if (signals & WRITABLE) this.#options?.onWritable.call(this, room);
      if (signals & ENDED) (this.#options?.onEnd ?? this.#options?.onError)?.call(this);
    }
  }

  #accept(listener: Listener): void {
    return native("socket_accept").call(this, listener);
  }

  #connect(address: string, port: number): void {
    return native("socket_connect").call(this, address, port);
  }

  #configure(nodelay?: boolean, keepAlive?: number): void {
    return native("socket_configure").call(this, nodelay, keepAlive);
  }

  #read(count?: number): ArrayBuffer | undefined {
    return native<ArrayBuffer | undefined>("socket_read").call(this, count);
  }

  #write(bytes: Uint8Array, more?: boolean): number | undefined {
    return native<number | undefined>("socket_write").call(this, bytes, more);
  }

  #close(): void {
    return native("socket_close").call(this);
  }
}

export class LwipListener extends Native("socket_destructor") implements Listener {
  readonly #onReadable: (count: number) => void;

  constructor(options: { port: number; onReadable(count: number): void }) {
    super();
    this.#listen(options.port);
    this.#onReadable = options.onReadable;
  }

  close(): void {
    return native("socket_close").call(this);
  }

  /** Called from C. */
  signal(_: number, waiting: number): void {
    if (waiting) this.#onReadable(waiting);
  }

  #listen(port: number): void {
    return native("socket_listen").call(this, port);
  }
}
