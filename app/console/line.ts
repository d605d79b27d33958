import { columns } from "./columns.js";

export const MAX_LONG_LINE_BYTES = 400;

export interface Terminal {
  send(text: string): void;
  byteLength(text: string): number;
}

function backOver(text: string): string {
  return "\b".repeat(columns(text));
}

/** With the marks that sit on it. */
function firstCharacter(text: string): string {
  let first = "";
  for (const character of text) {
    if (first && columns(character)) break;
    first += character;
  }
  return first;
}

function lastCharacter(text: string): string {
  const characters = [...text];
  let last = "";
  while (characters.length && !columns(last)) last = characters.pop() + last;
  return last;
}

/** The text on each side of the cursor, and its echo. That uses backspaces only, so that any terminal will do. */
export class Line {
  before = "";
  after = "";
  echo = true;
  bytes = 0;
  /** Where the part of a line begins that is shown as stars. */
  secretStart: ((text: string) => number) | undefined;
  readonly #terminal: Terminal;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** What draws it anew after a prompt, and leaves the cursor in its place. */
  get drawing(): string {
    return this.#shown(0) + backOver(this.after);
  }

  take(): string {
    const text = this.before + this.after;
    this.before = this.after = "";
    this.bytes = 0;
    return text;
  }

  /** The caller has counted its bytes, as they came. */
  insert(text: string): void {
    const at = this.before.length;
    this.before += text;
    if (this.echo) this.#terminal.send(this.after ? this.#shown(at) + backOver(this.after) : this.#shown(at));
  }

  /** Puts `text` in place of `length` of what is before the cursor, and `after` in place of the rest. */
  replace(length: number, text: string, after = this.after): void {
    const kept = this.before.slice(0, this.before.length - length);
    const bytes = this.#terminal.byteLength(kept + text + after);
    if (bytes > MAX_LONG_LINE_BYTES) return;
    const rubbed = this.before.slice(kept.length);
    const oldAfter = this.after;
    this.before = kept + text;
    this.after = after;
    this.bytes = bytes;
    if (!this.echo) return;
    const shown = this.#shown(kept.length);
    if (!oldAfter) return this.#terminal.send("\b \b".repeat(columns(rubbed)) + shown);
    const blanks = " ".repeat(Math.max(0, columns(rubbed + oldAfter) - columns(text + after)));
    this.#terminal.send(backOver(rubbed) + shown + blanks + backOver(after + blanks));
  }

  deleteBefore(): void {
    this.replace(lastCharacter(this.before).length, "");
  }

  deleteWordBefore(): void {
    this.replace(this.before.length - this.before.trimEnd().lastIndexOf(" ") - 1, "");
  }

  deleteAfter(): void {
    this.replace(0, "", this.after.slice(firstCharacter(this.after).length));
  }

  left(toStart: boolean): void {
    const passed = toStart ? this.before : lastCharacter(this.before);
    this.before = this.before.slice(0, this.before.length - passed.length);
    this.after = passed + this.after;
    if (this.echo) this.#terminal.send(backOver(passed));
  }

  right(toEnd: boolean): void {
    const passed = toEnd ? this.after : firstCharacter(this.after);
    const at = this.before.length;
    this.before += passed;
    this.after = this.after.slice(passed.length);
    if (this.echo) this.#terminal.send(this.#shown(at, this.before.length));
  }

  #shown(from: number, to = Infinity): string {
    const text = this.before + this.after;
    const secret = this.secretStart?.(text) ?? Infinity;
    if (secret >= to) return text.slice(from, to);
    return text.slice(from, secret) + "*".repeat(columns(text.slice(Math.max(from, secret), to)));
  }
}
