import type { Level } from "../../drivers/io.js";
import { MS, type World } from "../esp32/world.js";

const LONGEST_CHATTER_US = 12 * MS;

/** A LOS output. It is high without a signal, and follows a change only after its settling time. */
export class LossLine {
  level: Level = 1;
  readonly #world: World;
  readonly #changed: () => void;
  #seen: "on" | "chatter" | undefined;
  /** Each change of the signal makes void whatever the one before had in hand. */
  #changes = 0;

  constructor(world: World, changed: () => void) {
    this.#world = world;
    this.#changed = changed;
  }

  see(signal: "on" | "chatter" | undefined, settleMs: number): void {
    if (signal === this.#seen) return;
    this.#seen = signal;
    const change = ++this.#changes;
    const follow = (): void => {
      if (change !== this.#changes) return;
      this.level = signal === "on" || (signal === "chatter" && this.level) ? 0 : 1;
      if (signal === "chatter") this.#world.after(this.#world.random() * LONGEST_CHATTER_US, follow);
      this.#changed();
    };
    this.#world.after(settleMs * MS, follow);
  }
}
