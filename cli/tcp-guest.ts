import type { Socket } from "node:net";
import type { Origin } from "../app/events.js";
import { Connection, type Endpoint, type Option } from "../app/ports/connection.js";
import type { Connections } from "../app/ports/connections.js";
import type { Protocol } from "../app/ports/protocol.js";
import type { SerialPort } from "../app/ports/serial-port.js";
import type { Stream } from "../app/ports/stream.js";
import type { Refusal } from "../app/refusal.js";
import type { Machine } from "../simulator/esp32/machine.js";
import { MOST_PENDING_BYTES } from "../simulator/live.js";

const ROOM_BYTES = 4096;

/** A client that came while another had the cable. It shares the port's settings, but for the verbose mode. */
export class Guest implements Stream, Endpoint {
  readonly trusted = true;
  readonly room = ROOM_BYTES;
  readonly machine: Machine;
  readonly #socket: Socket;
  readonly #host: SerialPort;
  #connection: Connection | undefined;
  #verbose: string;
  #input: Buffer = Buffer.alloc(0);

  constructor(socket: Socket, machine: Machine, connections: Connections, host: SerialPort) {
    this.machine = machine;
    this.#socket = socket;
    this.#host = host;
    this.#verbose = host.option("verbose");
    machine.call(() => (this.#connection = new Connection(connections, this, this)));
  }

  get port(): SerialPort["port"] {
    return this.#host.port;
  }

  get idle(): boolean {
    return this.#connection?.idle ?? true;
  }

  get full(): boolean {
    return this.#input.length > MOST_PENDING_BYTES;
  }

  receive(data: Buffer): void {
    this.#input = Buffer.concat([this.#input, data]);
    this.machine.call(() => this.#connection?.wake());
  }

  close(): void {
    this.machine.call(() => this.#connection?.close());
  }

  read(most: number): Uint8Array | undefined {
    const bytes = this.#input.subarray(0, most);
    this.#input = this.#input.subarray(most);
    return bytes.length ? bytes : undefined;
  }

  write(bytes: Uint8Array): void {
    if (this.#socket.writable) this.#socket.write(bytes);
  }

  option(name: Option): string {
    return name === "verbose" ? this.#verbose : this.#host.option(name);
  }

  setOption(name: Option, value: string, origin: Origin): Refusal | undefined {
    if (name !== "verbose") return this.#host.setOption(name, value, origin);
    this.#verbose = value;
    return undefined;
  }

  createProtocol(connection: Connection): Protocol {
    return this.#host.createProtocol(connection);
  }
}
