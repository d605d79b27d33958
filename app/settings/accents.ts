import { ACCENTS } from "./accent-table.js";

const MARKS = ACCENTS.map(([mark]) => mark).join("");
/** The ohm, kelvin and angstrom signs, and the letters that they stand for. */
const SIGNS = "\u2126\u212a\u212b";
const SIGN_LETTERS = "\u03a9K\u00c5";

// Korean syllables are numbered by their first consonant, vowel and last consonant.
const FIRST_SYLLABLE = 0xac00;
const FIRST_LEADING = 0x1100;
const FIRST_VOWEL = 0x1161;
const NO_TRAILING = 0x11a7;
const LEADINGS = 19;
const VOWELS = 21;
const TRAILINGS = 28;

function isWithin(offset: number, count: number): boolean {
  return offset >= 0 && offset < count;
}

function joinKorean(first: number, second: number): string | undefined {
  if (isWithin(first - FIRST_LEADING, LEADINGS) && isWithin(second - FIRST_VOWEL, VOWELS))
    return String.fromCodePoint(
      FIRST_SYLLABLE + ((first - FIRST_LEADING) * VOWELS + second - FIRST_VOWEL) * TRAILINGS,
    );
  const syllable = first - FIRST_SYLLABLE;
  const isOpen = isWithin(syllable, LEADINGS * VOWELS * TRAILINGS) && syllable % TRAILINGS === 0;
  return isOpen && isWithin(second - NO_TRAILING - 1, TRAILINGS - 1)
    ? String.fromCodePoint(first + second - NO_TRAILING)
    : undefined;
}

function join(letter: string, mark: string): string | undefined {
  if (!letter) return undefined;
  const accent = ACCENTS[MARKS.indexOf(mark)];
  return accent
    ? accent[2][accent[1].indexOf(letter)]
    : joinKorean(letter.codePointAt(0) ?? 0, mark.codePointAt(0) ?? 0);
}

/** Makes one character of a letter and the accents after it. On an ESP32, XS's `normalize` does nothing. */
export function joinAccents(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  let joined = "";
  let letter = "";
  for (const character of text) {
    const accented = join(letter, character);
    if (!accented) joined += letter;
    letter = accented ?? SIGN_LETTERS[SIGNS.indexOf(character)] ?? character;
  }
  return joined + letter;
}
