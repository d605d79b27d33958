import type { Deadline } from "../deadline.js";
import { Topic, type Applied, type Notice, type Origin } from "../events.js";
import type { PortPlan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import type { Unit } from "../unit.js";
import type { Connections } from "./connections.js";
import { WORKED, type Protocol } from "./protocol.js";
import { Sender } from "./sender.js";
import type { Gap, Stream } from "./stream.js";

const BYTES_A_TURN = 48;
const PAUSE_MS = 20;
const COMMAND_TIMEOUT_MS = 10_000;
/** Time for auto mode to act on a signal, so that the input it picks is told first. */
const SIGNAL_WAIT_MS = 20;

export type Option = "protocol" | "verbose" | "target" | "qik" | "model";

/** What differs between a serial port and a network session, apart from how the bytes move. */
export interface Endpoint {
  readonly port?: PortPlan;
  /** It may reset the unit. */
  readonly trusted: boolean;
  option(name: Option): string;
  setOption(name: Option, value: string, origin: Origin): Refusal | undefined;
  /** Makes the protocol that the option names. */
  createProtocol(connection: Connection): Protocol;
  /** Called between commands after a change of settings, once the stream has taken all that was sent. */
  settle?(): void;
}

export type ProtocolClass = new (connection: Connection, unit: Unit) => Protocol;

/** Runs a protocol over a byte stream. It sleeps until bytes, room, an event or a deadline wake it. */
export class Connection extends Sender {
  /** Undefined on the network. */
  readonly port: PortPlan | undefined;
  /** The options that a tie needs, as they were when the settings last changed. */
  target: number;
  model: string;
  readonly #connections: Connections;
  readonly #endpoint: Endpoint;
  readonly #alarm: Deadline;
  #protocol: Protocol;
  #protocolName: string;
  #unsettled = false;
  /** Bytes that have been read, and the place of the next one for the protocol. */
  #input: Uint8Array | undefined;
  #next = 0;
  /** Comes after `#input`. */
  #gap: Gap | undefined;
  /** When input last ran out. Undefined while it is coming. */
  #quietSince: number | undefined = -Infinity;
  /** How long a silence the protocol is to hear of next. */
  #awaitedSilence = Infinity;
  #signalsAt = 0;
  #idle = false;

  constructor(connections: Connections, stream: Stream, endpoint: Endpoint) {
    super(connections.unit, stream);
    this.port = endpoint.port;
    this.target = Number(endpoint.option("target"));
    this.model = endpoint.option("model");
    this.#connections = connections;
    this.#endpoint = endpoint;
    this.#alarm = this.unit.scheduler.deadline(() => this.wake());
    this.#protocolName = endpoint.option("protocol");
    this.#protocol = endpoint.createProtocol(this);
    connections.add(this);
    this.wake();
  }

  get protocol(): Protocol {
    return this.#protocol;
  }

  get trusted(): boolean {
    return this.#endpoint.trusted;
  }

  /** All that has come is answered, and the stream has taken it. */
  get idle(): boolean {
    return this.#idle && !this.backlog;
  }

  get quietMs(): number {
    return this.#quietSince === undefined ? 0 : this.unit.scheduler.now() - this.#quietSince;
  }

  option(name: Option): string {
    return this.#endpoint.option(name);
  }

  setOption(name: Option, value: string): Refusal | undefined {
    this.followSettings();
    return this.#endpoint.setOption(name, value, this);
  }

  /** Looks at its options again, once the command in hand is answered. */
  followSettings(): void {
    this.#unsettled = true;
    this.wake();
  }

  wake(): void {
    this.#idle = false;
    this.#connections.wake(this);
  }

  /** Bytes were lost after those that have been read. */
  gap(cause: Gap): void {
    this.#gap ??= cause;
    this.wake();
  }

  close(): void {
    this.#connections.remove(this);
    this.#alarm.cancel();
    this.#protocol.close?.();
  }

  /** Takes the next byte of input out of turn, if it is this one. */
  takeIf(byte: number): boolean {
    const found = this.#fill()?.[this.#next] === byte;
    if (found) this.#next++;
    return found;
  }

  hear(event: Applied | Notice): void {
    if (event.topic === undefined) this.noteChange(event);
    else if (event.topic === Topic.Setting) return this.followSettings();
    else if (event.topic < Topic.Setting && event.origin !== this) {
      if (event.topic === Topic.Signal && !this.#protocol.tellsSignalsFirst && !this.reports.any)
        this.#signalsAt = this.unit.scheduler.now() + SIGNAL_WAIT_MS;
      this.reports.add(event.topic, event.index);
    }
    if (this.reports.any) this.wake();
  }

  /** One command, one piece of a long reply or one report. Returns whether there may be more to do. */
  turn(): boolean {
    const { outbox, stream } = this;
    this.#idle = false;
    try {
      if (outbox.length) {
        outbox.flush(stream);
        if (this.congested && !this.hurried) return false;
      }
      const progress = this.#protocol.resume?.();
      if (progress) return progress === WORKED;
      return this.#unsettled ? this.#settle() : this.#feed() || this.#useSpareTime();
    } catch (error) {
      this.unit.scheduler.record(error);
      // What follows is still served, but a failure that repeats must not take the whole processor.
      this.#alarm.within(PAUSE_MS);
      return false;
    } finally {
      if (outbox.length) outbox.flush(stream);
    }
  }

  /** What was said under the old settings must have left before the new ones hold. */
  #settle(): boolean {
    if (this.backlog) return false;
    const endpoint = this.#endpoint;
    this.#unsettled = false;
    endpoint.settle?.();
    this.target = Number(endpoint.option("target"));
    this.model = endpoint.option("model");
    const name = endpoint.option("protocol");
    if (name !== this.#protocolName) {
      this.#protocol.close?.();
      this.reports.clear();
      this.#protocolName = name;
      this.#protocol = endpoint.createProtocol(this);
    }
    return true;
  }

  #fill(): Uint8Array | undefined {
    if (this.#input && this.#next < this.#input.length) return this.#input;
    this.#next = 0;
    return (this.#input = this.#gap ? undefined : this.stream.read(BYTES_A_TURN));
  }

  /** Returns whether more input may be waiting. */
  #feed(): boolean {
    const input = this.#fill();
    const protocol = this.#protocol;
    const gap = input ? undefined : this.#gap;
    if (!input && !gap) return false;
    this.#quietSince = undefined;
    if (gap) {
      this.#gap = undefined;
      protocol.gap(gap);
    }
    while (input && this.#next < input.length) {
      if (protocol.receiveRun) this.#next = protocol.receiveRun(input, this.#next);
      if (this.#next < input.length && protocol.receive(input[this.#next++])) {
        protocol.resume?.();
        return true;
      }
    }
    return this.#fill() !== undefined || this.#gap !== undefined;
  }

  #useSpareTime(): boolean {
    const now = this.unit.scheduler.now();
    const protocol = this.#protocol;
    if (this.#quietSince === undefined) {
      this.#quietSince = now;
      this.#awaitedSilence = PAUSE_MS;
    }
    const silenceDue = this.#awaitedSilence === Infinity ? Infinity : this.#quietSince + this.#awaitedSilence;
    if (now >= silenceDue) return this.#tellOfSilence();
    const signalsWait = now < this.#signalsAt;
    if (this.hasRoomForReports && (this.reports.tellNext(protocol, signalsWait) || protocol.chat?.()))
      return true;
    const due = signalsWait ? Math.min(silenceDue, this.#signalsAt) : silenceDue;
    if (due < Infinity) this.#alarm.within(due - now);
    this.#idle = this.#awaitedSilence > PAUSE_MS && !this.reports.any;
    return false;
  }

  #tellOfSilence(): true {
    const isPause = this.#awaitedSilence === PAUSE_MS;
    this.#awaitedSilence = isPause ? COMMAND_TIMEOUT_MS : Infinity;
    this.endFlood();
    if (isPause) this.#protocol.pause();
    else this.#protocol.timeOut?.();
    return true;
  }
}
