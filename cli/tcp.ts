import { createServer, type Socket } from "node:net";
import type { SerialPort } from "../app/ports/serial-port.js";
import { InputError } from "../planner/files.js";
import type { Cable } from "../simulator/esp32/cable.js";
import { MS } from "../simulator/esp32/world.js";
import { listenOnLoopback } from "../simulator/listen.js";
import { MOST_PENDING_BYTES, type Live } from "../simulator/live.js";
import type { Simulation } from "../simulator/simulation.js";
import { Guest } from "./tcp-guest.js";

const MAX_CLIENTS = 32;
const MOST_UNREAD_BYTES = 1024 * 1024;
/** How long a client that has finished sending is given for its last replies. */
const LINGER_US = 300 * MS;

interface Client {
  readonly socket: Socket;
  /** Absent for the client that has the cable, and while the unit restarts. */
  guest?: Guest;
  /** When it finished sending. */
  endedAt: number;
}

/** The first client has the port's cable. Each further one is a guest, so that a reply goes only to who asked. */
class SharedPort {
  readonly #simulation: Simulation;
  readonly #cable: Cable;
  readonly #clients = new Set<Client>();
  #holder: Client | undefined;

  constructor(simulation: Simulation, cable: Cable) {
    this.#simulation = simulation;
    this.#cable = cable;
  }

  accept(socket: Socket): void {
    const client: Client = { socket, endedAt: Infinity };
    this.#clients.add(client);
    if (this.#cableIsFree()) this.#holder = client;
    else this.#seat(client);
    socket.on("error", () => socket.destroy());
    socket.on("close", () => this.#forget(client));
    socket.on("end", () => (client.endedAt = this.#simulation.world.now));
    socket.on("data", (data: Buffer) => this.#receive(client, data));
    socket.write(this.#welcome(client));
  }

  sendFromCable(bytes: string): void {
    if (this.#holder?.socket.writable) this.#holder.socket.write(bytes, "latin1");
  }

  tend(): void {
    const { world, machine } = this.#simulation;
    for (const client of this.#clients) {
      const { socket, guest, endedAt } = client;
      const holds = client === this.#holder;
      // A client that has sent and gone still has its commands run.
      if (!holds && socket.destroyed && (guest?.idle !== false || guest.machine.halted)) {
        guest?.close();
        this.#clients.delete(client);
        continue;
      }
      if (!holds && guest?.machine !== machine) this.#seat(client);
      if (!this.#isFull(client)) socket.resume();
      const busyUntil = holds ? this.#cable.busyUntil : guest?.idle === false ? world.now : 0;
      if (socket.writableLength > MOST_UNREAD_BYTES) socket.destroy();
      else if (world.now - Math.max(endedAt, busyUntil) > LINGER_US) socket.end();
    }
  }

  /** The last holder's commands must have gone, or their replies would go to the next. */
  #cableIsFree(): boolean {
    return !this.#holder && !this.#cable.pending;
  }

  #serialPort(): SerialPort | undefined {
    return this.#simulation.firmware?.ports.find(({ port }) => port.name === this.#cable.name);
  }

  /** Gives it a connection to the firmware that is running now. */
  #seat(client: Client): void {
    const { machine, firmware } = this.#simulation;
    const host = this.#serialPort();
    client.guest =
      machine && firmware && host && new Guest(client.socket, machine, firmware.connections, host);
  }

  /** As from a networked unit, which adds the date and time to an SIS banner. A guest's console greets by itself. */
  #welcome({ guest }: Client): string {
    const host = this.#serialPort();
    const protocol = host?.option("protocol");
    const welcome = guest && protocol === "console" ? "" : (host?.connection.protocol.welcome ?? "");
    return protocol?.startsWith("sis")
      ? `${welcome}${new Date().toUTCString().replace(" GMT", "")}\r\n`
      : welcome;
  }

  #receive(client: Client, data: Buffer): void {
    const { socket } = client;
    const bytes = data.toString("latin1");
    // Any web page can send a request to a loopback port, and its text must not be taken for commands.
    if (socket.bytesRead === data.length && /^(GET|HEAD|POST|PUT|OPTIONS) \//.test(bytes))
      return void socket.destroy();
    if (client === this.#holder) this.#cable.send(bytes);
    else client.guest?.receive(data);
    if (this.#isFull(client)) socket.pause();
  }

  #isFull(client: Client): boolean {
    return client === this.#holder ? this.#cable.pending > MOST_PENDING_BYTES : client.guest?.full === true;
  }

  #forget(client: Client): void {
    if (client !== this.#holder) return;
    this.#holder = undefined;
    this.#clients.delete(client);
  }
}

/** Offers the port that is not the console over TCP. */
export async function serveTcp(live: Live, port: number): Promise<number> {
  const { simulation } = live;
  const others = simulation.board.ports.filter(({ name }) => name !== "console");
  const offered = others.find(({ receive }) => receive !== undefined) ?? others[0];
  if (!offered) throw new InputError("--tcp needs a second port, and this board has only the console");
  const shared = new SharedPort(simulation, simulation.cable(offered.name));
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => shared.accept(socket));
  server.maxConnections = MAX_CLIENTS;
  live.listen(
    (event) => event.type === "serial" && event.port === offered.name && shared.sendFromCable(event.text),
  );
  live.onTick(() => shared.tend());
  return listenOnLoopback(server, port);
}
