/** Users' text: what may be in it, and how it is shown where only ASCII will do. */

const ACCENTED_FROM = 0xc0;
const UNACCENTED =
  "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy" +
  "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlLlLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

/** False for control characters, halves of surrogate pairs, and marks that break or reorder a line. */
export function isPrintable(code: number): boolean {
  if (code < 0xa0) return code >= 0x20 && code < 0x7f;
  if (code >= 0x2028 && code <= 0x202e) return false;
  if (code >= 0x2066 && code <= 0x2069) return false;
  return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
}

export function isPlainText(text: string, most: number): boolean {
  let count = 0;
  for (const character of text)
    if (++count > most || !isPrintable(character.codePointAt(0) ?? 0)) return false;
  return true;
}

/** Drops accents, and puts `?` for whatever else is not ASCII. */
export function toAscii(text: string): string {
  return text.replace(
    /[^ -~]/gu,
    (character) => UNACCENTED[(character.codePointAt(0) ?? 0) - ACCENTED_FROM] ?? "?",
  );
}

export const INCOMPLETE = -1;
export const INVALID = -2;

export class Utf8Decoder {
  #code = 0;
  #remaining = 0;
  #lowest = 0;

  get midCharacter(): boolean {
    return this.#remaining > 0;
  }

  reset(): void {
    this.#remaining = 0;
  }

  /** Returns a code point, INCOMPLETE or INVALID. */
  next(byte: number): number {
    if (this.#remaining) {
      if (byte >> 6 !== 0b10) {
        this.#remaining = 0;
        return INVALID;
      }
      this.#code = (this.#code << 6) | (byte & 0x3f);
      if (--this.#remaining) return INCOMPLETE;
      return this.#code < this.#lowest ? INVALID : this.#code;
    }
    if (byte < 0x80) return byte;
    if (byte < 0xc2 || byte > 0xf4) return INVALID;
    this.#remaining = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    this.#lowest = byte < 0xe0 ? 0x80 : byte < 0xf0 ? 0x800 : 0x10000;
    this.#code = byte & (0x3f >> this.#remaining);
    return INCOMPLETE;
  }
}

/** Undefined unless the bytes are printable UTF-8. */
export function decodePlainText(bytes: Uint8Array): string | undefined {
  const decoder = new Utf8Decoder();
  let text = "";
  for (let i = 0; i < bytes.length; i++) {
    const code = decoder.next(bytes[i]);
    if (code === INCOMPLETE) continue;
    if (!isPrintable(code)) return undefined;
    text += String.fromCodePoint(code);
  }
  return decoder.midCharacter ? undefined : text;
}

export function hex(byte: number): string {
  return byte.toString(16).toUpperCase().padStart(2, "0");
}

export function range(first: number, count: number): number[] {
  const numbers = new Array<number>(count);
  for (let i = 0; i < count; i++) numbers[i] = first + i;
  return numbers;
}

/** The candidate that differs from `word` in the shortest stretch, if that is short enough to be a slip. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestGap = Math.min(2, word.length - 2) + 1;
  for (const candidate of candidates) {
    if (word.length > 2 && candidate.startsWith(word)) return candidate;
    if (Math.abs(candidate.length - word.length) >= bestGap) continue;
    const shorter = Math.min(word.length, candidate.length);
    let start = 0;
    while (start < shorter && word[start] === candidate[start]) start++;
    let end = 0;
    while (start + end < shorter && word.at(-1 - end) === candidate.at(-1 - end)) end++;
    const gap = Math.max(word.length, candidate.length) - start - end;
    if (gap < bestGap) {
      best = candidate;
      bestGap = gap;
    }
  }
  return best;
}
