import { freeze } from "../../drivers/freeze.js";
import type { Chip } from "../hardware/chip.js";
import type { PortPlan } from "../plan.js";
import { joinAccents } from "../settings/accents.js";
import { checkIndex, indexesOf } from "../settings/setting-specs.js";
import { closest, range } from "../text.js";
import type { Unit } from "../unit.js";
import { CommandError } from "./command-error.js";
import { refuse } from "./explain.js";

export const ON_OFF = freeze(["off", "on"]);
const MAX_WORDS = 24;
const LONGEST_QUOTATION = 24;

export type Named = "input" | "output" | "preset";

/** Quotes text so that it reads back as one word, whatever is in it. */
export function quote(text: string): string {
  return `"${text.replaceAll("\\", "\\\\").replaceAll('"', '\\"')}"`;
}

/** A user's word as an error repeats it. */
export function cite(word: string): string {
  const characters = Array.from(word.slice(0, 2 * LONGEST_QUOTATION + 2));
  return quote(
    characters.length > LONGEST_QUOTATION ? `${characters.slice(0, LONGEST_QUOTATION).join("")}...` : word,
  );
}

export function suggestion(word: string, candidates: readonly string[]): string {
  const near = closest(word.toLowerCase(), candidates);
  return near === undefined ? "" : `; did you mean ${near}?`;
}

function unquote(word: string): string {
  return word[0] === '"' ? word.slice(1, -1).replace(/\\(["\\])/g, "$1") : word;
}

function isNumber(word: string): boolean {
  return /^\d{1,9}$/.test(word);
}

/** The words of a command, taken from the left. A word in quotes is always a name, never a keyword or number. */
export class Words {
  /** What to show when the words do not fit. */
  usage: readonly string[] = [];
  /** Errors must not repeat them. */
  secret = false;
  readonly #words: string[];
  readonly #unit: Unit;
  /** In lower case, for a line that has many of them. */
  readonly #names: Partial<Record<Named, string[]>> = {};

  constructor(line: string, unit: Unit) {
    this.#unit = unit;
    this.#words = line.includes('"') ? splitQuoted(line) : line.split(" ").filter(Boolean);
    if (this.#words.length > MAX_WORDS)
      throw new CommandError(`a command may have ${MAX_WORDS} words at most`);
  }

  get done(): boolean {
    return !this.#words.length;
  }

  misuse(problem: string): CommandError {
    return new CommandError(`${problem}; usage: ${this.usage.join(" | ")}`);
  }

  end(): void {
    if (!this.done) throw this.misuse(`unexpected ${this.#cite(unquote(this.#words[0]))}`);
  }

  /** Takes the next word if it is this keyword. */
  skip(keyword: string): boolean {
    const found = this.#words[0]?.toLowerCase() === keyword;
    if (found) this.#words.shift();
    return found;
  }

  /** Takes the next word if it is this keyword, and the last. */
  isLast(keyword: string): boolean {
    return this.#words.length === 1 && this.skip(keyword);
  }

  word(what: string): string {
    return unquote(this.#take(what));
  }

  /** All that is left, as one text. */
  text(what: string): string {
    const words = [this.#take(what), ...this.#words.splice(0)];
    return words.length === 1 ? unquote(words[0]) : words.join(" ");
  }

  choice<T extends string>(choices: readonly T[]): T {
    const listed = choices.join(", ");
    const word = this.word(`one of ${listed}`);
    const choice = choices.find((each) => each.toLowerCase() === word.toLowerCase());
    if (choice === undefined)
      throw new CommandError(`${this.#cite(word)} is not one of ${listed}`, "bad-value");
    return choice;
  }

  /** An input, output or preset, by number or name. */
  named(kind: Named): number {
    const word = this.#take(`the ${kind}`);
    const { plan, settings } = this.#unit;
    if (isNumber(word)) {
      const index = Number(word);
      const missing = checkIndex(plan, kind, index);
      if (missing) throw refuse(this.#unit, missing);
      return index;
    }
    const names = (this.#names[kind] ??= indexesOf(kind, plan).map((index) =>
      settings.get(kind, index).toLowerCase(),
    ));
    const wanted = joinAccents(unquote(word)).toLowerCase();
    const first = names.indexOf(wanted);
    if (first >= 0 && first === names.lastIndexOf(wanted)) return first + 1;
    const found = names.flatMap((name, index) => (name === wanted ? index + 1 : []));
    const problem = found.length
      ? `more than one ${kind} (${found.join(", ")}) is called`
      : `no ${kind} is called`;
    throw new CommandError(
      `${problem} ${cite(unquote(word))}; give its number, 1 to ${names.length}`,
      `no-${kind}`,
    );
  }

  /** 0 for none. */
  inputOrNone(): number {
    return this.skip("none") || this.skip("0") ? 0 : this.named("input");
  }

  /** In decimal, or in hexadecimal after 0x. */
  number(what: string, highest: number): number {
    const word = this.#take(what);
    if (/^(\d+|0x[\da-f]+)$/i.test(word) && Number(word) <= highest) return Number(word);
    throw new CommandError(`${what} must be 0 to ${highest}`, "bad-value");
  }

  /** The rest of the line: outputs, or `all`, for which it returns nothing. */
  outputs(): number[] | undefined {
    if (this.skip("all")) return void this.end();
    const outputs = new Set<number>();
    do outputs.add(this.named("output"));
    while (!this.done);
    return [...outputs];
  }

  everyOutput(): number[] {
    return range(1, this.#unit.plan.outputs.length);
  }

  port(): PortPlan {
    const { ports } = this.#unit.plan;
    const name = this.choice(ports.map((port) => port.name));
    return ports.filter((port) => port.name === name)[0];
  }

  /** One of `chips` by its id, which may be left out when there is only one. */
  chip(chips: readonly Chip[], what: string): Chip {
    if (!chips.length) throw new CommandError(`this board has no ${what}`, "no-chip");
    const named = chips.find((chip) => this.skip(chip.plan.id));
    if (named) return named;
    if (chips.length === 1) return chips[0];
    throw this.misuse(`name the chip: ${chips.map((chip) => chip.plan.id).join(" or ")}`);
  }

  #cite(word: string): string {
    return this.secret ? "word" : cite(word);
  }

  #take(what: string): string {
    const word = this.#words.shift();
    if (word === undefined) throw this.misuse(`${what} is missing`);
    return word;
  }
}

function splitQuoted(line: string): string[] {
  const words = line.match(/"(?:[^"\\]|\\.)*"|[^ ]+/g) ?? [];
  if (words.some((word) => word[0] === '"' && !/^"(?:[^"\\]|\\.)*"$/.test(word)))
    throw new CommandError("a quote is not closed");
  return words;
}
