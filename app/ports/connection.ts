import type { Deadline } from "../deadline.js";
import { Topic, type Applied, type Notice, type Origin } from "../events.js";
import type { PortPlan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import type { Change } from "../routing/change.js";
import type { Unit } from "../unit.js";
import type { Connections } from "./connections.js";
import { Outbox } from "./outbox.js";
import { Pacing } from "./pacing.js";
import { WORKED, type Message, type Protocol } from "./protocol.js";
import { Reports } from "./reports.js";
import type { Gap, Stream } from "./stream.js";

const BYTES_A_TURN = 48;
/** Half a second of a 9600 baud line. With more than this unsent, input is held back. */
const MOST_BACKLOG_FOR_REPLY = 480;
/** Reports and complaints give way early, so that the next good command is answered soon. */
const MOST_BACKLOG_FOR_REPORT = 64;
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
export class Connection {
  readonly reports = new Reports();
  readonly #connections: Connections;
  readonly #stream: Stream;
  readonly #endpoint: Endpoint;
  readonly #outbox: Outbox;
  readonly #pacing: Pacing;
  readonly #alarm: Deadline;
  #protocol: Protocol;
  #protocolName: string;
  #unsettled = false;
  /** Bytes that have been read, and the place of the next one for the protocol. */
  #input: Uint8Array | undefined;
  #next = 0;
  /** Comes after `#input`. */
  #gap: Gap | undefined;
  #pauseAt = Infinity;
  #timeOutAt = Infinity;
  #signalsAt = 0;
  /** While a change is being confirmed: the outputs that its reply tells of. */
  #answered: number[] | undefined;
  #complained = false;
  #idle = false;

  constructor(connections: Connections, stream: Stream, endpoint: Endpoint) {
    const { platform, scheduler } = connections.unit;
    this.#connections = connections;
    this.#stream = stream;
    this.#endpoint = endpoint;
    this.#outbox = new Outbox(platform);
    this.#pacing = new Pacing(stream);
    this.#alarm = scheduler.deadline(() => this.wake());
    this.#protocolName = endpoint.option("protocol");
    this.#protocol = endpoint.createProtocol(this);
    connections.add(this);
    this.wake();
  }

  get protocol(): Protocol {
    return this.#protocol;
  }

  /** Undefined on the network. */
  get port(): PortPlan | undefined {
    return this.#endpoint.port;
  }

  get target(): number {
    return Number(this.#endpoint.option("target"));
  }

  get trusted(): boolean {
    return this.#endpoint.trusted;
  }

  /** Bytes that the stream has yet to take. */
  get backlog(): number {
    return this.#outbox.length;
  }

  /** Replies have outrun the line. */
  get congested(): boolean {
    return this.#outbox.length > MOST_BACKLOG_FOR_REPLY;
  }

  /** All that has come is answered, and the stream has taken it. */
  get idle(): boolean {
    return this.#idle && !this.backlog;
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

  byteLength(text: string): number {
    return this.#connections.unit.platform.encode(text).byteLength;
  }

  /** It leaves at the end of the turn. Outside a turn, call `wake` too. */
  send(message: Message): void {
    this.#outbox.add(message);
  }

  /** Answers a command. Only when input can be held back no longer is the answer dropped. */
  reply(message: Message): void {
    this.#complained = false;
    this.#pacing.calm();
    if (!this.#stream.crowded || !this.congested) this.send(message);
  }

  /** Answers what was no command. In a run of such answers, those that would hold input back are dropped. */
  complain(message: Message): void {
    if (!this.#complained || this.backlog <= MOST_BACKLOG_FOR_REPORT) this.reply(message);
    this.#complained = true;
  }

  /** Makes a change, and answers with `message` in place of the reports of what it names. */
  confirm(change: Change, message: Message): Refusal | undefined {
    const parts = change.ties ?? change.mutes ?? [];
    this.#answered = parts.map(({ output }) => output);
    const outcome = this.#connections.unit.switcher.apply(change, this);
    this.#answered = undefined;
    if (outcome.refused) return outcome;
    // If the answer cannot be sent, the state of its outputs is told later in its place.
    const sent = !(this.#pacing.hurried && (this.congested || this.reports.behind));
    this.#pacing.noteChange();
    this.#complained = false;
    if (sent) this.send(message);
    if (sent && !this.reports.any) return undefined;
    for (const { output, level } of parts) {
      const topic =
        level === "audio"
          ? change.ties
            ? Topic.Sound
            : Topic.SoundMute
          : change.ties
            ? Topic.Route
            : Topic.Mute;
      if (sent) this.reports.remove(topic, output);
      else this.reports.owe(topic, output);
    }
    if (!sent) for (const output of outcome.sounds) this.reports.add(Topic.Sound, output);
    return undefined;
  }

  /** Takes the next byte of input out of turn, if it is this one. */
  takeIf(byte: number): boolean {
    const found = this.#fill()?.[this.#next] === byte;
    if (found) this.#next++;
    return found;
  }

  hear(event: Applied | Notice): void {
    if (event.topic === undefined) this.reports.addChange(event, event.origin === this, this.#answered);
    else if (event.topic === Topic.Setting) return this.followSettings();
    else if (event.topic < Topic.Setting && event.origin !== this) {
      if (event.topic === Topic.Signal && !this.#protocol.tellsSignalsFirst && !this.reports.any)
        this.#signalsAt = this.#connections.unit.scheduler.now() + SIGNAL_WAIT_MS;
      this.reports.add(event.topic, event.index);
    }
    if (this.reports.any) this.wake();
  }

  /** One command, one piece of a long reply or one report. Returns whether there may be more to do. */
  turn(): boolean {
    let more = false;
    if (this.backlog) this.#outbox.flush(this.#stream);
    try {
      more = this.#work();
    } catch (error) {
      this.#connections.unit.scheduler.record(error);
      // What follows is still served, but a failure that repeats must not take the whole processor.
      this.#alarm.within(PAUSE_MS);
    }
    this.#outbox.flush(this.#stream);
    return more;
  }

  #work(): boolean {
    if (this.congested && !this.#pacing.hurried) return false;
    const progress = this.#protocol.resume?.();
    if (progress) return progress === WORKED;
    return this.#unsettled ? this.#settle() : this.#feed() || this.#useSpareTime();
  }

  /** What was said under the old settings must have left before the new ones hold. */
  #settle(): boolean {
    if (this.backlog) return false;
    this.#unsettled = false;
    this.#endpoint.settle?.();
    const name = this.#endpoint.option("protocol");
    if (name !== this.#protocolName) {
      this.#protocol.close?.();
      this.reports.clear();
      this.#protocolName = name;
      this.#protocol = this.#endpoint.createProtocol(this);
    }
    return true;
  }

  #fill(): Uint8Array | undefined {
    if (this.#input && this.#next < this.#input.length) return this.#input;
    this.#next = 0;
    return (this.#input = this.#gap ? undefined : this.#stream.read(BYTES_A_TURN));
  }

  #feed(): boolean {
    const input = this.#fill();
    const protocol = this.#protocol;
    const gap = this.#gap;
    if (!input && !gap) return false;
    this.#pauseAt = 0;
    if (input) while (this.#next < input.length && !protocol.receive(input[this.#next++]));
    else if (gap) {
      this.#gap = undefined;
      protocol.gap(gap);
    }
    return true;
  }

  #useSpareTime(): boolean {
    const now = this.#connections.unit.scheduler.now();
    const protocol = this.#protocol;
    if (!this.#pauseAt) {
      this.#pauseAt = now + PAUSE_MS;
      this.#timeOutAt = now + COMMAND_TIMEOUT_MS;
    }
    if (now >= this.#pauseAt) {
      this.#pauseAt = Infinity;
      this.#pacing.calm();
      protocol.pause();
      return true;
    }
    if (now >= this.#timeOutAt) {
      this.#timeOutAt = Infinity;
      protocol.timeOut?.();
      return true;
    }
    const signalsWait = now < this.#signalsAt;
    if (
      this.backlog <= MOST_BACKLOG_FOR_REPORT &&
      (this.reports.tellNext(protocol, signalsWait) || protocol.chat?.())
    )
      return true;
    const due = Math.min(this.#pauseAt, this.#timeOutAt, signalsWait ? this.#signalsAt : Infinity);
    if (due < Infinity) this.#alarm.within(due - now);
    this.#idle = this.#pauseAt === Infinity && !this.reports.any;
    return false;
  }
}
