import type { Platform } from "../../app/platform.js";
import { bytesOf, fromBytes } from "./bytes.js";
import { closedError, pinExists, type Machine } from "./machine.js";
import { MS, type World } from "./world.js";

const FIFO_BYTES = 128;
const READABLE_AT_BYTES = 120;
const READABLE_AFTER_IDLE_BYTES = 4;
const WRITABLE_AT_BYTES = 10;
const BITS_A_BYTE = 10;

/** The wire to whatever is plugged into a port, which is taken to follow the firmware's baud rate. */
export class Cable {
  readonly name: string;
  byteTime: number;
  /** When the last byte in either direction has gone by. */
  busyUntil = 0;
  /** The UART that is listening. */
  receiver: ((byte: number) => void) | undefined;
  readonly #world: World;
  #waiting = "";
  #sent = 0;

  constructor(world: World, name: string, baud: number) {
    this.#world = world;
    this.name = name;
    this.byteTime = byteTime(baud);
  }

  /** How many bytes have yet to arrive at the ESP32. */
  get pending(): number {
    return this.#waiting.length - this.#sent;
  }

  /** One character for each byte. They follow any that are still on their way. */
  send(bytes: string): void {
    const idle = !this.pending;
    this.#waiting = this.#waiting.slice(this.#sent) + bytes;
    this.#sent = 0;
    if (idle) this.#next();
  }

  #next(): void {
    if (!this.pending) return;
    this.#world.after(this.byteTime, () => {
      this.busyUntil = Math.max(this.busyUntil, this.#world.now);
      const byte = this.#waiting.charCodeAt(this.#sent++);
      this.receiver?.(byte);
      this.#next();
    });
  }
}

function byteTime(baud: number): number {
  return (BITS_A_BYTE * 1000 * MS) / baud;
}

interface Options {
  receive?: number;
  transmit?: number;
  baud: number;
  port?: number;
  format?: string;
  onReadable?: (count: number) => void;
  onWritable?: (room: number) => void;
}

export function serialClass(
  machine: Machine,
  cableAt: (receive?: number, transmit?: number) => Cable,
): Platform["Serial"] {
  const { world } = machine;
  const openPorts = new Set<number>();

  return class Serial {
    readonly #options: Options;
    readonly #pins: number[];
    readonly #cable: Cable;
    readonly #received: number[] = [];
    #open = true;
    #overrun = false;
    #receivedAt = 0;
    #sentBy = 0;
    #readable = false;
    #writable = false;

    constructor(options: Options) {
      const { receive, transmit, baud, port = 0, format = "buffer" } = options;
      this.#pins = [transmit, receive].filter((pin) => pin !== undefined);
      if (this.#pins.some((pin) => !pinExists(pin) || machine.takenPins.has(pin))) throw new Error("in use");
      if (!this.#pins.length) throw new Error("invalid");
      if (port < 0 || port > 2) throw new RangeError("invalid port");
      if (!(baud > 0 && baud <= 20_000_000)) throw new RangeError("invalid baud");
      if (format !== "buffer") throw new RangeError("invalid format");
      if (port === 2) world.violation("the SDK sends UART 2's data to UART 1");
      if (openPorts.has(port)) world.violation(`UART ${port} was opened twice`);
      openPorts.add(port);
      for (const pin of this.#pins) machine.takenPins.add(pin);
      this.#options = options;
      this.#cable = cableAt(receive, transmit);
      this.#cable.byteTime = byteTime(baud);
      this.#cable.receiver = (byte) => this.#receive(byte);
      this.#checkWritable();
    }

    read(target?: unknown): ArrayBuffer | undefined {
      if (!this.#open) throw closedError();
      const waiting = this.#received;
      if (!waiting.length) return undefined;
      this.#overrun = false;
      if (typeof target === "object") {
        const into = bytesOf(target);
        const bytes = waiting.splice(0, into.length);
        into.set(bytes);
        return bytes.length as never;
      }
      const count = typeof target === "number" ? target : waiting.length;
      if (count <= 0) throw new Error("invalid");
      if (count > waiting.length)
        world.violation(`${this.#cable.name}: more was read than had arrived, which gives junk`);
      const bytes = new Uint8Array(count);
      bytes.set(waiting.splice(0, count));
      return bytes.buffer;
    }

    write(buffer: unknown): void {
      if (!this.#open) throw closedError();
      const bytes = bytesOf(buffer);
      const cable = this.#cable;
      if (bytes.length > FIFO_BYTES - this.#unsent()) throw new Error("output full");
      this.#sentBy = Math.max(this.#sentBy, world.now) + bytes.length * cable.byteTime;
      cable.busyUntil = Math.max(cable.busyUntil, this.#sentBy);
      world.emit({ type: "serial", port: cable.name, text: fromBytes(bytes) });
      world.after(Math.max(0, this.#sentBy - WRITABLE_AT_BYTES * cable.byteTime - world.now), () =>
        this.#checkWritable(),
      );
    }

    close(): void {
      if (!this.#open) return;
      if (this.#unsent()) world.violation(`${this.#cable.name} was closed with bytes still to send`);
      this.#open = false;
      this.#cable.receiver = undefined;
      openPorts.delete(this.#options.port ?? 0);
      for (const pin of this.#pins) machine.takenPins.delete(pin);
    }

    #unsent(): number {
      return Math.max(0, Math.ceil((this.#sentBy - world.now) / this.#cable.byteTime - 1e-4));
    }

    #receive(byte: number): void {
      if (this.#received.length < FIFO_BYTES) this.#received.push(byte);
      else if (!this.#overrun) {
        this.#overrun = true;
        world.violation(`receive overrun on ${this.#cable.name}: its FIFO was not read in time`);
      }
      if (!this.#options.onReadable) return;
      const receivedAt = (this.#receivedAt = world.now);
      if (this.#received.length >= READABLE_AT_BYTES) this.#postReadable();
      world.after(
        READABLE_AFTER_IDLE_BYTES * this.#cable.byteTime,
        () => receivedAt === this.#receivedAt && this.#postReadable(),
      );
    }

    #postReadable(): void {
      if (this.#readable) return;
      this.#readable = true;
      machine.post(() => {
        this.#readable = false;
        if (this.#open && this.#received.length) this.#options.onReadable?.call(this, this.#received.length);
      });
    }

    #checkWritable(): void {
      if (!this.#options.onWritable || this.#writable || this.#unsent() > WRITABLE_AT_BYTES) return;
      this.#writable = true;
      machine.post(() => {
        this.#writable = false;
        if (this.#open) this.#options.onWritable?.call(this, FIFO_BYTES - this.#unsent());
      });
    }
  };
}
