import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plan } from "../app/plan.js";
import type { Board } from "./board.js";
import { checkBoard } from "./check.js";
import { InputError, readText } from "./files.js";
import { didYouMean } from "./problems.js";

const MAX_BOARD_BYTES = 256 * 1024;
const REFERENCE_FOLDER = fileURLToPath(new URL("../boards/", import.meta.url));

export const DEFAULT_BOARD = "studio";

export interface LoadedBoard {
  readonly path: string;
  readonly text: string;
  readonly board: Board;
  readonly plan: Plan;
  /** One line each, in the form that editors can jump to. */
  readonly warnings: readonly string[];
}

export function referenceBoards(): string[] {
  return readdirSync(REFERENCE_FOLDER)
    .filter((name) => existsSync(join(REFERENCE_FOLDER, name, "board.json")))
    .sort();
}

function locate(given: string): string {
  const names = referenceBoards();
  const name = given.toLowerCase();
  if (names.includes(name)) return join(REFERENCE_FOLDER, name, "board.json");
  const found = statSync(given, { throwIfNoEntry: false });
  if (found) return found.isDirectory() ? join(given, "board.json") : given;
  if (/[./\\]/.test(given)) return given;
  throw new InputError(`there is no board or file called "${given}"; ${didYouMean(given, names)}`);
}

/** Takes a reference board's name, a file, or a folder with a board.json. */
export function loadBoard(given: string): LoadedBoard {
  const path = locate(given);
  // An accent saved apart from its letter would not match the same name typed at the console.
  const text = readText(path, MAX_BOARD_BYTES).normalize();
  const { findings, omitted, board, plan } = checkBoard(text);
  const lines = findings.map(
    ({ severity, line, column, message }) => `${path}:${line}:${column}: ${severity}: ${message}`,
  );
  if (omitted) lines.push(`and ${omitted} more`);
  if (!board || !plan) throw new InputError(lines.join("\n"));
  return { path, text, board, plan, warnings: lines };
}
