import type { Topic } from "../../events.js";
import { CR, isText, LF, SPACE } from "../../ports/ascii.js";
import type { Connection } from "../../ports/connection.js";
import { IDLE, WORKED, type Progress, type Protocol } from "../../ports/protocol.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";
import { TextProtocol } from "../text-protocol.js";
import { message, SYNTAX_ERROR } from "./command.js";
import { reportText } from "./reports.js";
import { runCommand } from "./run-command.js";

const START = 0x23;
/** Counting the `#`. */
const MAX_LENGTH = 64;
const MACHINE = 1;

/** Kramer Protocol 3000: `#`, commands joined by pipes, CR. */
export class Kramer3000 extends TextProtocol implements Protocol {
  readonly #connection: Connection;
  readonly #unit: Unit;
  /** What has come since the `#`. */
  #text: string | undefined;
  #broken = false;
  /** The loss of part of this line has had its error. */
  #lost = false;
  /** Something that was no command came before the `#`, on the same line and with no pause. */
  #stray = false;
  #junkInBurst = false;
  /** LF is ignored within a command, but some clients end with nothing else. */
  #afterLF = false;
  /** The commands that have yet to be run. As text, they take a sixteenth of the room that a list could. */
  #chain: string | undefined;
  #chainIsStray = false;

  constructor(connection: Connection, unit: Unit) {
    super();
    this.#connection = connection;
    this.#unit = unit;
  }

  get greeting(): string {
    return message(`${PRODUCT}, ${this.#unit.plan.name}, version ${VERSION}`);
  }

  resume(): Progress {
    const chain = this.#chain;
    if (chain === undefined) return IDLE;
    const pipe = chain.indexOf("|");
    const command = pipe < 0 ? chain : chain.slice(0, pipe);
    this.#chain = pipe < 0 ? undefined : chain.slice(pipe + 1);
    const reply = runCommand(command, this.#chainIsStray, this.#connection, this.#unit);
    if (reply !== undefined) this.#connection.reply(message(reply));
    return WORKED;
  }

  report(topic: Topic, index: number): void {
    const text = reportText(topic, index, this.#unit);
    if (text) this.#connection.send(message(text));
  }

  timeOut(): void {
    this.#text = undefined;
    this.#broken = this.#lost = this.#stray = this.#junkInBurst = this.#afterLF = false;
  }

  gap(): void {
    if (!this.#lost) this.#connection.complain(message(SYNTAX_ERROR));
    this.#lost = this.#broken = this.#junkInBurst = true;
  }

  protected take(byte: number): boolean {
    const ends = byte === CR || (byte === START && this.#afterLF);
    if (ends) this.#finish();
    this.#afterLF = byte === LF && this.#text !== undefined;
    if (byte === START) {
      const stray = this.#junkInBurst;
      this.timeOut();
      this.#stray = stray;
      this.#text = "";
    } else if (byte === LF) this.#junkInBurst = false;
    else if (byte !== CR) this.#add(byte);
    return ends;
  }

  protected endBurst(): void {
    if (this.#afterLF) this.#finish();
    this.#junkInBurst = false;
  }

  #add(byte: number): void {
    const text = this.#text;
    // A command that another `#` cuts short was no command either.
    if (byte !== SPACE) this.#junkInBurst = true;
    if (text === undefined || !isText(byte) || text.length >= MAX_LENGTH - 1) this.#broken = true;
    else this.#text = text + String.fromCharCode(byte);
  }

  #finish(): void {
    const text = this.#text;
    if (this.#broken) {
      if (!this.#lost) this.#connection.complain(message(SYNTAX_ERROR));
    } else if (text !== undefined) {
      const address = text.includes("@") ? /^(\d{1,2})@/.exec(text) : null;
      if (!address || Number(address[1]) === MACHINE) this.#chain = text.slice(address?.[0].length);
      this.#chainIsStray = this.#stray;
    }
    this.timeOut();
  }
}
