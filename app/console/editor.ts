import { INCOMPLETE, isPrintable, Utf8Decoder } from "../text.js";
import { MAX_LINE_BYTES, type Line } from "./line.js";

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

/** Turns a terminal's bytes into edits of the line. */
export class Editor {
  /** Why the line will be refused. From here to its end, nothing is kept. */
  spoiled: "junk" | "too long" | "lost" | undefined;
  readonly #line: Line;
  readonly #decoder = new Utf8Decoder();
  readonly #history: string[] = [];
  #recalled = 0;
  #afterCR = false;
  /** As much of a terminal's escape sequence as has come. */
  #sequence = "";

  constructor(line: Line) {
    this.#line = line;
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
    this.#sequence = "";
    if (this.#decoder.midCharacter) this.spoiled ??= "junk";
  }

  /** Ends the line, and returns it. */
  take(remember: boolean): string {
    const line = this.#line.take();
    const history = this.#history;
    if (remember && line.trim() && line !== history[0]) history.unshift(line);
    history.length = Math.min(history.length, HISTORY_LINES);
    this.spoiled = undefined;
    this.#sequence = "";
    this.#recalled = 0;
    this.#decoder.reset();
    return line;
  }

  #type(byte: number): void {
    if (++this.#line.bytes > MAX_LINE_BYTES) {
      this.spoiled = "too long";
      return;
    }
    let code = this.#decoder.next(byte);
    if (code === INCOMPLETE || code === BYTE_ORDER_MARK) return;
    if (code === NO_BREAK_SPACE) code = 0x20;
    if (isPrintable(code)) this.#line.insert(code);
    else this.spoiled = "junk";
  }

  #control(byte: number): Key | undefined {
    if (this.#decoder.midCharacter) this.spoiled = "junk";
    else if (byte === CTRL_C) return "cancel";
    else if (byte === TAB) return "tab";
    else if (byte === ESCAPE) this.#sequence = "\x1b";
    else if (byte === CTRL_U) this.#line.replace(this.#line.before.length, "");
    else if (byte === BACKSPACE || byte === DELETE) this.#line.deleteBefore();
    else this.spoiled = "junk";
    return undefined;
  }

  #continueSequence(byte: number): void {
    const character = String.fromCharCode(byte);
    const sequence = (this.#sequence += character);
    const opening = sequence.length === 2;
    if (
      opening
        ? character !== "[" && character !== "O"
        : byte < 0x20 || byte > 0x7e || sequence.length > LONGEST_SEQUENCE
    )
      this.spoiled = "junk";
    if (opening || byte < 0x40) return;
    this.#sequence = "";
    if (this.#line.echo && !this.spoiled) this.#press(character === "~" ? sequence.slice(2) : character);
  }

  /** Terminals have three codes each for Home and End. Other keys are ignored. */
  #press(key: string): void {
    const line = this.#line;
    if (key === "A" || key === "B") this.#recall(this.#recalled + (key === "A" ? 1 : -1));
    else if (key === "D" || key === "H" || key === "1~" || key === "7~") line.left(key !== "D");
    else if (key === "C" || key === "F" || key === "4~" || key === "8~") line.right(key !== "C");
    else if (key === "3~") line.deleteAfter();
  }

  #recall(age: number): void {
    if (age < 0 || age > this.#history.length) return;
    this.#recalled = age;
    this.#line.replace(this.#line.before.length, this.#history[age - 1] ?? "", "");
  }
}
