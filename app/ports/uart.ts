import type { PortPlan } from "../plan.js";
import type { Platform, Serial } from "../platform.js";

/** Holds a paste of a hundred commands, or a thousand ties, while they wait their turn. */
const INBOX_BYTES = 4096;
const OUTBOX_BYTES = 1024;
/** How far back `endsWith` can look. */
const KEPT_BYTES = 3;
const NOTHING_LOST = -1;
/** What may still be in the transmit FIFO when it calls for more. */
const FIFO_TAIL_BITS = 12 * 10;

/** A UART with fixed buffers. The ESP32 gives only its 128-byte FIFOs. */
export class Uart {
  /** Unread bytes are those from `head` up to `tail`. */
  readonly inbox = new Uint8Array(INBOX_BYTES);
  head = 0;
  tail = 0;
  /** Bytes that the FIFO has yet to take. */
  backlog = 0;
  baud: number;
  /** Bytes received since this was last cleared. */
  received = 0;
  readonly #outbox = new Uint8Array(OUTBOX_BYTES);
  readonly #platform: Platform;
  readonly #plan: PortPlan;
  #serial: Serial;
  #room = 0;
  #drained = false;
  #drainedAt: number | undefined;
  #lastLost = NOTHING_LOST;

  constructor(platform: Platform, plan: PortPlan, baud: number) {
    this.#platform = platform;
    this.#plan = plan;
    this.baud = baud;
    this.#serial = this.#open();
  }

  /** Empties the receive FIFO. */
  collect(): void {
    const buffer = this.#serial.read();
    if (!buffer) return;
    const bytes = new Uint8Array(buffer);
    const count = buffer.byteLength;
    this.received += count;
    if ((this.tail + count > INBOX_BYTES || this.#lastLost !== NOTHING_LOST) && !this.#makeRoom(count))
      this.#lastLost = bytes[count - 1];
    else {
      this.inbox.set(bytes, this.tail);
      this.tail += count;
    }
  }

  /** Whether the last bytes that were received are these. */
  endsWith(bytes: readonly number[]): boolean {
    return bytes.every((byte, index) => this.inbox[this.tail - bytes.length + index] === byte);
  }

  /** Once the inbox is empty: the last byte that was dropped, if any was. */
  takeLoss(): number | undefined {
    const lost = this.#lastLost;
    this.#lastLost = NOTHING_LOST;
    return lost === NOTHING_LOST ? undefined : lost;
  }

  /** All or nothing. */
  queue(bytes: ArrayLike<number>): boolean {
    if (this.backlog + bytes.length > OUTBOX_BYTES) return false;
    this.#outbox.set(bytes, this.backlog);
    this.backlog += bytes.length;
    return true;
  }

  queueByte(byte: number): void {
    if (this.backlog < OUTBOX_BYTES) this.#outbox[this.backlog++] = byte;
  }

  flush(): void {
    const count = Math.min(this.backlog, this.#room);
    if (!count) return;
    this.#room -= count;
    this.#drained = false;
    this.#serial.write(this.#outbox.subarray(0, count));
    this.#outbox.copyWithin(0, count, this.backlog);
    this.backlog -= count;
  }

  /** Call until `baud` has changed: that waits for the last byte to leave at the old rate. */
  changeBaud(baud: number, now: number): void {
    if (this.backlog || !this.#drained) {
      this.#drainedAt = undefined;
      return;
    }
    this.#drainedAt ??= now;
    if (now - this.#drainedAt <= (FIFO_TAIL_BITS * 1000) / this.baud) return;
    this.#serial.close();
    this.baud = baud;
    this.#room = 0;
    this.#drainedAt = undefined;
    this.#serial = this.#open();
  }

  // After one loss all is dropped until the inbox is empty, so that there is one gap and its place is known.
  #makeRoom(count: number): boolean {
    const from = Math.max(0, this.head - KEPT_BYTES);
    this.inbox.copyWithin(0, from, this.tail);
    this.head -= from;
    this.tail -= from;
    return this.#lastLost === NOTHING_LOST && this.tail + count <= INBOX_BYTES;
  }

  // Input is polled: `onReadable` comes only with the FIFO all but full, too late after a bus transfer.
  #open(): Serial {
    const { uart, receive, transmit } = this.#plan;
    const onWritable = (room: number): void => {
      this.#room = room;
      this.#drained = true;
    };
    return new this.#platform.Serial({ port: uart, receive, transmit, baud: this.baud, onWritable });
  }
}
