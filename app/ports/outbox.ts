import type { Platform } from "../platform.js";
import type { Message } from "./protocol.js";
import type { Stream } from "./stream.js";

/** What a stream has had no room for yet. It holds no memory while it is empty. */
export class Outbox {
  readonly #platform: Platform;
  #bytes: Uint8Array | undefined;
  /** Comes after the bytes. An echo is many small pieces, which are encoded together. */
  #text = "";

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  get length(): number {
    return (this.#bytes?.length ?? 0) + this.#text.length;
  }

  add(message: Message): void {
    if (typeof message === "string") this.#text += message;
    else {
      this.#encode();
      this.#append(new Uint8Array(message));
    }
  }

  flush(stream: Stream): void {
    this.#encode();
    const bytes = this.#bytes;
    const room = bytes ? stream.room : 0;
    if (!bytes || !room) return;
    this.#bytes = bytes.length > room ? bytes.subarray(room) : undefined;
    stream.write(this.#bytes ? bytes.subarray(0, room) : bytes);
  }

  #encode(): void {
    const text = this.#text;
    if (!text) return;
    this.#text = "";
    this.#append(new Uint8Array(this.#platform.encode(text)));
  }

  #append(more: Uint8Array): void {
    const bytes = this.#bytes;
    if (!bytes) this.#bytes = more;
    else {
      this.#bytes = new Uint8Array(bytes.length + more.length);
      this.#bytes.set(bytes);
      this.#bytes.set(more, bytes.length);
    }
  }
}
