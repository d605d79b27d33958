import { writeFileSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import { causeOf, InputError } from "../planner/files.js";
import type { LoadedBoard } from "../planner/load.js";
import { ROOT } from "./transpile.js";

/** Copies a board under a new name, and returns the file's path. It never overwrites. */
export function newBoard(given: string, from: LoadedBoard): string {
  const path = extname(given) ? given : `${given}.json`;
  const name = basename(path, extname(path))
    .replace(/[^\w .-]/g, "_")
    .replace(/^\W/, "_")
    .slice(0, 20);
  const schema = relative(dirname(resolve(path)), join(ROOT, "boards", "board.schema.json"));
  let { text } = from;
  for (const [key, value] of Object.entries({ $schema: schema, name }))
    text = applyEdits(text, modify(text, [key], value, {}));
  try {
    writeFileSync(path, text, { flag: "wx" });
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
  return path;
}
