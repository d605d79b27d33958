import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from "jsonc-parser";
import type { z } from "zod";
import type { Plan } from "../app/plan.js";
import type { Board } from "./board.js";
import { checkPlan } from "./check-plan.js";
import { compile } from "./compile.js";
import { placeName, Problems, type Place, type Problem } from "./problems.js";
import { resolve } from "./resolve.js";
import { boardFile } from "./schema.js";

const MAX_DEPTH = 16;
/** Placing a finding takes a pass over the text, so a file of nothing but mistakes gets only so many. */
const MAX_FINDINGS = 50;

export interface Finding {
  readonly severity: Problem["severity"];
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export interface Checked {
  readonly findings: readonly Finding[];
  /** How many more there are. */
  readonly omitted?: number;
  /** Both are absent when there are errors. */
  readonly board?: Board;
  readonly plan?: Plan;
}

/** Checks the text of a board file, and resolves it if it is sound. */
export function checkBoard(text: string): Checked {
  const finding = (severity: Finding["severity"], offset: number, message: string): Finding => {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return { severity, line: lines.length, column: lines[lines.length - 1].length + 1, message };
  };
  const syntax: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, syntax, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return {
      findings: [finding("error", 0, `this is nested more than ${MAX_DEPTH} deep, which no board is`)],
    };
  }
  if (syntax.length || !root) {
    const cause = printParseErrorCode(syntax[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const fix = /^0x/i.test(text.slice(syntax[0].offset - 1))
      ? 'put hex numbers in quotes, as in "0x4B"'
      : "check the commas, brackets and double quotes here";
    return { findings: [finding("error", syntax[0].offset, `this is not JSON (${cause}); ${fix}`)] };
  }

  const tree = root;
  const problems = new Problems();
  checkKeys(tree, [], problems);
  const parsed = problems.failed ? undefined : boardFile.safeParse(getNodeValue(tree), { reportInput: true });
  for (const issue of parsed?.error?.issues ?? []) explainIssue(issue, problems);
  const board = parsed?.data && resolve(parsed.data, problems);
  const plan = board && !problems.failed ? compile(board) : undefined;
  if (board && plan) checkPlan(board, plan, problems);

  const omitted = Math.max(0, problems.list.length - MAX_FINDINGS);
  const findings = problems.list
    .toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"))
    .slice(0, MAX_FINDINGS)
    .map(({ severity, place, message }) =>
      finding(severity, locate(tree, place), place.length ? `${placeName(place)}: ${message}` : message),
    )
    .sort((a, b) => a.line - b.line || a.column - b.column);
  return problems.failed ? { findings, omitted } : { findings, omitted, board, plan };
}

/** JSON lets a later key silently replace an earlier one. */
function checkKeys(node: Node, place: Place, problems: Problems): void {
  if (place.length > MAX_DEPTH)
    return problems.error([], `this is nested more than ${MAX_DEPTH} deep, which no board is`);
  const seen = new Set<string>();
  node.children?.forEach((child, index) => {
    if (node.type === "array") return checkKeys(child, [...place, index], problems);
    const [key, value] = child.children ?? [];
    const name = String(key.value);
    if (seen.has(name)) problems.error([...place, name], `"${name}" is given twice; remove one`);
    seen.add(name);
    checkKeys(value, [...place, name], problems);
  });
}

function explainIssue(issue: z.core.$ZodIssue, problems: Problems): void {
  const place = issue.path as Place;
  if (issue.code === "unrecognized_keys") {
    const fixes = JSON.parse(issue.message) as string[];
    issue.keys.forEach((key, index) =>
      problems.error([...place, key], `unknown key "${key}"; ${fixes[index]}`),
    );
  } else if (issue.input === undefined)
    problems.error(place.slice(0, -1), `"${place.at(-1)}" is missing; add it`);
  else problems.error(place, issue.message.replace(/^Invalid input: /, ""));
}

/** The offset of a place, or of the nearest thing round it that is in the file. */
function locate(tree: Node, place: Place): number {
  const node = findNodeAtLocation(tree, [...place]);
  if (!node) return locate(tree, place.slice(0, -1));
  return node.parent?.type === "property" ? node.parent.offset : node.offset;
}
