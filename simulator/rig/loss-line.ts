import type { Level } from "../../drivers/io.js";
import { MS, type World } from "../esp32/world.js";

const LONGEST_CHATTER_US = 12 * MS;

interface Circuit {
  readonly world: World;
  readonly powered: boolean;
  update(): void;
}

/** A LOS output. It is high without a signal, and follows a change only after its settling time. */
export class LossLine {
  level: Level = 1;
  readonly #circuit: Circuit;
  #seen: "on" | "chatter" | undefined;
  /** Each change of the signal makes void whatever the one before had in hand. */
  #changes = 0;

  constructor(circuit: Circuit) {
    this.#circuit = circuit;
  }

  see(signal: "on" | "chatter" | undefined, settleMs: number): void {
    if (signal === this.#seen) return;
    this.#seen = signal;
    const { world } = this.#circuit;
    const change = ++this.#changes;
    const follow = (): void => {
      if (change !== this.#changes || !this.#circuit.powered) return;
      this.level = signal === "on" || (signal === "chatter" && this.level) ? 0 : 1;
      if (signal === "chatter") world.after(world.random() * LONGEST_CHATTER_US, follow);
      this.#circuit.update();
    };
    world.after(settleMs * MS, follow);
  }
}
