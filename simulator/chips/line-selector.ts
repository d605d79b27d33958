import type { LineSelector } from "../../planner/board.js";
import { MS } from "../esp32/world.js";
import { ChipModel } from "./model.js";

/** Multiplexers or relays, which do as their lines say. */
export class LineSelectorModel extends ChipModel {
  /** The inputs whose switches are closed. */
  #closed: number[] = [];
  /** When each input's switch was last told to open. */
  readonly #openedAt = new Map<number, number>();

  get #selector(): LineSelector {
    return this.socket.chip.selector as LineSelector;
  }

  reset(): void {
    // It has no registers to lose.
  }

  override linesChanged(): void {
    const before = this.#closed;
    this.#closed = this.#selected();
    for (const input of before)
      if (!this.#closed.includes(input)) this.#openedAt.set(input, this.socket.world.now);
    for (const input of this.#closed) if (!before.includes(input)) this.#checkBreak(input);
  }

  override through(): string | null {
    return this.#closed.length === 1 ? `in${this.#closed[0]}` : null;
  }

  override detectorInput(): string | null {
    return this.through();
  }

  #selected(): number[] {
    const { coding, lines, inputs } = this.#selector;
    if (this.socket.level("enable") === 0) return [];
    const active = lines.flatMap((line, index) => (this.socket.level(line) ? index : []));
    if (coding === "one-of-n") return active.map((index) => index + 1);
    const input = active.reduce((sum, index) => sum + 2 ** index, 1);
    return input <= inputs ? [input] : [];
  }

  #checkBreak(input: number): void {
    const { coding, breakMs } = this.#selector;
    const { world, chip } = this.socket;
    const joined = this.#closed.find((other) => other !== input);
    if (joined)
      return this.violation(`in${input} and in${joined} are closed together, which joins two sources`);
    // Changeover contacts break by themselves, and without an enable there is no other way.
    if ((coding === "binary" && !chip.lines.enable) || this.socket.duringReset()) return;
    for (const [other, openedAt] of this.#openedAt)
      if (other !== input && world.now < openedAt + breakMs * MS)
        this.violation(`in${input} was closed before the relay of in${other} had its ${breakMs} ms to break`);
  }
}
