import { freeze } from "../../drivers/freeze.js";
import type { Topic } from "../events.js";
import type { Transfer } from "../hardware/bus.js";
import type { Port } from "../ports/port.js";
import { IDLE, WAITING, WORKED, type Progress, type Protocol } from "../ports/protocol.js";
import type { Unit } from "../unit.js";
import { PRODUCT, VERSION } from "../version.js";
import { BREAK, CommandError, type Reply, type Row, type Session } from "./command.js";
import { commandCalled, welcome } from "./commands/index.js";
import { complete } from "./complete.js";
import { Editor } from "./editor.js";
import { Line, MAX_LINE_BYTES } from "./line.js";
import { Printer } from "./printer.js";
import { row } from "./rows.js";
import { Trace } from "./trace.js";
import { Words } from "./words.js";

/** Leaves room in the outbox for the longest row, or for rubbing out one whole line and typing another. */
const MOST_BACKLOG = 256;
/** A pause that ends a burst of noise. */
const NOISE_PAUSE_MS = 20;
const CTRL_C = 0x03;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const DELETE = 0x7f;
const MOST_MATCHES_SHOWN = 160;

/** The serial console: reads a line, then gives its reply a row at a time as the line has room. */
export class Console implements Protocol, Session {
  readonly port: Port;
  trace: Session["trace"] = "off";
  previous = "";
  readonly #unit: Unit;
  readonly #line: Line;
  readonly #editor: Editor;
  readonly #printer: Printer;
  readonly #trace: Trace;
  readonly #onTransfer = (transfer: Transfer): void => {
    if (this.trace === "all" || this.#unit.hardware.committing) this.#trace.add(transfer);
  };
  #reply: Reply | undefined;
  /** Noise has had its error, and gets no other until it stops. */
  #inNoise = false;

  constructor(port: Port, unit: Unit) {
    this.port = port;
    this.#unit = unit;
    this.#line = new Line(port);
    this.#editor = new Editor(this.#line);
    this.#printer = new Printer(port, this.#line);
    this.#trace = new Trace(unit);
    port.hearsControls = true;
    port.send("\r\n");
    this.#reply = welcome(unit);
  }

  get greeting(): string {
    return `${PRODUCT} ${VERSION} on ${this.#unit.plan.name}\r\n> `;
  }

  get json(): boolean {
    return this.#printer.json;
  }

  set json(json: boolean) {
    this.#printer.json = json;
    this.#line.echo = !json;
  }

  receive(byte: number): boolean {
    const key = this.#editor.receive(byte);
    if (key === "enter") this.#enter();
    else if (key === "tab") this.#complete();
    else if (key === "cancel") {
      this.#line.right(true);
      this.#editor.take(false);
      this.#printer.cancel();
    }
    // History, rubbing out and typing in mid-line do a lot for one byte.
    return (
      byte < SPACE || byte === DELETE || this.#line.after !== "" || this.port.uart.backlog > MOST_BACKLOG
    );
  }

  resume(): Progress {
    const { uart } = this.port;
    if (uart.backlog > MOST_BACKLOG) return WAITING;
    if (this.#reply) return this.#continue(this.#reply);
    const traced =
      this.trace !== "off" && uart.head === uart.tail && !this.port.reports.any
        ? this.#trace.next()
        : undefined;
    if (!traced) return IDLE;
    this.#printer.event(traced);
    return WORKED;
  }

  report(topic: Topic, index: number): void {
    this.#printer.event(row(this.#unit, topic, index));
  }

  tick(quietMs: number): void {
    if (quietMs < NOISE_PAUSE_MS || this.#reply) return;
    this.#editor.pause();
    // Noise seldom ends with a line end, and must not spoil the command that follows it.
    if (this.#editor.spoiled === "junk" || this.#editor.spoiled === "lost") this.#enter();
    this.#inNoise = false;
  }

  overrun(lastByte: number): void {
    this.#editor.spoiled = "lost";
    if (lastByte === CR || lastByte === LF) this.#enter();
  }

  close(): void {
    this.#reply?.return();
    this.#listenToBuses(false);
  }

  #enter(): void {
    const { spoiled } = this.#editor;
    const line = this.#editor.take(!spoiled);
    const repeated = spoiled === "junk" && this.#inNoise;
    this.#inNoise = spoiled === "junk";
    if (repeated) return;
    this.#printer.endLine();
    if (spoiled) {
      const message =
        spoiled === "junk"
          ? "that line was not UTF-8 text; check the baud rate"
          : spoiled === "lost"
            ? "input came too fast, and some commands were lost"
            : `line too long: the limit is ${MAX_LINE_BYTES} bytes`;
      this.#printer.finish(new CommandError(message, "bad-line"));
    } else if (!line.trim() || line.trimStart()[0] === "#") this.#printer.prompt();
    else this.#reply = this.run(line);
  }

  /** The reply to one line. Not private, since `freeze` must be able to reach a generator. */
  *run(line: string): Reply {
    try {
      const words = new Words(line, this.#unit);
      const name = words.word("a command");
      yield BREAK;
      const command = commandCalled(name);
      this.#printer.command = command.name;
      words.usage = command.usage;
      yield* command.run(words, this.#unit, this);
    } finally {
      this.previous = line.trim().toLowerCase();
      this.#listenToBuses(this.trace !== "off");
    }
  }

  #continue(reply: Reply): Progress {
    let step: IteratorResult<Row | null | undefined, void>;
    try {
      if (this.#takeInterrupt()) {
        reply.return();
        throw new CommandError("interrupted", "interrupted");
      }
      step = reply.next();
    } catch (error) {
      if (!(error instanceof CommandError)) this.#unit.scheduler.record(error);
      return this.#finish(
        error instanceof CommandError ? error : new CommandError("internal error; see diagnose", "internal"),
      );
    }
    if (step.done) return this.#finish();
    if (step.value) this.#printer.row(step.value);
    return step.value === undefined ? WAITING : WORKED;
  }

  #finish(error?: CommandError): Progress {
    this.#reply = undefined;
    this.#printer.finish(error);
    return WORKED;
  }

  /** Ctrl-C stops a long reply, if it is the next key and the reply has begun. */
  #takeInterrupt(): boolean {
    const { uart } = this.port;
    const next = uart.inbox[uart.head] === LF ? uart.head + 1 : uart.head;
    if (next >= uart.tail || uart.inbox[next] !== CTRL_C || !this.#printer.begun) return false;
    uart.head = next + 1;
    return true;
  }

  #complete(): void {
    const line = this.#line;
    const { typed, matches } = this.json ? { typed: 1, matches: [] } : complete(line.before, this.#unit);
    if (matches.length <= 1)
      return line.replace(matches.length && typed, matches.length || typed ? `${matches[0] ?? ""} ` : "");
    let common = matches[0].toLowerCase();
    for (const match of matches) while (!match.toLowerCase().startsWith(common)) common = common.slice(0, -1);
    if (common.length > typed && /^[!-~]+$/.test(common))
      return line.replace(typed, matches[0].slice(0, common.length));
    let listed = "";
    for (const match of matches)
      if (this.port.byteLength(listed) < MOST_MATCHES_SHOWN) listed += `${match}  `;
    this.#printer.aside(this.port.byteLength(listed) < MOST_MATCHES_SHOWN ? listed : `${listed}...`);
  }

  #listenToBuses(listen: boolean): void {
    for (const { listeners } of this.#unit.hardware.buses) {
      const index = listeners.indexOf(this.#onTransfer);
      if (listen && index < 0) listeners.push(this.#onTransfer);
      else if (!listen && index >= 0) listeners.splice(index, 1);
    }
  }
}

freeze(Console);
