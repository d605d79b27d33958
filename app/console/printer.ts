import type { CommandError } from "./command-error.js";
import type { Row } from "./command.js";
import { replyClosing, replyOpening } from "./json-reply.js";
import type { Line, Terminal } from "./line.js";

const PROMPT = "> ";
const CLEAR_SCREEN = "\x1b[H\x1b[2J";

/** Writes replies and events as text for people, or as one JSON object each for programs. */
export class Printer {
  json = false;
  /** A row of the reply has been printed. */
  begun = false;
  readonly #terminal: Terminal;
  readonly #line: Line;

  constructor(terminal: Terminal, line: Line) {
    this.#terminal = terminal;
    this.#line = line;
  }

  row(command: string, row: Row): void {
    this.#terminal.send(
      this.json ? (this.begun ? "," : replyOpening(command)) + JSON.stringify(row) : `${row.text}\r\n`,
    );
    this.begun = true;
  }

  finish(command: string, error?: CommandError): void {
    if (this.json)
      this.#terminal.send(`${this.begun ? "" : replyOpening(command)}${replyClosing(error)}\r\n`);
    else this.#terminal.send(error ? `error: ${error.message}\r\n${PROMPT}` : PROMPT);
    this.begun = false;
  }

  event(row: Row): void {
    if (this.json) this.#terminal.send(`${JSON.stringify({ ...row, type: "event", event: row.type })}\r\n`);
    else this.aside(`event: ${row.text}`);
  }

  /** Prints a line above the prompt, and puts back what was being typed. */
  aside(text: string): void {
    const line = this.#line.drawing;
    this.#terminal.send(`${line ? "\r\n" : "\r"}${text}\r\n${PROMPT}${line}`);
  }

  endLine(): void {
    if (!this.json) this.#terminal.send("\r\n");
  }

  prompt(): void {
    if (!this.json) this.#terminal.send(PROMPT);
  }

  cancel(): void {
    if (!this.json) this.#terminal.send(`^C\r\n${PROMPT}`);
  }

  redraw(): void {
    this.#terminal.send(CLEAR_SCREEN + PROMPT + this.#line.drawing);
  }
}
