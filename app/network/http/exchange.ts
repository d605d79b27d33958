import { freeze } from "../../../drivers/freeze.js";
import type { Deadline } from "../../deadline.js";
import { Outbox } from "../../ports/outbox.js";
import type { Unit } from "../../unit.js";
import type { Client, Clients } from "../clients.js";
import type { NetworkContext } from "../context.js";
import type { Speaker } from "../floor.js";
import type { Applicant } from "../gate.js";
import type { Socket } from "../socket.js";
import { checkProvenance, passwordOf } from "./access.js";
import { RequestParser, type Rejection, type Request } from "./request.js";
import { rejection, type Response } from "./response.js";
import { awaitsChange, respond, type Site, type Visit } from "./routes.js";

const REQUEST_MS = 10_000;
const RESPONSE_MS = 60_000;
const LONGEST_WAIT_MS = 25_000;
/** A client that is still sending would lose its answer to the reset that an early close brings. */
const LINGER_MS = 1000;
/** Until it is let in, a client holds its place only this long against a newcomer. */
const GRACE_MS = 250;
const BYTES_A_TURN = 256;
/** Pieces are gathered up to this, as each write is a packet. */
const BYTES_A_WRITE = 512;

const CHALLENGE = 'WWW-Authenticate: Basic realm="Switchyard", charset="UTF-8"';
const NO_REPORTS = freeze({ remove: (): void => undefined });

export function turnAway({ platform }: Unit, socket: Socket): void {
  const busy = rejection({ status: 503, message: "too many requests are waiting" }, "Retry-After: 1");
  socket.write(new Uint8Array(platform.encode(busy)));
  socket.close();
}

export interface Server extends Site {
  readonly context: NetworkContext;
  readonly clients: Clients<Client>;
}

/** One connection to port 80: a request, the check of its password, and the response. */
export class Exchange implements Client, Applicant, Speaker, Visit {
  readonly address: string;
  readonly #server: Server;
  readonly #socket: Socket;
  readonly #outbox: Outbox;
  #phase: "reading" | "checking" | "responding" | "watching" | "ending" | "lingering" = "reading";
  #endsAt: number;
  #spareAt: number;
  #parser: RequestParser | undefined;
  #request: Request | undefined;
  #watch: { revision: number; alarm: Deadline } | undefined;
  #response: Response | undefined;

  constructor(server: Server, socket: Socket) {
    const { unit, connections } = server.context;
    this.#server = server;
    this.#socket = socket;
    this.#outbox = new Outbox(unit.platform);
    this.address = socket.remoteAddress;
    this.#spareAt = socket.heardAt + GRACE_MS;
    this.#endsAt = socket.heardAt + REQUEST_MS;
    socket.owner = this;
    connections.add(this);
  }

  get port(): undefined {
    return undefined;
  }

  get reports(): Visit["reports"] {
    return NO_REPORTS;
  }

  get dueAt(): number {
    return Math.min(this.#endsAt, this.#socket.stallsAt);
  }

  get spareAt(): number {
    const beingChecked = this.#phase === "checking" && !this.#server.context.gate.delays(this.address);
    return beingChecked ? Infinity : this.#spareAt;
  }

  get stalledMs(): number {
    return this.#socket.stalledMs;
  }

  takeFloor(): boolean {
    return this.#server.context.floor.take(this);
  }

  close(): void {
    this.#server.clients.close(this);
  }

  wake(): void {
    this.#server.context.connections.wake(this);
  }

  hear(): void {
    if (this.#phase === "watching") this.wake();
  }

  admit(right: boolean): void {
    const { unit, revision } = this.#server;
    if (!right) this.#end(rejection({ status: 401, message: "the password is wrong" }, CHALLENGE));
    else if (!this.#request || !awaitsChange(this.#request, this.#server)) this.#begin();
    else {
      // Not inside its response, whose frames would hold the heap all that time.
      this.#phase = "watching";
      this.#spareAt = unit.scheduler.now() + GRACE_MS;
      this.#watch = { revision, alarm: unit.scheduler.deadline(() => this.wake()) };
      this.#watch.alarm.after(LONGEST_WAIT_MS);
    }
    this.wake();
  }

  turn(): boolean {
    try {
      return this.#phase === "reading" ? this.#read() : this.#write();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  release(): void {
    const { connections, gate, floor } = this.#server.context;
    connections.remove(this);
    gate.withdraw(this);
    floor.leave(this);
    const unanswered = this.#phase === "checking" || this.#phase === "watching";
    if (unanswered) turnAway(this.#server.unit, this.#socket);
    else this.#socket.close();
    this.#watch?.alarm.cancel();
    this.#response?.return();
  }

  #read(): boolean {
    const bytes = this.#socket.read(BYTES_A_TURN);
    if (!bytes) {
      if (this.#socket.ended) this.close();
      return false;
    }
    const parser = (this.#parser ??= new RequestParser());
    const result = parser.take(bytes);
    if (result) {
      this.#parser = undefined;
      this.#consider(result);
    } else if (parser.awaitsLeave) {
      this.#outbox.add("HTTP/1.1 100 Continue\r\n\r\n");
      this.#outbox.flush(this.#socket);
    }
    return true;
  }

  #consider(request: Request | Rejection): void {
    const { unit, config, link, gate } = this.#server.context;
    if ("status" in request) return this.#end(rejection(request), "lingering");
    const foreign = checkProvenance(request, config.name, link.address);
    if (foreign) return this.#end(rejection(foreign));
    const guess = passwordOf(request);
    if (!guess)
      return this.#end(
        rejection({ status: 401, message: "give the user name admin and the password" }, CHALLENGE),
      );
    this.#phase = "checking";
    this.#endsAt = unit.scheduler.now() + RESPONSE_MS;
    this.#request = request;
    gate.check(this, guess);
  }

  #begin(): void {
    const response = this.#request && respond(this.#request, this.#server, this);
    this.#watch?.alarm.cancel();
    this.#request = this.#watch = undefined;
    if (typeof response === "string") return this.#end(response);
    this.#phase = "responding";
    this.#endsAt = this.#server.unit.scheduler.now() + RESPONSE_MS;
    this.#spareAt = Infinity;
    this.#response = response;
  }

  #end(text: string, phase: "ending" | "lingering" = "ending"): void {
    this.#outbox.add(text);
    this.#phase = phase;
    if (phase === "ending") return;
    this.#endsAt = this.#server.unit.scheduler.now() + LINGER_MS;
    this.#server.clients.review(LINGER_MS);
  }

  #write(): boolean {
    const socket = this.#socket;
    const outbox = this.#outbox;
    const watch = this.#watch;
    if (watch && (watch.revision !== this.#server.revision || !watch.alarm.pending || socket.ended))
      this.#begin();
    // There is one request to a connection, so whatever else comes is thrown away.
    const discarded = socket.read(4 * BYTES_A_TURN) !== undefined;
    const produced = outbox.length < BYTES_A_WRITE && this.#produce();
    const full = outbox.length >= BYTES_A_WRITE;
    if (full || !produced) outbox.flush(socket);
    const over = this.#phase === "ending" || (this.#phase === "lingering" && socket.ended);
    if (socket.flooding || (socket.failed && this.#phase === "checking") || (over && !outbox.length))
      this.close();
    return (
      discarded ||
      (outbox.length > 0 && socket.room > 0) ||
      ((produced || full) && outbox.length < BYTES_A_WRITE)
    );
  }

  /** Returns whether the response gave a piece. */
  #produce(): boolean {
    const step = this.#response?.next();
    if (step?.done) {
      this.#response = undefined;
      this.#phase = "ending";
    } else if (step?.value !== undefined) this.#outbox.add(step.value);
    return step?.value !== undefined;
  }
}
