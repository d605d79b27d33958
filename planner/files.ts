import { closeSync, openSync, readSync } from "node:fs";
import { isPrintable } from "../app/text.js";

/** A mistake in what the user gave. Its message is all that they need to see. */
export class InputError extends Error {}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EEXIST: "it exists already",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Keeps text from a file from acting on the terminal that it is printed on. */
export function printable(text: string): string {
  return text.replace(/[^\n -~]/gu, (character) =>
    isPrintable(character.codePointAt(0) ?? 0) ? character : unicodeEscape(character),
  );
}

// Reads no further than the limit, since a pipe or a device has no size to check first.
function readBytes(path: string, limit: number): Buffer {
  const buffer = Buffer.alloc(limit + 1);
  const file = openSync(path, "r");
  try {
    let length = 0;
    for (let count = 1; count && length <= limit; length += count)
      count = readSync(file, buffer, length, buffer.length - length, null);
    if (length > limit) throw new Error(`it is larger than the limit of ${limit / 1024} KiB`);
    return buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is refused, not guessed at. */
export function readText(path: string, limit: number): string {
  let bytes: Buffer;
  try {
    bytes = readBytes(path, limit);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
  const [first, second] = bytes;
  const encoding =
    (first === 0xff && second === 0xfe) || (first && second === 0)
      ? "utf-16le"
      : (first === 0xfe && second === 0xff) || (first === 0 && second)
        ? "utf-16be"
        : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\ufeff+/, "");
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split("\ufffd")[0].split("\n").length;
    throw new InputError(`${path}:${line}: this is neither UTF-8 nor UTF-16; save the file as UTF-8`);
  }
}
