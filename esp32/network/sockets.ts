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
    if ("from" in options) native("socket_accept").call(this, options.from);
    else native("socket_connect").call(this, options.address, options.port);
    native("socket_configure").call(this, options.nodelay, options.keepAlive);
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
    const bytes = native<ArrayBuffer | undefined>("socket_read").call(this, count);
    if (bytes && single) return new Uint8Array(bytes)[0];
    if (!bytes || typeof wanted !== "object") return bytes;
    wanted.set(new Uint8Array(bytes));
    return count;
  }

  write(bytes: Uint8Array, options?: { more?: boolean }): number | undefined {
    return native<number | undefined>("socket_write").call(this, bytes, options?.more);
  }

  close(): void {
    this.#options = undefined;
    native("socket_close").call(this);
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
}

export class LwipListener extends Native("socket_destructor") implements Listener {
  readonly #onReadable: (count: number) => void;

  constructor(options: { port: number; onReadable(count: number): void }) {
    super();
    native("socket_listen").call(this, options.port);
    this.#onReadable = options.onReadable;
  }

  close(): void {
    native("socket_close").call(this);
  }

  /** Called from C. */
  signal(_: number, waiting: number): void {
    if (waiting) this.#onReadable(waiting);
  }
}
