import { freeze } from "../../drivers/freeze.js";
import type { Topic } from "../events.js";
import type { Port } from "../ports/port.js";
import { COMMAND_TIMEOUT_MS, type Protocol } from "../ports/protocol.js";
import type { Refusal } from "../refusal.js";
import type { Unit } from "../unit.js";
import { PRODUCT, SHORT_VERSION } from "../version.js";

export const NONE = -1;
export const BAD_COMMAND = "E10";
export const BAD_VALUE = "E13";
export const NOT_POSSIBLE = "E14";

const ERRORS: Readonly<Partial<Record<Refusal["refused"], string>>> = freeze({
  "no-input": "E01",
  "no-preset": "E11",
  "empty-preset": "E11",
  "no-output": "E12",
  "bad-value": BAD_VALUE,
});

const ESCAPE = 0x1b;
const CR = 0x0d;
const LF = 0x0a;
const PIPE = 0x7c;
const STAR = 0x2a;
const ZERO = 0x30;
const NINE = 0x39;
const SPACE = 0x20;
const MAX_ESCAPE_LENGTH = 200;
/** More than three digits can say, and so out of every range. */
const TOO_LARGE = 1000;
/** A pause that ends a burst of junk. */
const JUNK_PAUSE_MS = 20;

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** Gain, volume and audio mute, with or without a + or - before them. */
export function isAudio(command: string): boolean {
  return "GVZ".includes(command.slice(-1));
}

export function errorCode(refusal: Refusal): string {
  return ERRORS[refusal.refused] ?? NOT_POSSIBLE;
}

export function errorLine(refusal: Refusal): string {
  return `${errorCode(refusal)}\r\n`;
}

/** The framing that both Extron dialects share: `[number][*[number]]command`, or ESC text CR. */
export abstract class Sis implements Protocol {
  protected readonly port: Port;
  protected readonly unit: Unit;
  /** The number being read, and the one before a star. */
  #number = NONE;
  #beforeStar = NONE;
  #stars = 0;
  /** A character that comes before the command's own, as in `0LS` and `1+V`. */
  #prefix = "";
  /** The text of an escape command so far. */
  #escape: string | undefined;
  #escapeIsJunk = false;
  #complained = false;
  /** Bytes that no client sends have come since the last pause, so what is left over from them is junk too. */
  #noisy = false;
  /** Something since the last pause was no command. */
  #babbled = false;

  constructor(port: Port, unit: Unit) {
    this.port = port;
    this.unit = unit;
  }

  get greeting(): string {
    return `${this.unit.settings.get("banner") || this.banner(`${PRODUCT}, ${this.unit.plan.name}, V${SHORT_VERSION}`)}\r\n`;
  }

  abstract report(topic: Topic, index: number, owed: boolean): void;

  protected abstract banner(identity: string): string;

  /** Each returns a reply or an error code, or nothing when it has answered by itself. */
  protected abstract plain(command: string, number: number): string | undefined;
  protected abstract starred(command: string, first: number, second: number): string | undefined;
  protected abstract escaped(text: string): string | undefined;

  receive(byte: number): boolean {
    if (this.#escape !== undefined) return this.#receiveEscaped(byte, this.#escape);
    if (byte >= ZERO && byte <= NINE) {
      if (this.#number === NONE) this.#number = byte - ZERO;
      else if (this.#number < TOO_LARGE) this.#number = this.#number * 10 + byte - ZERO;
      return false;
    }
    if (byte !== STAR) return this.#receiveCommand(byte);
    this.#beforeStar = this.#number;
    this.#number = NONE;
    this.#stars++;
    return false;
  }

  tick(quietMs: number): void {
    if (quietMs < JUNK_PAUSE_MS) return;
    this.#complained = false;
    if (this.#escapeIsJunk) this.#finishEscape();
    if (this.#noisy) this.overrun();
    this.#noisy = this.#babbled = false;
    if (quietMs < COMMAND_TIMEOUT_MS) return;
    if (this.#escape && /^\+\d+p/i.test(this.#escape)) this.#answer("E17");
    this.overrun();
  }

  overrun(): void {
    this.#number = NONE;
    this.#stars = 0;
    this.#prefix = "";
    this.#escape = undefined;
    this.#escapeIsJunk = false;
  }

  protected line(text: string): void {
    this.port.send(`${text}\r\n`);
  }

  #receiveCommand(byte: number): boolean {
    let command = String.fromCharCode(byte);
    if (byte > STAR) {
      command = byte > 0x7e ? "?" : command.toUpperCase();
      if (command === "+" || command === "-" || command === "L") {
        this.#prefix = command;
        return false;
      }
    }
    const stars = this.#stars;
    const number = this.#number;
    if (byte === ESCAPE || command === "W") {
      this.#escape = "";
      // A W in stray text would swallow every plain command that follows.
      this.#noisy ||= this.#babbled && byte !== ESCAPE;
    } else if (byte === CR || byte === LF || byte === SPACE) {
      if (number !== NONE || stars) this.#answer(BAD_COMMAND);
      this.#complained = false;
    } else if (stars === 1) this.#answer(this.starred(command, this.#beforeStar, number));
    else {
      this.#noisy ||= byte < SPACE || byte > 0x7e;
      this.#answer(stars ? BAD_COMMAND : this.plain(this.#prefix + command, number));
    }
    this.#number = NONE;
    this.#stars = 0;
    this.#prefix = "";
    return byte > SPACE;
  }

  #receiveEscaped(byte: number, text: string): boolean {
    if (byte === CR || byte === LF || byte === PIPE) {
      this.#finishEscape();
      return true;
    }
    if (byte === ESCAPE) {
      this.#escape = "";
      this.#escapeIsJunk = false;
    } else if (byte < 0x20 || byte > 0x7e || text.length >= MAX_ESCAPE_LENGTH) this.#escapeIsJunk = true;
    else this.#escape = text + String.fromCharCode(byte);
    return false;
  }

  #finishEscape(): void {
    const text = this.#escapeIsJunk ? "" : this.#escape;
    this.overrun();
    this.#complained = false;
    this.#answer(text ? this.escaped(text) : BAD_COMMAND);
  }

  /** A run of bytes that mean nothing gets one error, not one each. */
  #answer(reply: string | undefined): void {
    const repeated = this.#complained && reply === BAD_COMMAND;
    this.#complained = reply === BAD_COMMAND;
    this.#babbled ||= this.#complained;
    if (reply === undefined || repeated) return;
    if (this.#complained) this.port.complain(`${reply}\r\n`);
    else this.port.reply(`${reply}\r\n`);
  }
}
