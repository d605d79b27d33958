import type { Topic } from "../events.js";
import type { Port } from "../ports/port.js";
import { COMMAND_TIMEOUT_MS, IDLE, WORKED, type Progress, type Protocol } from "../ports/protocol.js";
import type { Unit } from "../unit.js";
import { PRODUCT, VERSION } from "../version.js";
import { message, reportText, runCommand, SYNTAX_ERROR } from "./kramer3000-commands.js";

const START = 0x23;
const CR = 0x0d;
const LF = 0x0a;
/** Counting the `#`. */
const MAX_LENGTH = 64;
const MACHINE = 1;

/** Kramer Protocol 3000: `#`, commands joined by pipes, CR. */
export class Kramer3000 implements Protocol {
  readonly #port: Port;
  readonly #unit: Unit;
  #text = "";
  #started = false;
  #broken = false;
  #chain: string[] = [];

  constructor(port: Port, unit: Unit) {
    this.#port = port;
    this.#unit = unit;
  }

  get greeting(): string {
    return message(`${PRODUCT}, ${this.#unit.plan.name}, version ${VERSION}`);
  }

  receive(byte: number): boolean {
    if (byte === CR) {
      this.#finish();
      return true;
    }
    if (byte === START) {
      this.overrun();
      this.#started = true;
    } else if (byte === LF) return false;
    else if (!this.#started || byte < 0x20 || byte > 0x7e || this.#text.length >= MAX_LENGTH - 1)
      this.#broken = true;
    else this.#text += String.fromCharCode(byte);
    return false;
  }

  resume(): Progress {
    const command = this.#chain.shift();
    if (command === undefined) return IDLE;
    const reply = runCommand(command, this.#port, this.#unit);
    if (reply !== undefined) this.#port.reply(message(reply));
    return WORKED;
  }

  report(topic: Topic, index: number): void {
    const text = reportText(topic, index, this.#unit);
    if (text) this.#port.send(message(text));
  }

  tick(quietMs: number): void {
    if (quietMs >= COMMAND_TIMEOUT_MS) this.overrun();
  }

  overrun(): void {
    this.#text = "";
    this.#started = this.#broken = false;
  }

  #finish(): void {
    if (this.#broken) this.#port.complain(message(SYNTAX_ERROR));
    else if (this.#started) {
      const address = /^(\d{1,2})@/.exec(this.#text);
      if (!address || Number(address[1]) === MACHINE)
        this.#chain = this.#text.slice(address?.[0].length).toUpperCase().split("|");
    }
    this.overrun();
  }
}
