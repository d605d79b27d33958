import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { COMMAND_NAMES } from "../../app/console/commands/index.js";
import { checkBoard } from "../../planner/check.js";
import { ROOT } from "../support/process.js";
import { Unit } from "../support/simulated-unit.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

for (const page of PAGES) {
  const blocks = [...read(page).matchAll(/^```(\w+) (\S+)\n([^]*?)\n```/gm)];

  // A block marked "console BOARD" is a dialogue: what follows "> " is typed, and the rest is the answer.
  for (const [, , board, dialogue] of blocks.filter(([, language]) => language === "console"))
    test(`${page}: the dialogue that starts "${dialogue.split("\n")[0]}" is what ${board} says`, () => {
      const unit = new Unit(board);
      const said = dialogue
        .split("\n")
        .filter((line) => line.startsWith("> "))
        .flatMap((line) => {
          const run = unit.run(line.slice(2), "@wait 1500");
          const lines = run.serial("console").startsWith("{") ? [run.serial("console").trim()] : run.lines;
          return [line, ...lines.filter(Boolean)];
        });
      assert.equal(said.join("\n"), dialogue);
    });

  for (const [, , , text] of blocks.filter(([, language, mark]) => language === "json" && mark === "board"))
    test(`${page}: the example board is sound`, () => assert.deepEqual(checkBoard(text).findings, []));

  for (const [, , board, text] of blocks.filter(([, language]) => language === "script"))
    test(`${page}: the example script runs on ${board}`, () =>
      assert.doesNotMatch(new Unit(board).run(text).text, /error/));

  test(`${page}: its links lead somewhere`, () => {
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
      assert.ok(existsSync(join(ROOT, dirname(page), target)), target);
  });
}

test("the console page has every command", () => {
  assert.deepEqual(
    COMMAND_NAMES.filter((name) => !new RegExp(`^\\|.*\`${name}[ \`]`, "m").test(read("docs/console.md"))),
    [],
  );
});
