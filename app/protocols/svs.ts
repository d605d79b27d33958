import type { Deadline } from "../deadline.js";
import { Topic } from "../events.js";
import { isLineEnd, isText } from "../ports/ascii.js";
import type { Connection } from "../ports/connection.js";
import type { Protocol } from "../ports/protocol.js";
import { stepInput } from "../routing/step-input.js";
import { AWAKE, STANDBY } from "../state.js";
import type { Unit } from "../unit.js";
import { SHORT_VERSION } from "../version.js";
import { TextProtocol } from "./text-protocol.js";

const PREFIX = "SVS_";
const MAX_LENGTH = 32;
/** The scaler needs this between NEW INPUT and CURRENT INPUT. */
const CONFIRM_MS = 1000;
const HEARTBEAT_MS = 2000;
const ATTRACT_MS = 10_000;
/** A signal that is seen this soon after an announcement is the one that it was about. */
const SAME_EVENT_MS = 250;
/** In place of a byte that was lost or is not text. No command has it. */
const SPOILED = "?";

function announcement(input: number): string {
  return `\rSVS NEW INPUT=${input}\r`;
}

function ignore(): void {
  // The protocol has no way to say that something failed.
}

/** The Scalable Video Switch's commands and announcements, for the connection's target output. It has no errors. */
export class Svs extends TextProtocol implements Protocol {
  readonly #connection: Connection;
  readonly #unit: Unit;
  readonly #alarm: Deadline;
  #text = "";
  #announced: number | undefined;
  #announcedAt = -Infinity;
  #confirming = false;
  #nextAt = 0;
  #attractAt = Infinity;

  constructor(connection: Connection, unit: Unit) {
    super();
    this.#connection = connection;
    this.#unit = unit;
    this.#alarm = unit.scheduler.deadline(() => connection.wake());
  }

  get greeting(): string {
    return `\rSVS_FW_${SHORT_VERSION}\r`;
  }

  get welcome(): string {
    return this.greeting;
  }

  get #input(): number {
    const { state } = this.#unit.switcher;
    return state.standby === AWAKE ? state.routes[this.#connection.target] : 0;
  }

  report(topic: Topic, index: number, owed: boolean): void {
    const input = this.#input;
    // The scaler loads its profile again for a console that is turned on where the switch already points.
    const appeared =
      topic === Topic.Signal &&
      index === input &&
      this.#unit.signals.presenceBit(input) &&
      this.#unit.scheduler.now() - this.#announcedAt > SAME_EVENT_MS;
    if (owed || appeared || input !== this.#announced) this.#announce();
  }

  /** The heartbeat and the attract mode. */
  chat(): boolean {
    const { scheduler, signals } = this.#unit;
    const now = scheduler.now();
    if (now >= this.#attractAt) {
      this.#attractAt = now + ATTRACT_MS;
      signals.seek(this.#connection.target, 1, this.#connection, ignore);
    }
    if (this.#input !== this.#announced) this.#announce();
    else if (now >= this.#nextAt) this.#beat(now);
    this.#alarm.at(Math.min(this.#nextAt, this.#attractAt));
    return false;
  }

  timeOut(): void {
    this.#text = "";
  }

  gap(): void {
    this.#text = this.#text.slice(1 - MAX_LENGTH) + SPOILED;
  }

  close(): void {
    this.#alarm.cancel();
  }

  protected take(byte: number): boolean {
    if (!isLineEnd(byte)) {
      this.#text =
        this.#text.slice(1 - MAX_LENGTH) + (isText(byte) ? String.fromCharCode(byte).toUpperCase() : SPOILED);
      return false;
    }
    const text = this.#text;
    this.#text = "";
    const start = text.lastIndexOf(PREFIX);
    if (start < 0) return false;
    const command = text.slice(start + PREFIX.length).trim();
    // After stray text, only a choice of input is taken.
    if (!this.#choose(command) && !text.slice(0, start).trim()) this.#setMode(command);
    return true;
  }

  /** Stray text does not count against a command that comes after a pause. */
  protected endBurst(): void {
    const text = this.#text;
    if (!text.includes(PREFIX) && !["S", "SV", "SVS"].some((start) => text.endsWith(start))) this.#text = "";
  }

  #announce(): void {
    this.#connection.send(announcement(this.#input));
    this.#noteAnnounced(this.#input);
  }

  #noteAnnounced(input: number): void {
    this.#announced = input;
    this.#confirming = true;
    this.#announcedAt = this.#unit.scheduler.now();
    this.#nextAt = this.#announcedAt + CONFIRM_MS;
  }

  #beat(now: number): void {
    const total = this.#confirming ? "" : `\rSVS TOTAL INPUTS=${this.#unit.plan.inputs.length}\r`;
    this.#connection.send(`${total}\rSVS CURRENT INPUT=${this.#input}\r`);
    this.#confirming = false;
    this.#nextAt = now + HEARTBEAT_MS;
  }

  /** Returns whether it was a command that chooses an input. */
  #choose(command: string): boolean {
    const { plan, switcher, signals } = this.#unit;
    const connection = this.#connection;
    const output = connection.target;
    const { inputs } = plan.outputs[output - 1];
    const match = /^(?:CHANGE_INPUT_(\d+)|INPUT_(SEEK_)?(UP|DOWN))$/.exec(command);
    if (!match) return false;
    const [, number, seek, way] = match;
    const direction = way === "UP" ? 1 : -1;
    if (seek) signals.seek(output, direction, connection, ignore);
    else {
      const input = number
        ? Math.min(Number(number), inputs[inputs.length - 1])
        : stepInput(inputs, switcher.state.routes[output], direction);
      this.#select(input, output);
    }
    return true;
  }

  #select(input: number, output: number): void {
    const isNews = input !== this.#announced && this.#unit.switcher.state.standby === AWAKE;
    const refusal = this.#connection.confirm(
      { ties: [{ input, output }] },
      isNews ? announcement(input) : "",
    );
    if (isNews && !refusal) this.#noteAnnounced(input);
  }

  #setMode(command: string): void {
    const { switcher, settings, scheduler } = this.#unit;
    const connection = this.#connection;
    const [, mode, state] = /^(\w+)_(ON|OFF)$/.exec(command) ?? [];
    const on = state === "ON";
    if (mode === "MANUAL") settings.set("auto", connection.target, on ? "off" : "last", connection);
    else if (mode === "POWER") switcher.apply({ standby: on ? AWAKE : STANDBY }, connection);
    else if (mode === "ATTRACT") this.#attractAt = on ? scheduler.now() + ATTRACT_MS : Infinity;
  }
}
