import type { Topic } from "../events.js";
import { CR, DELETE, isPadding, LF, SPACE } from "../ports/ascii.js";
import type { Connection } from "../ports/connection.js";
import { IDLE, WAITING, WORKED, type Progress, type Protocol } from "../ports/protocol.js";
import type { Gap } from "../ports/stream.js";
import type { Unit } from "../unit.js";
import { PRODUCT, VERSION } from "../version.js";
import { CommandError } from "./command-error.js";
import type { Reply, Row, Session } from "./command.js";
import { Editor } from "./editor.js";
import { Line } from "./line.js";
import { Printer } from "./printer.js";
import { isRepetition, row } from "./rows.js";
import { runLine } from "./run-line.js";
import { Trace } from "./trace.js";
import { welcome } from "./welcome.js";

const CTRL_C = 0x03;

/** The console: reads a line, then gives its reply a row at a time as the stream has room. */
export class Console implements Protocol, Session {
  readonly connection: Connection;
  readonly tellsSignalsFirst = true;
  command = "";
  previous = "";
  readonly #unit: Unit;
  readonly #line: Line;
  readonly #editor: Editor;
  readonly #printer: Printer;
  #trace: Trace | undefined;
  #reply: Reply | undefined;
  #lastByte = 0;
  /** What cut the line that is being typed. */
  #gap: Gap | undefined;
  /** The rest of that line may be slow to come, and must not be taken for a line of its own. */
  #awaitsLineEnd = false;
  /** Noise has had its error, and gets no other until it stops. */
  #inNoise = false;

  constructor(connection: Connection, unit: Unit) {
    this.connection = connection;
    this.#unit = unit;
    this.#line = new Line(connection);
    this.#editor = new Editor(this.#line, unit);
    this.#printer = new Printer(connection, this.#line);
    connection.send("\r\n");
    this.#reply = welcome(unit);
  }

  get welcome(): string {
    return `${PRODUCT} ${VERSION} on ${this.#unit.plan.name}\r\n> `;
  }

  get replying(): boolean {
    return this.#reply !== undefined || this.#printer.begun;
  }

  get json(): boolean {
    return this.#printer.json;
  }

  set json(json: boolean) {
    this.#printer.json = json;
    this.#line.echo = !json;
  }

  get trace(): Session["trace"] {
    return this.#trace ? (this.#trace.all ? "all" : "on") : "off";
  }

  set trace(trace: Session["trace"]) {
    this.#trace?.close();
    this.#trace = trace === "off" ? undefined : new Trace(this.#unit, trace === "all", this.connection);
  }

  receive(byte: number): boolean {
    if (byte < SPACE && isPadding(byte)) return false;
    this.#lastByte = byte;
    const key = this.#editor.receive(byte);
    if (key === "enter") this.#enter();
    else if (key === "tab") this.#complete();
    else if (key === "redraw") this.#printer.redraw();
    else if (key === "cancel") {
      this.#line.right(true);
      this.#editor.take(false);
      this.#printer.cancel();
    }
    // History, rubbing out and typing in mid-line do a lot for one byte.
    return byte < SPACE || byte === DELETE || this.#line.after !== "";
  }

  receiveRun(bytes: Uint8Array, from: number): number {
    let end = from;
    while (bytes[end] >= SPACE && bytes[end] < DELETE) end++;
    if (end - from < 2 || !this.#editor.typePlain(String.fromCharCode(...bytes.subarray(from, end))))
      return from;
    this.#lastByte = bytes[end - 1];
    return end;
  }

  resume(): Progress {
    // Nothing that a console says is ever dropped.
    if (this.connection.congested) return WAITING;
    return this.#reply ? this.#continue(this.#reply) : IDLE;
  }

  say(early: Row): void {
    this.#printer.row(this.command, early);
    this.connection.flush();
  }

  report(topic: Topic, index: number): void {
    if (this.json || !isRepetition(this.#unit, topic, index))
      this.#printer.event(row(this.#unit, topic, index));
  }

  chat(): boolean {
    const traced = this.#trace?.next();
    if (traced) this.#printer.event(traced);
    return traced !== undefined;
  }

  pause(): void {
    const editor = this.#editor;
    editor.pause();
    // Noise seldom ends with a line end, and must not spoil the command that follows it.
    if (editor.spoiled && editor.spoiled !== "too long" && !this.#awaitsLineEnd) this.#enter();
    this.#inNoise = false;
  }

  timeOut(): void {
    if (this.#gap) this.#enter();
  }

  gap(cause: Gap): void {
    const line = this.#line;
    // One fault in a clean line is a glitch. More are noise, and an overflow has no slow typist behind it.
    this.#awaitsLineEnd = cause !== "overflow" && !this.#editor.spoiled && line.before + line.after !== "";
    this.#gap ??= cause;
    this.#editor.spoiled = "lost";
  }

  close(): void {
    this.#reply?.return();
    this.#trace?.close();
  }

  #enter(): void {
    const { spoiled } = this.#editor;
    const gap = this.#gap;
    const complaint = gap && gap !== "overflow" ? lineFault(gap) : spoiled && this.#editor.complaint;
    const line = this.#editor.take(!spoiled);
    const noise = gap ? gap !== "overflow" : spoiled === "junk";
    const repeated = noise && this.#inNoise;
    this.#inNoise = noise;
    this.#gap = undefined;
    this.#awaitsLineEnd = false;
    if (repeated) return;
    this.#printer.endLine();
    if (complaint) this.#printer.finish("", new CommandError(complaint, "bad-line"));
    else if (!line.trim() || line.trimStart()[0] === "#") this.#printer.prompt();
    else this.#reply = runLine(line, this.#unit, this);
  }

  #continue(reply: Reply): Progress {
    // A reply that fails in any way is over.
    this.#reply = undefined;
    try {
      if (this.#takeInterrupt()) {
        reply.return();
        throw new CommandError("interrupted", "interrupted");
      }
      const step = reply.next();
      if (step.done) this.#printer.finish(this.command);
      else {
        this.#reply = reply;
        if (!step.value) return WAITING;
        this.#printer.row(this.command, step.value);
      }
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      this.#printer.finish(this.command, error);
    }
    return WORKED;
  }

  /** Ctrl-C stops a long reply, if it is the next key and the reply has begun. */
  #takeInterrupt(): boolean {
    if (!this.#printer.begun) return false;
    if (this.#lastByte === CR && this.connection.takeIf(LF)) this.receive(LF);
    return this.connection.takeIf(CTRL_C);
  }

  #complete(): void {
    const matches = this.json ? undefined : this.#editor.complete();
    if (matches) this.#printer.aside(matches);
  }
}

function lineFault(gap: Gap): string {
  return `${gap === "break" ? "a break" : "a framing error"} cut that line, and it was not run; check the baud rate and the cable`;
}
