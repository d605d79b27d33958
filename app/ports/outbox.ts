import type { Platform } from "../platform.js";
import type { Message } from "./protocol.js";
import type { Stream } from "./stream.js";

/** What a stream has had no room for yet. It holds no memory while it is empty. */
export class Outbox {
  /** In bytes, but for text that has yet to be encoded. */
  length = 0;
  readonly #platform: Platform;
  #bytes: Uint8Array | undefined;
  /** Comes after the bytes. An echo is many small pieces, which are encoded together. */
  #text = "";

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  add(message: Message): void {
    if (typeof message === "string") {
      this.#text += message;
      this.length += message.length;
    } else if (message.length) {
      if (this.#text) this.#encode();
      this.#append(new Uint8Array(message));
    }
  }

  flush(stream: Pick<Stream, "room" | "write">): void {
    if (this.#text) this.#encode();
    const bytes = this.#bytes;
    const room = bytes ? stream.room : 0;
    if (!bytes || !room) return;
    const fits = bytes.length <= room;
    this.#bytes = fits ? undefined : bytes.subarray(room);
    this.length = fits ? 0 : bytes.length - room;
    stream.write(fits ? bytes : bytes.subarray(0, room));
  }

  #encode(): void {
    this.#append(new Uint8Array(this.#platform.encode(this.#text)));
    this.#text = "";
  }

  #append(more: Uint8Array): void {
    const bytes = this.#bytes;
    if (!bytes) this.#bytes = more;
    else {
      this.#bytes = new Uint8Array(bytes.length + more.length);
      this.#bytes.set(bytes);
      this.#bytes.set(more, bytes.length);
    }
    this.length = this.#bytes.length;
  }
}
