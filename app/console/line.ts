import type { Port } from "../ports/port.js";
import { characterCount } from "../text.js";

export const MAX_LINE_BYTES = 160;

function backOver(text: string): string {
  return "\b".repeat(characterCount(text));
}

function firstCharacter(text: string): string {
  return [...text.slice(0, 2)][0] ?? "";
}

function lastCharacter(text: string): string {
  return [...text.slice(-2)].pop() ?? "";
}

/** The text on each side of the cursor, and its echo. That uses backspaces only, so that any terminal will do. */
export class Line {
  before = "";
  after = "";
  echo = true;
  bytes = 0;
  readonly #port: Port;

  constructor(port: Port) {
    this.#port = port;
  }

  /** What draws it anew after a prompt, and leaves the cursor in its place. */
  get drawing(): string {
    return this.before + this.after + backOver(this.after);
  }

  take(): string {
    const text = this.before + this.after;
    this.before = this.after = "";
    this.bytes = 0;
    return text;
  }

  /** The caller has counted its bytes, as they came. */
  insert(code: number): void {
    const character = String.fromCodePoint(code);
    this.before += character;
    if (!this.echo) return;
    if (code < 0x80 && !this.after) this.#port.uart.queueByte(code);
    else this.#port.send(character + this.after + backOver(this.after));
  }

  /** Puts `text` in place of `length` of what is before the cursor, and `after` in place of the rest. */
  replace(length: number, text: string, after = this.after): void {
    const kept = this.before.slice(0, this.before.length - length);
    const bytes = this.#port.byteLength(kept + text + after);
    if (bytes > MAX_LINE_BYTES) return;
    const rubbed = this.before.slice(kept.length);
    if (this.echo && !this.after) this.#port.send("\b \b".repeat(characterCount(rubbed)) + text);
    else if (this.echo) {
      const blanks = " ".repeat(
        Math.max(0, characterCount(rubbed + this.after) - characterCount(text + after)),
      );
      this.#port.send(backOver(rubbed) + text + after + blanks + backOver(after + blanks));
    }
    this.before = kept + text;
    this.after = after;
    this.bytes = bytes;
  }

  deleteBefore(): void {
    this.replace(lastCharacter(this.before).length, "");
  }

  deleteAfter(): void {
    this.replace(0, "", this.after.slice(firstCharacter(this.after).length));
  }

  left(toStart: boolean): void {
    const passed = toStart ? this.before : lastCharacter(this.before);
    this.before = this.before.slice(0, this.before.length - passed.length);
    this.after = passed + this.after;
    this.#port.send(backOver(passed));
  }

  right(toEnd: boolean): void {
    const passed = toEnd ? this.after : firstCharacter(this.after);
    this.before += passed;
    this.after = this.after.slice(passed.length);
    this.#port.send(passed);
  }
}
