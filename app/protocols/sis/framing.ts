import { Topic } from "../../events.js";
import { ESCAPE, isLineEnd, isText, SPACE } from "../../ports/ascii.js";
import type { Connection } from "../../ports/connection.js";
import type { Protocol } from "../../ports/protocol.js";
import type { Gap } from "../../ports/stream.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, SHORT_VERSION } from "../../version.js";
import { hasAudio, isSplit } from "../audio.js";
import { lookUp, type CommandTable } from "../command-table.js";
import { TextProtocol } from "../text-protocol.js";
import { BAD_COMMAND, errorCode, NOT_POSSIBLE, type Command, type Sis } from "./command.js";
import { MODELS, type Model } from "./models.js";

const PIPE = 0x7c;
const ZERO = 0x30;
const NINE = 0x39;
const MAX_ESCAPE_LENGTH = 200;
/** Longer than any plain command's form. */
const MAX_FORM_LENGTH = 6;
/** More than three digits can say, and so out of every range. */
const TOO_LARGE = 1000;
const TIMED_OUT = "E17";
const REPORTS_BIT = 1;
const TAGS_BIT = 2;

/** How far the bytes that are coming can be taken for commands. A pause makes them clean again. */
const CLEAN = 0;
/** An earlier line of this burst was stray text, so a change must have its line to itself from there on. */
const WARY = 1;
/** This line is stray text. */
const STRAY = 2;
/** Bytes were lost, so what follows may be the tail of any command. */
const LOST = 3;

/** `text` is what came between ESC and CR. */
function parseEscape(text: string): { form: string; numbers: number[]; carried: string } {
  // A name stands between its number and its command. A list of ties follows its command.
  const [, head = text, carried, tail = ""] =
    /^ *(\d{1,3},)(.*)(N[IOG])$/i.exec(text) ?? /^ *(\+Q|\+\d{1,3}P)(.*)$/i.exec(text) ?? [];
  const command = (head + tail).toUpperCase().replaceAll(" ", "");
  const form = `W${command.replace(/\d{1,3}/g, "n")}${carried === undefined ? "" : "_"}`;
  const numbers = (command.match(/\d+/g) ?? []).map(Number);
  return { form: command.includes("_") ? "" : form, numbers, carried: carried ?? "" };
}

/** What both Extron dialects share: `[number][*[number]]command`, or ESC text CR. */
export abstract class SisFraming extends TextProtocol implements Protocol, Sis {
  readonly connection: Connection;
  readonly unit: Unit;
  /** The plain command so far. */
  #form = "";
  #numbers: number[] = [];
  /** The escape command so far. */
  #escape: string | undefined;
  #escapeIsJunk = false;
  /** The escape began in this burst, and with a W. */
  #mayBeWord = false;
  #trust = CLEAN;
  /** A change that waits to see whether its line ends. */
  #held: (() => void) | undefined;
  /** A command was cut by a fault of the line, and its tail has yet to come. */
  #cut = false;
  #complained = false;

  constructor(connection: Connection, unit: Unit) {
    super();
    this.connection = connection;
    this.unit = unit;
  }

  protected abstract get commands(): CommandTable<Command>;
  protected abstract banner(identity: string): string;
  /** The line that reports a change, if the dialect has one. */
  protected abstract reportText(topic: Topic, index: number, owed: boolean): string | undefined;

  get greeting(): string {
    const { settings, plan } = this.unit;
    return `${settings.get("banner") || this.banner(`${PRODUCT}, ${plan.name}, V${SHORT_VERSION}`)}\r\n`;
  }

  get welcome(): string {
    return `\r\n${this.greeting}`;
  }

  get model(): Model {
    return MODELS[this.connection.model as keyof typeof MODELS];
  }

  get tagged(): boolean {
    return (Number(this.connection.option("verbose")) & TAGS_BIT) !== 0;
  }

  report(topic: Topic, index: number, owed: boolean): void {
    if (!owed && !(Number(this.connection.option("verbose")) & REPORTS_BIT)) return;
    const { reports } = this.connection;
    // One line tells of both levels of an output while they agree.
    const joined = (topic === Topic.Route || topic === Topic.Sound) && !isSplit(this.unit, index);
    if (joined) reports.remove(topic === Topic.Route ? Topic.Sound : Topic.Route, index);
    const text = this.reportText(joined ? Topic.Route : topic, index, owed);
    if (!text) return;
    this.connection.send(`${text}\r\n`);
    // One line lists every input's signal.
    if (topic === Topic.Signal) reports.removeAll(topic);
  }

  timeOut(): void {
    if (this.#escape && /^\+\d+p/i.test(this.#escape)) this.connection.reply(`${TIMED_OUT}\r\n`);
    this.#forget();
    this.#trust = CLEAN;
    this.#cut = false;
  }

  gap(cause: Gap): void {
    this.#cut ||= cause !== "overflow" && (this.#form !== "" || this.#escape !== undefined);
    this.#held = undefined;
    this.#forget();
    if (this.#trust !== LOST) this.connection.complain(`${BAD_COMMAND}\r\n`);
    this.#trust = LOST;
  }

  protected take(byte: number): boolean {
    if (this.#trust !== CLEAN && !this.#screen(byte)) return false;
    if (this.#escape !== undefined) return this.#takeEscaped(byte, this.#escape);
    if (byte < ZERO || byte > NINE) return this.#takeCharacter(byte);
    this.#takeDigit(byte - ZERO);
    return false;
  }

  protected endBurst(): void {
    this.#release();
    if (this.#escapeIsJunk || this.#isWord()) this.#finishEscape();
    this.#mayBeWord = false;
    // What is left over from stray text must not spoil the next command.
    if (this.#trust !== CLEAN) this.#forget();
    if (!this.#cut) this.#trust = CLEAN;
    this.#complained = false;
  }

  /** A word that begins with W would swallow every plain command after it. */
  #isWord(): boolean {
    const letters = this.#mayBeWord && this.#escape && /^[a-z]{2,}/i.exec(this.#escape)?.[0].toUpperCase();
    return !!letters && !this.commands.names.some((name) => name.startsWith(`W${letters}`));
  }

  /** Returns whether the byte is to be parsed. */
  #screen(byte: number): boolean {
    if (isLineEnd(byte)) this.#release();
    else if (this.#held) {
      this.#held = undefined;
      this.#reject();
    }
    this.#cut = false;
    if (this.#trust === LOST && (isLineEnd(byte) || byte === ESCAPE)) this.#trust = WARY;
    return this.#trust !== LOST;
  }

  #release(): void {
    const held = this.#held;
    this.#held = undefined;
    held?.();
  }

  #takeDigit(digit: number): void {
    const numbers = this.#numbers;
    const last = this.#form.slice(-1);
    if (last === "n") {
      const at = numbers.length - 1;
      if (numbers[at] < TOO_LARGE) numbers[at] = numbers[at] * 10 + digit;
    } else if (last && last !== "*") {
      this.#forget();
      this.#trust = STRAY;
      this.#takeDigit(digit);
    } else if (this.#form.length < MAX_FORM_LENGTH) {
      this.#form += "n";
      numbers.push(digit);
    }
  }

  #takeCharacter(byte: number): boolean {
    const character = isText(byte) ? String.fromCharCode(byte) : "?";
    const upper = character.toUpperCase();
    if ("*+-L".includes(upper)) {
      if (this.#form.length < MAX_FORM_LENGTH) this.#form += upper;
      return false;
    }
    const form = this.#form;
    const numbers = this.#numbers;
    this.#forget();
    if (byte === ESCAPE || upper === "W") {
      if (form) this.#trust = STRAY;
      this.#escape = "";
      this.#mayBeWord = byte !== ESCAPE;
    } else if (byte === SPACE || isLineEnd(byte)) {
      if (numbers.length || form.includes("*")) this.#reject();
      else if (form) this.#trust = STRAY;
      if (byte !== SPACE) this.#endLine();
      this.#complained = false;
    } else {
      const command = this.#admit(form + upper, numbers, character);
      if (command) this.#answer(command, numbers, character);
      return true;
    }
    return false;
  }

  #takeEscaped(byte: number, text: string): boolean {
    if (isLineEnd(byte) || byte === PIPE) {
      const trust = this.#trust;
      this.#finishEscape();
      if (byte === PIPE) return true;
      // Clients poll for things that we lack, and that is not stray text.
      if (this.#trust !== trust && /^\S*[A-Z]{2}$/.test(text)) this.#trust = trust;
      this.#endLine();
      return true;
    }
    if (byte === ESCAPE) {
      if (text && this.#mayBeWord) this.#trust = STRAY;
      this.#escape = "";
      this.#escapeIsJunk = false;
    } else if (!isText(byte) || text.length >= MAX_ESCAPE_LENGTH) this.#escapeIsJunk = true;
    else this.#escape = text + String.fromCharCode(byte);
    return false;
  }

  #finishEscape(): void {
    const { form, numbers, carried } = parseEscape(this.#escapeIsJunk ? "" : (this.#escape ?? ""));
    this.#forget();
    this.#complained = false;
    const command = this.#admit(form, numbers, carried);
    if (command) this.#answer(command, numbers, carried);
    this.#release();
  }

  /** Returns the command if it is to be run now. Otherwise it has been refused, or is held. */
  #admit(form: string, numbers: readonly number[], text: string): Command | undefined {
    const command = lookUp(this.commands, form);
    if (!command) this.#reject(form[0] !== "W" && /[GVZ]$/.test(form) ? NOT_POSSIBLE : BAD_COMMAND);
    else if (command.harmless || this.#trust === CLEAN) return command;
    else if (this.#trust === WARY) this.#held = () => this.#answer(command, numbers, text);
    else this.connection.complain(`${BAD_COMMAND}\r\n`);
    return undefined;
  }

  #answer(command: Command, numbers: readonly number[], text: string): void {
    this.#complained = false;
    const answer =
      command.needsAudio && !hasAudio(this.unit) ? NOT_POSSIBLE : command.run(this, numbers, text);
    if (answer === undefined) return;
    const line = `${typeof answer === "string" ? answer : errorCode(answer)}\r\n`;
    // Text is full of letters that are reads, and their answers must not hold input back.
    if (this.#trust === STRAY) this.connection.complain(line);
    else this.connection.reply(line);
  }

  /** A run of bytes that mean nothing gets one error, not one each. */
  #reject(code = BAD_COMMAND): void {
    if (!this.#complained) this.connection.complain(`${code}\r\n`);
    this.#complained = true;
    this.#trust = STRAY;
  }

  #endLine(): void {
    if (this.#trust === STRAY) this.#trust = WARY;
  }

  #forget(): void {
    this.#form = "";
    this.#numbers = [];
    this.#escape = undefined;
    this.#escapeIsJunk = false;
  }
}
