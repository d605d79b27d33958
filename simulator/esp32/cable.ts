import { MS, type World } from "./world.js";

const BITS_A_BYTE = 10;

/** Sent in place of a byte, each of these is the fault of its name. */
export const LINE_FAULTS = Object.freeze({ framing: "\u0100", break: "\u0101", overflow: "\u0102" });

/** The wire to whatever is plugged into a port, which is taken to follow the firmware's baud rate. */
export class Cable {
  readonly name: string;
  byteTime = 0;
  /** When the last byte in either direction has gone by. */
  busyUntil = 0;
  /** The UART that is listening. */
  receiver: ((symbol: number) => void) | undefined;
  readonly #world: World;
  #waiting = "";
  #sent = 0;
  readonly #arrive = (): void => {
    this.busyUntil = Math.max(this.busyUntil, this.#world.now);
    const symbol = this.#waiting.charCodeAt(this.#sent++);
    if (this.pending) this.#world.after(this.byteTime, this.#arrive);
    this.receiver?.(symbol);
  };

  constructor(world: World, name: string, baud: number) {
    this.#world = world;
    this.name = name;
    this.setBaud(baud);
  }

  /** How many bytes have yet to arrive at the ESP32. */
  get pending(): number {
    return this.#waiting.length - this.#sent;
  }

  setBaud(baud: number): void {
    this.byteTime = (BITS_A_BYTE * 1000 * MS) / baud;
  }

  /** One character for each byte. They follow any that are still on their way. */
  send(bytes: string): void {
    if (bytes && !this.pending) this.#world.after(this.byteTime, this.#arrive);
    this.#waiting = this.#waiting.slice(this.#sent) + bytes;
    this.#sent = 0;
  }
}
