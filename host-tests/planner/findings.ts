import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { checkBoard } from "../../planner/check.js";
import { variant } from "../support/simulated-unit.js";

export function caseText(name) {
  return readFileSync(new URL(`../cases/${name}.json`, import.meta.url), "utf8");
}

export function messagesOf(json) {
  return checkBoard(JSON.stringify(json)).findings.map(({ severity, message }) => `${severity}: ${message}`);
}

/** A row is a mistake, a reference board, an edit that makes it, the line that is blamed, and the message. */
function testFindings(severity, rows) {
  for (const [mistake, name, edit, line, message] of rows)
    test(`${mistake} is explained at its place, with the fix`, () => {
      const text = JSON.stringify(variant(name, edit), null, 2);
      const { findings, plan } = checkBoard(text);
      const found = findings.filter((finding) => finding.severity === severity);
      assert.deepEqual([!plan, found.length], [severity === "error", 1], JSON.stringify(findings));
      assert.match(found[0].message, message);
      assert.match(text.split("\n")[found[0].line - 1], line);
    });
}

export const testRefusals = (rows) => testFindings("error", rows);
export const testWarnings = (rows) => testFindings("warning", rows);
