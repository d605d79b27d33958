import { Topic, type Applied } from "../events.js";
import type { Refusal } from "../refusal.js";
import type { Change } from "../routing/change.js";
import type { Unit } from "../unit.js";
import { Outbox } from "./outbox.js";
import type { Message } from "./protocol.js";
import { Reports } from "./reports.js";
import type { Stream } from "./stream.js";

/** Half a second of a 9600 baud line. */
const MOST_BACKLOG_FOR_REPLY = 480;
/** Reports and complaints give way early, so that the next good command is answered soon. */
const MOST_BACKLOG_FOR_REPORT = 64;
/** A flood of changes: this many in a row, with this much input waiting behind them. */
const FLOOD_CHANGES = 32;
const FLOOD_BYTES = 1024;

/**
 * The half of a connection that speaks, and decides what gives way when replies outrun the line. First input is
 * held back, so that each command has its reply. Replies are dropped only when input would otherwise be lost, or
 * a flood of ties would leave the picture many seconds behind.
 */
export class Sender {
  readonly reports = new Reports();
  protected readonly unit: Unit;
  protected readonly stream: Stream;
  protected readonly outbox: Outbox;
  /** The change that is being confirmed. */
  #confirming: Change | undefined;
  #complained = false;
  #changesInARow = 0;
  #flooded = false;

  constructor(unit: Unit, stream: Stream) {
    this.unit = unit;
    this.stream = stream;
    this.outbox = new Outbox(unit.platform);
  }

  /** Bytes that the stream has yet to take. */
  get backlog(): number {
    return this.outbox.length;
  }

  /** Replies have outrun the line. */
  get congested(): boolean {
    return this.outbox.length > MOST_BACKLOG_FOR_REPLY;
  }

  protected get hasRoomForReports(): boolean {
    return this.outbox.length <= MOST_BACKLOG_FOR_REPORT;
  }

  /** Input must be taken even though replies are dropped for it. */
  protected get hurried(): boolean {
    const { waiting = 0, crowded = false } = this.stream;
    this.#flooded ||= this.#changesInARow >= FLOOD_CHANGES && waiting > FLOOD_BYTES;
    return this.#flooded || crowded;
  }

  byteLength(text: string): number {
    return this.unit.platform.encode(text).byteLength;
  }

  /** It leaves at the end of the turn. */
  send(message: Message): void {
    this.outbox.add(message);
  }

  /** For a reply that need not wait for the rest of the turn's work. */
  flush(): void {
    this.outbox.flush(this.stream);
  }

  /** Answers a command. */
  reply(message: Message): void {
    this.#complained = false;
    this.endFlood();
    if (!this.congested || !this.stream.crowded) this.outbox.add(message);
  }

  /** Answers what was no command. In a run of such answers, those that would hold input back are dropped. */
  complain(message: Message): void {
    if (!this.#complained || this.hasRoomForReports) this.reply(message);
    this.#complained = true;
  }

  /**
   * Makes a change. As soon as it is on the bus, `message` answers in place of the reports of what it names. If
   * that has to be dropped, their state is told later.
   */
  confirm(change: Change, message: Message): Refusal | undefined {
    const { outbox, reports } = this;
    const dropped = (outbox.length > MOST_BACKLOG_FOR_REPLY || reports.behind) && this.hurried;
    this.#confirming = dropped ? undefined : change;
    const outcome = this.unit.switcher.apply(change, this, () => {
      if (dropped) return;
      outbox.add(message);
      outbox.flush(this.stream);
    });
    this.#confirming = undefined;
    if (outcome.refused) return outcome;
    this.#changesInARow++;
    this.#complained = false;
    const [video, audio] = change.ties ? [Topic.Route, Topic.Sound] : [Topic.Mute, Topic.SoundMute];
    for (const { output, level } of change.ties ?? change.mutes ?? []) {
      const topic = level === "audio" ? audio : video;
      if (dropped) reports.owe(topic, output);
      else reports.remove(topic, output);
    }
    return undefined;
  }

  /** Recalls a preset, and answers as soon as it is on the bus. The ties that it makes are reported after that. */
  recall(preset: number, message: Message): Refusal | undefined {
    const outcome = this.unit.presets.recall(preset, this, () => {
      this.reply(message);
      this.flush();
    });
    return outcome.refused && outcome;
  }

  protected noteChange(applied: Applied): void {
    this.reports.addChange(applied, applied.origin === this, this.#confirming);
  }

  protected endFlood(): void {
    this.#changesInARow = 0;
    this.#flooded = false;
  }
}
