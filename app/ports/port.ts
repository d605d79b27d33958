import { freeze } from "../../drivers/freeze.js";
import { Topic, type Applied, type Notice } from "../events.js";
import type { PortPlan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import type { Change } from "../routing/switcher.js";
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
const ESCAPE = freeze([0x2b, 0x2b, 0x2b]);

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
  #heardAt = -Infinity;
  /** How many bytes have come since the last long silence. */
  #burst = 0;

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

  /** Asks for a change. A refusal goes to `refuse`; else `message` confirms its ties or mutes. */
  request(change: Change, message: () => Message, refuse: (refusal: Refusal) => Message): void {
    this.#unit.switcher.request(change, this, (outcome) => {
      if (outcome.refused) return void this.reply(refuse(outcome));
      const parts = change.ties ?? change.mutes ?? [];
      this.#confirm(message(), change.ties ? Topic.Route : Topic.Mute, parts);
    });
  }

  complain(message: Message): void {
    if (this.uart.backlog <= MOST_BACKLOG_FOR_REPORT) this.send(message);
  }

  /** One command, or one piece of one, and then the other tasks get their turn. */
  #turn(): number {
    const uart = this.uart;
    uart.collect();
    const progress = this.#protocol.resume?.();
    if (!progress && this.#unsettled) this.#settle();
    const more = progress ? progress === WORKED : uart.head < uart.tail ? this.#feed(uart) : this.#report();
    if (uart.backlog) uart.flush();
    return more ? 0 : POLL_MS;
  }

  #feed(uart: Uart): boolean {
    const inbox = uart.inbox;
    const protocol = this.#protocol;
    let head = uart.head;
    const end = uart.tail - head > BYTES_A_TURN ? head + BYTES_A_TURN : uart.tail;
    try {
      while (!protocol.receive(inbox[head++]) && head < end);
    } finally {
      // Even after an internal error, or the same bytes would cause it again and again.
      uart.head = head;
    }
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
    const { uart } = this;
    const now = this.#unit.scheduler.now();
    if (uart.received) this.#heardAt = now;
    this.#burst += uart.received;
    uart.received = 0;
    const quietMs = now - this.#heardAt;
    if (this.#burst && quietMs >= ESCAPE_GUARD_MS) {
      if (this.#burst === ESCAPE.length && uart.endsWith(ESCAPE)) {
        // The way back must work even when flash cannot be written.
        this.#unit.settings.set("protocol", this.plan.uart, "console", this);
        this.#run("console");
      }
      this.#burst = 0;
    }
    this.#protocol.tick(uart.head < uart.tail ? 0 : quietMs);
  }

  /** If the reply cannot be sent, the state of its outputs is told later in its place. */
  #confirm(message: Message, topic: Topic, parts: readonly { output: number }[]): void {
    const sent = !this.reports.behind && this.reply(message);
    for (let i = 0; i < parts.length; i++) {
      if (sent) this.reports.remove(topic, parts[i].output);
      else this.reports.owe(topic, parts[i].output);
    }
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
