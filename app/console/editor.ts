import { INCOMPLETE, isPrintable, Utf8Decoder } from "../text.js";
import type { Unit } from "../unit.js";
import { complete } from "./complete.js";
import { EscapeSequence } from "./escape-sequence.js";
import { MAX_LONG_LINE_BYTES, type Line } from "./line.js";
import { tooLong } from "./run-line.js";
import { mayHoldSecret, secretStart } from "./secrets.js";

const HISTORY_LINES = 8;
/** Every console has a history, and a dozen may be open on the network. */
const HISTORY_BYTES = 480;

const CTRL_C = 0x03;
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const DELETE = 0x7f;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;
/** Added to a control character, it gives the letter that is typed with Ctrl. */
const CTRL_OFFSET = 0x40;

export type Key = "enter" | "tab" | "cancel" | "redraw";

/** Turns a terminal's bytes into edits of the line. */
export class Editor {
  /** Why the line will be refused. From here to its end, nothing is kept. */
  spoiled: "junk" | "too long" | "lost" | undefined;
  readonly #line: Line;
  readonly #unit: Unit;
  readonly #decoder = new Utf8Decoder();
  readonly #sequence = new EscapeSequence();
  readonly #history: string[] = [];
  #recalled = 0;
  #afterCR = false;
  /** The last line was junk, and there has been no pause since: control bytes are more of it, and no keys. */
  #afterJunk = false;
  /** All the junk so far is a key that means nothing here. */
  #strayKey: string | undefined;

  constructor(line: Line, unit: Unit) {
    this.#line = line;
    this.#unit = unit;
    if (unit.plan.network) line.secretStart = (text) => secretStart(unit, text);
  }

  /** The error for a spoiled line, until it is taken. */
  get complaint(): string {
    if (this.spoiled === "lost") return "input came too fast, and some commands were lost";
    if (this.spoiled === "too long") return tooLong(this.#unit, this.#line.before + this.#line.after);
    return this.#strayKey
      ? `that line had ${this.#strayKey} in it, and was not run`
      : "that line was not UTF-8 text; check the baud rate and the encoding";
  }

  /** Returns the keys that the console must act on. */
  receive(byte: number): Key | undefined {
    const afterCR = this.#afterCR;
    this.#afterCR = byte === CR;
    if (byte === CR || byte === LF) {
      if (this.#decoder.midCharacter) this.spoiled ??= "junk";
      if (byte === LF && afterCR) return undefined;
      this.#afterJunk = this.spoiled === "junk";
      return "enter";
    }
    if (this.spoiled) {
      if (byte === CTRL_C && this.spoiled === "too long") return "cancel";
      if (byte > DELETE) this.#strayKey = undefined;
    } else if (this.#sequence.text) this.#continueSequence(byte);
    else if (byte >= SPACE && byte !== DELETE) this.#type(byte);
    else if (this.#decoder.midCharacter || (this.#afterJunk && byte !== TAB)) this.spoiled = "junk";
    else return this.#control(byte === DELETE ? "H" : String.fromCharCode(byte + CTRL_OFFSET));
    return undefined;
  }

  /** Types a run of printable ASCII in one step, unless it must go byte by byte. */
  typePlain(text: string): boolean {
    const line = this.#line;
    const isBusy = this.spoiled || this.#sequence.text || this.#decoder.midCharacter;
    if (isBusy || line.bytes + text.length > MAX_LONG_LINE_BYTES) return false;
    this.#afterCR = false;
    line.bytes += text.length;
    line.insert(text);
    return true;
  }

  /** A lone ESC is dropped, so that it does not swallow what comes after a pause. */
  pause(): void {
    this.#afterJunk = false;
    this.#sequence.text = "";
    if (this.#decoder.midCharacter) this.spoiled ??= "junk";
  }

  /** Completes the word before the cursor. Where several would fit, it may return a list of them to show. */
  complete(): string | undefined {
    return complete(this.#line, this.#unit);
  }

  /** Ends the line, and returns it. */
  take(remember: boolean): string {
    const line = this.#line.take();
    const history = this.#history;
    if (remember && line.trim() && line !== history[0] && !mayHoldSecret(this.#unit, line))
      history.unshift(line);
    history.length = Math.min(history.length, HISTORY_LINES);
    while (this.#unit.platform.encode(history.join("")).byteLength > HISTORY_BYTES) history.pop();
    this.spoiled = this.#strayKey = undefined;
    this.#sequence.text = "";
    this.#recalled = 0;
    this.#decoder.reset();
    return line;
  }

  #type(byte: number): void {
    if (++this.#line.bytes > MAX_LONG_LINE_BYTES) {
      this.spoiled = "too long";
      return;
    }
    const code = this.#decoder.next(byte);
    if (code === INCOMPLETE || code === BYTE_ORDER_MARK) return;
    if (isPrintable(code)) this.#line.insert(code === NO_BREAK_SPACE ? " " : String.fromCodePoint(code));
    else this.spoiled = "junk";
  }

  #control(letter: string): Key | undefined {
    const line = this.#line;
    if (letter === "C") return "cancel";
    if (letter === "I") return "tab";
    if (letter === "L") return line.echo ? "redraw" : undefined;
    if (letter === "[") this.#sequence.begin();
    else if (letter === "H") line.deleteBefore();
    else if (letter === "D") line.deleteAfter();
    else if (letter === "W") line.deleteWordBefore();
    else if (letter === "U") line.replace(line.before.length, "");
    else if (letter === "K") line.replace(0, "", "");
    else if (letter === "A" || letter === "B") line.left(letter === "A");
    else if (letter === "E" || letter === "F") line.right(letter === "E");
    // NUL, XON and XOFF come unasked, and a text file from DOS ends with Ctrl-Z.
    else if (!"@QSZ".includes(letter)) this.#stray(`Ctrl-${letter}`);
    return undefined;
  }

  #stray(key: string): void {
    this.spoiled = "junk";
    this.#strayKey = key;
  }

  /** Terminals have three codes each for Home and End. Other keys, and reports, are ignored. */
  #continueSequence(byte: number): void {
    const line = this.#line;
    const sequence = this.#sequence.next(byte);
    if (sequence === false) this.#stray("an unknown escape sequence");
    if (!sequence || !line.echo) return;
    const key = sequence.replace(/^1;\d+(?=[A-H])/, "");
    if (key === "A" || key === "B") this.#recall(key === "A" ? 1 : -1);
    else if (key === "D" || key === "H" || key === "1~" || key === "7~") line.left(key !== "D");
    else if (key === "C" || key === "F" || key === "4~" || key === "8~") line.right(key !== "C");
    else if (key === "3~") line.deleteAfter();
  }

  #recall(step: number): void {
    const age = this.#recalled + step;
    if (age < 0 || age > this.#history.length) return;
    this.#recalled = age;
    this.#line.replace(this.#line.before.length, this.#history[age - 1] ?? "", "");
  }
}
