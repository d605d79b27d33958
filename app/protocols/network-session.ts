import { Connection, type Endpoint, type Option } from "../ports/connection.js";
import type { Connections } from "../ports/connections.js";
import type { Protocol } from "../ports/protocol.js";
import type { Stream } from "../ports/stream.js";
import type { Unit } from "../unit.js";
import { Login, type PasswordCheck } from "./login.js";
import { createProtocol } from "./registry.js";

/** The unit has no calendar, so its date counts from here at each start. */
const EPOCH_MS = 1_767_225_600_000;

export interface SessionOptions {
  readonly protocol: string;
  readonly model?: string;
  readonly target?: number | string;
  /** 1 unless it is given. 0 suits a client that would take a report for its next reply. */
  readonly verbose?: number;
  /** With this, the password is asked for first. Without it, the connection cannot reset the unit. */
  readonly login?: PasswordCheck;
}

export interface Socket extends Stream {
  close(): void;
}

/** A network client's own options, which last as long as its connection. */
class Session implements Endpoint {
  trusted = false;
  readonly #unit: Unit;
  readonly #socket: Socket;
  readonly #login: PasswordCheck | undefined;
  readonly #options: Record<Option, string>;
  #greeted = false;

  constructor(
    unit: Unit,
    socket: Socket,
    { protocol, model = "crosspoint", target = 1, verbose = 1, login }: SessionOptions,
  ) {
    this.#unit = unit;
    this.#socket = socket;
    this.#login = login;
    this.#options = { protocol, model, target: `${target}`, verbose: `${verbose}`, qik: "off" };
  }

  option(name: Option): string {
    return name === "protocol" && this.#login && !this.trusted ? "login" : this.#options[name];
  }

  setOption(name: Option, value: string): undefined {
    this.#options[name] = value;
  }

  createProtocol(connection: Connection): Protocol {
    if (!this.#greeted) this.#greet(connection);
    if (!this.#login || this.trusted) return createProtocol(this.#options.protocol, connection, this.#unit);
    return new Login(connection, this.#login, (right) =>
      right ? this.#admit(connection) : this.#socket.close(),
    );
  }

  get #isExtron(): boolean {
    return this.#options.protocol.startsWith("sis");
  }

  #greet(connection: Connection): void {
    const { protocol } = this.#options;
    this.#greeted = true;
    // The console greets by itself when it starts.
    if (protocol === "console") return;
    connection.send(createProtocol(protocol, connection, this.#unit).welcome ?? "");
    if (this.#isExtron)
      connection.send(`${new Date(EPOCH_MS + this.#unit.scheduler.now()).toUTCString().slice(0, -4)}\r\n`);
  }

  #admit(connection: Connection): void {
    this.trusted = true;
    if (this.#isExtron) connection.send("\r\nLogin Administrator\r\n");
    connection.followSettings();
  }
}

/** Runs a protocol for one network client, and greets it as a networked unit of that make does. */
export function openSession(connections: Connections, socket: Socket, options: SessionOptions): Connection {
  return new Connection(connections, socket, new Session(connections.unit, socket, options));
}
