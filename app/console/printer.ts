import type { Port } from "../ports/port.js";
import type { CommandError, Row } from "./command.js";
import type { Line } from "./line.js";

const PROMPT = "> ";

/** Writes replies and events as text for people, or as one JSON object each for programs. */
export class Printer {
  json = false;
  /** The command being answered, once it is known. */
  command = "";
  /** A row of the reply has been printed. */
  begun = false;
  readonly #port: Port;
  readonly #line: Line;

  constructor(port: Port, line: Line) {
    this.#port = port;
    this.#line = line;
  }

  row(row: Row): void {
    this.#port.send(
      this.json ? (this.begun ? "," : this.#opening()) + JSON.stringify(row) : `${row.text}\r\n`,
    );
    this.begun = true;
  }

  finish(error?: CommandError): void {
    if (this.json) {
      const verdict = error
        ? `false,"error":${JSON.stringify({ code: error.code, message: error.message })}`
        : "true";
      this.#port.send(`${this.begun ? "" : this.#opening()}],"ok":${verdict}}\r\n`);
    } else this.#port.send(error ? `error: ${error.message}\r\n${PROMPT}` : PROMPT);
    this.begun = false;
    this.command = "";
  }

  event(row: Row): void {
    if (this.json) this.#port.send(`${JSON.stringify({ ...row, type: "event", event: row.type })}\r\n`);
    else this.aside(`event: ${row.text}`);
  }

  /** Prints a line above the prompt, and puts back what was being typed. */
  aside(text: string): void {
    const line = this.#line.drawing;
    this.#port.send(`${line ? "\r\n" : "\r"}${text}\r\n${PROMPT}${line}`);
  }

  endLine(): void {
    if (!this.json) this.#port.send("\r\n");
  }

  prompt(): void {
    if (!this.json) this.#port.send(PROMPT);
  }

  cancel(): void {
    if (!this.json) this.#port.send(`^C\r\n${PROMPT}`);
  }

  #opening(): string {
    return `{"type":"reply","command":"${this.command}","rows":[`;
  }
}
