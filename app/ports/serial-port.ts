import type { Deadline } from "../deadline.js";
import type { Origin } from "../events.js";
import type { PortPlan } from "../plan.js";
import type { Serial } from "../platform.js";
import type { Refusal } from "../refusal.js";
import type { Unit } from "../unit.js";
import { Connection, type Endpoint, type Option } from "./connection.js";
import type { Connections } from "./connections.js";
import type { Protocol } from "./protocol.js";
import type { Stream } from "./stream.js";

/** The way back to the console: silence, `+++`, silence. */
const ESCAPE_GUARD_MS = 1000;
const ESCAPE_LENGTH = 3;
const PLUS = 0x2b;
/** A thousand ties. Input is held back no longer when more than this waits. */
const MOST_HELD_BYTES = 4096;
/** What it holds back, and room for 90 ms of the fastest line beyond that. */
export const LEAST_RECEIVE_BUFFER = MOST_HELD_BYTES + 1024;

export type ProtocolFactory = (name: string, connection: Connection, unit: Unit) => Protocol;

/** A connection over a UART, whose options are stored. */
export class SerialPort implements Stream, Endpoint {
  readonly port: PortPlan;
  readonly connection: Connection;
  readonly trusted = true;
  room = 0;
  waiting = 0;
  readonly #unit: Unit;
  readonly #create: ProtocolFactory;
  readonly #serial: Serial;
  #baud: number;
  /** How many plus signs have come since the last long silence, if nothing else has. */
  #pluses = 0;
  #escapeEnds: Deadline | undefined;
  /** The stored protocol, which an escape could not replace in flash. */
  #escapedFrom: string | undefined;

  constructor(connections: Connections, port: PortPlan, receiveBuffer: number, create: ProtocolFactory) {
    const { unit } = connections;
    this.port = port;
    this.#unit = unit;
    this.#create = create;
    this.#baud = this.#wantedBaud;
    this.#serial = new unit.platform.Serial({
      port: port.uart,
      receive: port.receive,
      transmit: port.transmit,
      baud: this.#baud,
      receiveBuffer,
      onReadable: (count) => {
        this.waiting = count;
        connections.serve(this.connection);
      },
      onWritable: (room) => {
        this.room = room;
        connections.serve(this.connection);
      },
      onError: (cause) => this.connection.gap(cause),
    });
    this.connection = new Connection(connections, this, this);
    this.connection.send(this.connection.protocol.greeting ?? "");
  }

  get crowded(): boolean {
    return this.waiting > MOST_HELD_BYTES;
  }

  get #wantedBaud(): number {
    return this.#unit.safeMode ? this.port.baud : this.#unit.settings.number("baud", this.port.uart);
  }

  read(most: number): Uint8Array | undefined {
    const buffer = this.waiting > 0 ? this.#serial.read(most) : undefined;
    if (!buffer) return undefined;
    const bytes = new Uint8Array(buffer);
    this.waiting -= bytes.length;
    if (this.#pluses || bytes[0] === PLUS) this.#watchForEscape(bytes);
    return bytes;
  }

  write(bytes: Uint8Array): void {
    this.room -= bytes.length;
    this.#serial.write(bytes);
  }

  option(name: Option): string {
    const value = this.#unit.settings.get(name, this.port.uart);
    return name === "protocol" && (this.#unit.safeMode || value === this.#escapedFrom) ? "console" : value;
  }

  setOption(name: Option, value: string, origin: Origin): Refusal | undefined {
    return this.#unit.settings.set(name, this.port.uart, value, origin);
  }

  createProtocol(connection: Connection): Protocol {
    return this.#create(this.option("protocol"), connection, this.#unit);
  }

  settle(): void {
    if (this.#unit.settings.get("protocol", this.port.uart) !== this.#escapedFrom)
      this.#escapedFrom = undefined;
    if (this.#baud === this.#wantedBaud) return;
    this.#baud = this.#wantedBaud;
    this.room = 0;
    this.#serial.setBaud(this.#baud);
  }

  #watchForEscape(bytes: Uint8Array): void {
    const began = this.#pluses > 0 || this.connection.quietMs >= ESCAPE_GUARD_MS;
    this.#pluses = began && bytes.every((byte) => byte === PLUS) ? this.#pluses + bytes.length : 0;
    this.#escapeEnds ??= this.#unit.scheduler.deadline(() => this.#endEscape());
    this.#escapeEnds.after(ESCAPE_GUARD_MS);
  }

  #endEscape(): void {
    const whole = this.#pluses === ESCAPE_LENGTH && this.waiting <= 0;
    this.#pluses = 0;
    // The way back must work even when flash cannot be written.
    if (whole && this.connection.setOption("protocol", "console"))
      this.#escapedFrom = this.option("protocol");
  }
}
