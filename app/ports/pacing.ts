import type { Stream } from "./stream.js";

/** A flood of changes: this many in a row, with this much input waiting behind them. */
const FLOOD_CHANGES = 32;
const FLOOD_BYTES = 1024;

/**
 * Decides what gives way when replies outrun the line. Input is held back, so that each command has its reply.
 * Replies are dropped only when the input would otherwise be lost, or a flood of ties would leave the picture
 * many seconds behind.
 */
export class Pacing {
  readonly #stream: Stream;
  #changesInARow = 0;
  #flooded = false;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  /** The replies to changes may be dropped. */
  get hurried(): boolean {
    const stream = this.#stream;
    this.#flooded ||= this.#changesInARow >= FLOOD_CHANGES && (stream.waiting ?? 0) > FLOOD_BYTES;
    return this.#flooded || stream.crowded === true;
  }

  noteChange(): void {
    this.#changesInARow++;
  }

  /** Any other command, or a pause, ends a flood. */
  calm(): void {
    this.#changesInARow = 0;
    this.#flooded = false;
  }
}
