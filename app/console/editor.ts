import type { Port } from "../ports/port.js";
import { characterCount, INCOMPLETE, isPrintable, Utf8Decoder } from "../text.js";

export const MAX_LINE_BYTES = 160;
const HISTORY_LINES = 8;

const CTRL_C = 0x03;
const BACKSPACE = 0x08;
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const CTRL_U = 0x15;
const ESCAPE = 0x1b;
const DELETE = 0x7f;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;
const LONGEST_SEQUENCE = 8;

export type Key = "enter" | "tab" | "cancel";

/** The line being typed. It echoes with backspaces only, so that any terminal will do. */
export class Editor {
  line = "";
  echo = true;
  /** Why the line will be refused. From here to its end, nothing is kept. */
  spoiled: "junk" | "too long" | "lost" | undefined;
  readonly #port: Port;
  readonly #decoder = new Utf8Decoder();
  readonly #history: string[] = [];
  #recalled = 0;
  #bytes = 0;
  #afterCR = false;
  /** How much of a terminal's escape sequence has come. */
  #sequence = 0;

  constructor(port: Port) {
    this.#port = port;
  }

  /** Returns the keys that the console must act on. */
  receive(byte: number): Key | undefined {
    const afterCR = this.#afterCR;
    this.#afterCR = byte === CR;
    if (byte === CR || byte === LF) {
      if (this.#decoder.midCharacter) this.spoiled ??= "junk";
      return byte === LF && afterCR ? undefined : "enter";
    }
    // Telnet follows CR with NUL.
    if (!byte && afterCR) return undefined;
    if (this.spoiled) {
      if (byte === CTRL_C && this.spoiled === "too long") return "cancel";
      if (byte < 0x20 && byte !== TAB && byte !== BACKSPACE && byte !== ESCAPE) this.spoiled = "junk";
    } else if (this.#sequence) this.#continueSequence(byte);
    else if (byte < 0x20 || byte === DELETE) return this.#control(byte);
    else this.#type(byte);
    return undefined;
  }

  /** A lone ESC is dropped, so that it does not swallow what comes after a pause. */
  pause(): void {
    this.#sequence = 0;
    if (this.#decoder.midCharacter) this.spoiled ??= "junk";
  }

  /** Ends the line, and returns it. */
  take(remember: boolean): string {
    const { line } = this;
    const history = this.#history;
    if (remember && line.trim() && line !== history[0]) history.unshift(line);
    history.length = Math.min(history.length, HISTORY_LINES);
    this.line = "";
    this.spoiled = undefined;
    this.#bytes = this.#sequence = this.#recalled = 0;
    this.#decoder.reset();
    return line;
  }

  /** Replaces the last `count` characters. */
  replaceEnd(count: number, text: string): void {
    const line = this.line.slice(0, this.line.length - count) + text;
    const bytes = this.#port.byteLength(line);
    if (bytes > MAX_LINE_BYTES) return;
    const columns = count && characterCount(this.line.slice(-count));
    if (this.echo) this.#port.send("\b \b".repeat(columns) + text);
    this.line = line;
    this.#bytes = bytes;
  }

  #type(byte: number): void {
    if (++this.#bytes > MAX_LINE_BYTES) {
      this.spoiled = "too long";
      return;
    }
    let code = this.#decoder.next(byte);
    if (code === INCOMPLETE || code === BYTE_ORDER_MARK) return;
    if (code === NO_BREAK_SPACE) code = 0x20;
    if (!isPrintable(code)) {
      this.spoiled = "junk";
      return;
    }
    const character = String.fromCodePoint(code);
    this.line += character;
    if (!this.echo) return;
    if (code < 0x80) this.#port.uart.queueByte(code);
    else this.#port.send(character);
  }

  #control(byte: number): Key | undefined {
    if (this.#decoder.midCharacter) this.spoiled = "junk";
    else if (byte === CTRL_C) return "cancel";
    else if (byte === TAB) return "tab";
    else if (byte === ESCAPE) this.#sequence = 1;
    else if (byte === CTRL_U) this.replaceEnd(this.line.length, "");
    else if (byte === BACKSPACE || byte === DELETE)
      this.replaceEnd([...this.line.slice(-2)].pop()?.length ?? 0, "");
    else this.spoiled = "junk";
    return undefined;
  }

  /** Up and down walk the history. Other keys that send sequences are ignored. */
  #continueSequence(byte: number): void {
    const character = String.fromCharCode(byte);
    const opening = this.#sequence++ === 1;
    if (
      opening
        ? character !== "[" && character !== "O"
        : byte < 0x20 || byte > 0x7e || this.#sequence > LONGEST_SEQUENCE
    )
      this.spoiled = "junk";
    if (opening || byte < 0x40) return;
    this.#sequence = 0;
    const step = character === "A" ? 1 : character === "B" ? -1 : 0;
    const recalled = this.#recalled + step;
    if (!step || !this.echo || recalled < 0 || recalled > this.#history.length) return;
    this.#recalled = recalled;
    this.replaceEnd(this.line.length, this.#history[recalled - 1] ?? "");
  }
}
