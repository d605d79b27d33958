import type { Connection } from "../ports/connection.js";
import { openSession } from "../protocols/network-session.js";
import { toLatin1 } from "./bytes.js";
import type { Client, Clients } from "./clients.js";
import type { Listening } from "./config.js";
import type { NetworkContext } from "./context.js";
import type { Speaker } from "./floor.js";
import type { Applicant } from "./gate.js";
import type { Socket } from "./socket.js";
import { CHARACTER_MODE, TelnetFilter } from "./telnet.js";

const LOGIN_MS = 60_000;
/** When every place is taken, one who has been silent this long gives way. */
const SPARE_AFTER_MS = 60_000;
const SPARE_BEFORE_LOGIN_MS = 2000;
/** Time for the reply to the command that ends it. */
const FAREWELL_MS = 200;
/** A peer that has finished sending is given its last replies, and is looked at this often meanwhile. */
const WIND_UP_MS = 30_000;
const WIND_UP_CHECK_MS = 25;

/** Any web page can send a request or a TLS greeting to any port, and its bytes must not be taken for commands. */
function isFromBrowser(first: Uint8Array): boolean {
  return /^((GET|HEAD|POST|PUT|OPTIONS) \/|\x16\x03)/.test(toLatin1(first.subarray(0, 9)));
}

/** One client of a TCP listener: the byte stream that its protocol runs over, and the time that it is given. */
export class ControlSession implements Client, Applicant, Speaker {
  readonly listening: Listening;
  readonly address: string;
  readonly #context: NetworkContext;
  readonly #clients: Clients<ControlSession>;
  readonly #socket: Socket;
  readonly #telnet = new TelnetFilter();
  readonly #openedAt: number;
  #connection: Connection | undefined;
  #admit: ((right: boolean) => void) | undefined;
  /** Its port is to be turned off. An exact copy turns it on again a moment later. */
  #farewellAt = Infinity;
  #endsAt = Infinity;
  #heardFrom = false;
  #spoke = false;
  /** The peer has finished sending, and its last command has been taken. */
  #drained = false;

  constructor(
    context: NetworkContext,
    clients: Clients<ControlSession>,
    socket: Socket,
    listening: Listening,
  ) {
    this.#context = context;
    this.#clients = clients;
    this.#socket = socket;
    this.listening = listening;
    this.address = socket.remoteAddress;
    this.#openedAt = socket.heardAt;
    socket.owner = this;
    // Many can come in one callback, so each is set up in a turn of its own.
    context.connections.add(this);
    context.connections.wake(this);
  }

  /** The origin of its changes. */
  get connection(): Connection | undefined {
    return this.#connection;
  }

  get dueAt(): number {
    const socket = this.#socket;
    const now = this.#context.unit.scheduler.now();
    if (socket.ended && now < this.#endsAt) return this.#connection?.idle ? now : now + WIND_UP_CHECK_MS;
    const loginAt = this.#awaitsLogin ? this.#openedAt + LOGIN_MS : Infinity;
    return Math.min(
      this.#endsAt,
      this.#farewellAt,
      loginAt,
      socket.stallsAt,
      socket.heardAt + 1000 * this.#context.config.idleSeconds,
    );
  }

  get spareAt(): number {
    if (this.#drained) return 0;
    if (this.#awaitsLogin) return this.#openedAt + SPARE_BEFORE_LOGIN_MS;
    return this.#socket.heardAt + SPARE_AFTER_MS;
  }

  get room(): number {
    return this.#socket.room;
  }

  get stalledMs(): number {
    return this.#socket.stalledMs;
  }

  get #awaitsLogin(): boolean {
    return this.listening.login && !this.#connection?.trusted;
  }

  hear(): void {
    // Its connection hears for itself.
  }

  turn(): boolean {
    const { connections } = this.#context;
    const { protocol, model, target, login, quiet } = this.listening;
    connections.remove(this);
    this.#connection = openSession(connections, this, {
      protocol,
      model,
      target,
      verbose: quiet ? 0 : 1,
      login: login ? (guess, done) => this.#check(guess, done) : undefined,
    });
    return false;
  }

  wake(): void {
    if (this.#socket.ended) {
      this.#endsAt = Math.min(this.#endsAt, this.#context.unit.scheduler.now() + WIND_UP_MS);
      this.#clients.review(WIND_UP_CHECK_MS);
    }
    this.#connection?.wake();
  }

  admit(right: boolean): void {
    const done = this.#admit;
    // It would keep the whole of the login alive.
    this.#admit = undefined;
    done?.(right);
  }

  read(most: number): Uint8Array | undefined {
    const socket = this.#socket;
    const protocol = this.#connection?.option("protocol");
    const mayRead = this.#endsAt > 0 && (protocol !== "console" || this.#hasFloor());
    const bytes = mayRead ? socket.read(most) : undefined;
    this.#drained = socket.ended;
    if (!bytes) return undefined;
    if (socket.flooding || (!this.#heardFrom && isFromBrowser(bytes))) return void this.close();
    this.#heardFrom = true;
    if (protocol === "kramer2000") return bytes;
    const { negotiated } = this.#telnet;
    const data = this.#telnet.strip(bytes);
    if (this.listening.protocol === "console" && this.#telnet.negotiated && !negotiated)
      this.#connection?.send(CHARACTER_MODE);
    return data;
  }

  write(bytes: Uint8Array): void {
    this.#socket.write(bytes);
  }

  /** A session that has made itself unwelcome is given time for its reply. */
  setWelcome(welcome: boolean): void {
    const now = this.#context.unit.scheduler.now();
    this.#farewellAt = welcome ? Infinity : Math.min(this.#farewellAt, now + FAREWELL_MS);
    this.#clients.review();
  }

  /** It reads no more, and is closed as soon as this callback has ended. */
  close(): void {
    this.#endsAt = 0;
    this.#clients.review();
  }

  release(): void {
    const { connections, gate, floor } = this.#context;
    connections.remove(this);
    gate.withdraw(this);
    floor.leave(this);
    this.#socket.close();
    this.#connection?.close();
  }

  /** A console has it from when it is given input until it has answered all of that. */
  #hasFloor(): boolean {
    const { floor } = this.#context;
    if (this.#connection?.protocol.replying) return true;
    if (this.#spoke || !this.#socket.hasInput) floor.leave(this);
    return (this.#spoke = this.#socket.hasInput && floor.take(this));
  }

  #check(guess: string, done: (right: boolean) => void): void {
    const { unit, gate } = this.#context;
    this.#admit = done;
    gate.check(this, new Uint8Array(unit.platform.encode(guess)));
  }
}
