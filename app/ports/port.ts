import { Topic, type Applied, type Notice } from "../events.js";
import type { PortPlan } from "../plan.js";
import type { Unit } from "../unit.js";
import { WORKED, type Message, type Protocol, type ProtocolClass } from "./protocol.js";
import { Reports } from "./reports.js";
import { Uart } from "./uart.js";

const POLL_MS = 2;
const TICK_MS = 10;
const BYTES_A_TURN = 24;
/** Half a second of a 9600 baud line. A reply that would wait longer is dropped. */
const MOST_BACKLOG_FOR_REPLY = 480;
/** Errors and reports give way early, so that the next good command is answered. */
const MOST_BACKLOG_FOR_REPORT = 64;
/** The way back to the console: silence, `+++`, silence. */
const ESCAPE_GUARD_MS = 1000;
const ESCAPE_BYTE = 0x2b;
const ESCAPE_LENGTH = 3;
const NO_ESCAPE = -1;

/** A serial port, running whichever protocol the settings name. */
export class Port {
  readonly plan: PortPlan;
  readonly uart: Uart;
  readonly reports = new Reports();
  /** Its protocol has a use for changes of gain, overlay and the like. */
  hearsControls = false;
  readonly #unit: Unit;
  readonly #classes: Readonly<Record<string, ProtocolClass>>;
  #protocol: Protocol;
  #protocolName: string;
  /** Differs from the one that runs only after an escape that could not be saved. */
  #storedName: string;
  #unsettled = false;
  #heard = false;
  #heardAt = -Infinity;
  #quietMs = Infinity;
  #escapeCount = NO_ESCAPE;

  constructor(unit: Unit, plan: PortPlan, classes: Readonly<Record<string, ProtocolClass>>) {
    this.#unit = unit;
    this.plan = plan;
    this.#classes = classes;
    this.uart = new Uart(unit.platform, plan, unit.settings.number("baud", plan.uart));
    this.#storedName = this.#protocolName = unit.settings.get("protocol", plan.uart);
    this.#protocol = new classes[this.#protocolName](this, unit);
    if (this.#protocolName !== "console") this.send(this.greeting);
    unit.events.listen((event) => this.#hear(event));
    unit.scheduler.every(POLL_MS, () => this.#turn());
    unit.scheduler.every(TICK_MS, () => this.#tick());
  }

  get greeting(): Message {
    return this.#protocol.greeting;
  }

  byteLength(text: string): number {
    return this.#unit.platform.encode(text).byteLength;
  }

  /** Queues all of a message or none of it. */
  send(message: Message): boolean {
    return this.uart.queue(
      typeof message === "string" ? new Uint8Array(this.#unit.platform.encode(message)) : message,
    );
  }

  /** Answers a command, unless answers have outrun the line. */
  reply(message: Message): boolean {
    return this.uart.backlog <= MOST_BACKLOG_FOR_REPLY && this.send(message);
  }

  /** Answers a command whose reply tells of `indexes`. If it cannot be sent, their state is told later. */
  confirm(message: Message, topic: Topic, indexes: readonly number[]): void {
    const sent = !this.reports.behind && this.reply(message);
    for (let i = 0; i < indexes.length; i++) {
      if (sent) this.reports.remove(topic, indexes[i]);
      else this.reports.owe(topic, indexes[i]);
    }
  }

  complain(message: Message): void {
    if (this.uart.backlog <= MOST_BACKLOG_FOR_REPORT) this.send(message);
  }

  /** Empties the receive FIFO. */
  collect(): void {
    const bytes = this.uart.collect();
    if (!bytes) return;
    if (this.#quietMs >= ESCAPE_GUARD_MS) this.#escapeCount = 0;
    this.#quietMs = 0;
    this.#heard = true;
    for (let i = 0; this.#escapeCount !== NO_ESCAPE && i < bytes.length; i++)
      this.#escapeCount =
        bytes[i] === ESCAPE_BYTE && this.#escapeCount < ESCAPE_LENGTH ? this.#escapeCount + 1 : NO_ESCAPE;
  }

  /** One command, or one piece of one, and then the other tasks get their turn. */
  #turn(): number {
    const { uart } = this;
    this.collect();
    const progress = this.#protocol.resume?.();
    let more = progress === WORKED;
    if (!progress) {
      if (this.#unsettled) this.#settle();
      more = uart.head < uart.tail ? this.#feed() : this.#report();
    }
    if (uart.backlog) uart.flush();
    return more ? 0 : POLL_MS;
  }

  #feed(): boolean {
    const { uart } = this;
    const { inbox } = uart;
    const protocol = this.#protocol;
    const end = Math.min(uart.tail, uart.head + BYTES_A_TURN);
    while (uart.head < end) if (protocol.receive(inbox[uart.head++])) break;
    return true;
  }

  #report(): boolean {
    const lost = this.uart.takeLoss();
    if (lost !== undefined) this.#protocol.overrun(lost);
    if (!this.reports.any || this.uart.backlog > MOST_BACKLOG_FOR_REPORT) return false;
    this.reports.tellNext((topic, index, owed) => this.#protocol.report(topic, index, owed));
    return true;
  }

  #tick(): void {
    const now = this.#unit.scheduler.now();
    if (this.#heard) this.#heardAt = now;
    this.#heard = false;
    this.#quietMs = now - this.#heardAt;
    if (this.#escapeCount === ESCAPE_LENGTH && this.#quietMs >= ESCAPE_GUARD_MS) {
      this.#escapeCount = NO_ESCAPE;
      // The way back must work even when flash cannot be written.
      this.#unit.settings.set("protocol", this.plan.uart, "console", this);
      this.#run("console");
    }
    this.#protocol.tick(this.uart.head < this.uart.tail ? 0 : this.#quietMs);
  }

  /** Follows the settings, between commands. */
  #settle(): void {
    const { settings, scheduler } = this.#unit;
    const baud = settings.number("baud", this.plan.uart);
    if (baud !== this.uart.baud) this.uart.changeBaud(baud, scheduler.now());
    this.#unsettled = baud !== this.uart.baud;
    const name = settings.get("protocol", this.plan.uart);
    if (name !== this.#storedName) this.#run(name);
    this.#storedName = name;
  }

  #run(name: string): void {
    if (name === this.#protocolName) return;
    this.#protocol.close?.();
    this.reports.clear();
    this.hearsControls = false;
    this.#protocolName = name;
    this.#protocol = new this.#classes[name](this, this.#unit);
  }

  #hear(event: Applied | Notice): void {
    if (event.topic === undefined) this.reports.addChange(event, this.hearsControls);
    else if (event.topic === Topic.Setting) this.#unsettled = true;
    else if (event.topic < Topic.Setting && event.origin !== this) this.reports.add(event.topic, event.index);
  }
}
