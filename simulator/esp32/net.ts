import type { Level } from "../../drivers/io.js";

/** One wire of the board. The controller's side is a GPIO or an expander's line. */
export class Net {
  level: Level = 0;
  #driven: Level | undefined;
  #pull: Level | undefined;
  #outside: Level | undefined;
  #rest: Level | undefined;
  #listeners: (() => void)[] = [];

  /** Both sides drive it, and disagree. */
  get contended(): boolean {
    return this.#driven !== undefined && this.#outside !== undefined && this.#driven !== this.#outside;
  }

  get floating(): boolean {
    return (this.#outside ?? this.#driven ?? this.#rest ?? this.#pull) === undefined;
  }

  watch(listener: () => void): void {
    this.#listeners.push(listener);
  }

  unwatch(listener: () => void): void {
    this.#listeners = this.#listeners.filter((each) => each !== listener);
  }

  setController(driven: Level | undefined, pull?: Level): void {
    this.#driven = driven;
    this.#pull = pull;
    this.#update();
  }

  setOutside(level: Level | undefined): void {
    this.#outside = level;
    this.#update();
  }

  /** A resistor on the board, which is stronger than the controller's own. */
  setRest(level: Level): void {
    this.#rest = level;
    this.#update();
  }

  // With nothing on it at all, a line keeps its charge.
  #update(): void {
    const level = this.#outside ?? this.#driven ?? this.#rest ?? this.#pull ?? this.level;
    if (level === this.level) return;
    this.level = level;
    for (const listener of this.#listeners) listener();
  }
}
