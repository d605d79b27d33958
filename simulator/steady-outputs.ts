import { MS, type Picture } from "./esp32/world.js";

const STEADY_US = 40 * MS;

/** What the outputs have, in words. An input counts once it has stood a while, so that a search does not show. */
export class SteadyOutputs {
  readonly type: "picture" | "sound";
  readonly #changedAt = new Map<string, number>();
  readonly #steady = new Map<string, number | null>();
  #outputs: Picture;
  #told = "";

  constructor(type: "picture" | "sound", outputs: Picture) {
    this.type = type;
    this.#outputs = outputs;
  }

  change(outputs: Picture, now: number): void {
    for (const [output, input] of Object.entries(outputs))
      if (input !== this.#outputs[Number(output)]) this.#changedAt.set(output, now);
    this.#outputs = outputs;
  }

  /** Undefined if it would be the same as last time. */
  news(now: number): string | undefined {
    const ties = Object.entries(this.#outputs).map(([output, input]) => {
      if (now - (this.#changedAt.get(output) ?? 0) >= STEADY_US) this.#steady.set(output, input);
      return `${output}<-${this.#steady.get(output) ?? "none"}`;
    });
    const text = `${this.type}: ${ties.join(" ")}`;
    if (text === this.#told) return undefined;
    return (this.#told = text);
  }
}
