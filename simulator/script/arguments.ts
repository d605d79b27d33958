import { InputError } from "../../planner/files.js";
import { didYouMean } from "../../planner/problems.js";

/** The words after a directive. Each method takes some, or throws. */
export class Arguments {
  #text: string;

  constructor(text: string) {
    this.#text = text.trim();
  }

  get left(): number {
    return this.#text ? this.#text.split(/\s+/).length : 0;
  }

  word(what: string, count = 1): string {
    if (!this.#text) throw new InputError(`${what} is missing`);
    const words = this.#text.split(/\s+/, count);
    for (const word of words) this.#text = this.#text.slice(word.length).trimStart();
    return words.join(" ");
  }

  /** The rest of the line as a JSON string, with one character for each byte. */
  bytes(): string {
    let bytes: unknown;
    try {
      bytes = JSON.parse(this.#text);
    } catch {
      // Told below, with the other things that are not a string.
    }
    this.#text = "";
    if (typeof bytes !== "string")
      throw new InputError('the text must be one JSON string, as in @send control "3*1!\\r"');
    if (/[\u0100-\uffff]/.test(bytes))
      throw new InputError("each character stands for one byte, so none may be above \\u00ff");
    return bytes;
  }

  choice<const T extends string>(what: string, choices: readonly T[]): T {
    const word = this.word(`${what} (${choices.join(", ") || "this board has none"})`);
    const choice = choices.find((each) => each === word.toLowerCase());
    if (!choice) throw new InputError(`"${word}" is not ${what}; ${didYouMean(word, choices)}`);
    return choice;
  }

  key<T extends string>(what: string, table: Readonly<Record<T, unknown>>): T {
    return this.choice(what, Object.keys(table) as T[]);
  }

  code(what: string, highest: number): number {
    const word = this.word(what);
    if (/^(\d+|0x[\da-f]+)$/i.test(word) && Number(word) <= highest) return Number(word);
    throw new InputError(
      `${what} must be a whole number from 0 to ${highest}, such as 18 or 0x12, not "${word}"`,
    );
  }

  number(what: string, lowest: number, highest: number, fallback?: number): number {
    if (!this.left && fallback !== undefined) return fallback;
    const word = this.word(what);
    if (/^[+-]?\d+(\.\d+)?$/.test(word) && Number(word) >= lowest && Number(word) <= highest)
      return Number(word);
    throw new InputError(`${what} must be a number from ${lowest} to ${highest}, not "${word}"`);
  }
}
