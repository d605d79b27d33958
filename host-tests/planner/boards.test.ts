import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { checkBoard } from "../../planner/check.js";
import { loadBoard, referenceBoards } from "../../planner/load.js";
import { jsonSchema } from "../../planner/schema.js";
import { ROOT, scratchFolder } from "../support/process.js";
import { boardJson, fuzzing, Unit } from "../support/simulated-unit.js";

test("the reference boards have no mistakes and no warnings", () => {
  assert.deepEqual(referenceBoards(), [
    "ncs6416",
    "ncs6416-av",
    "ncs6416-cascade",
    "ncs6416-ethernet",
    "njw1320",
    "njw1328",
    "njw1329",
    "njw1329-auto",
    "scart",
    "studio",
    "studio-wifi",
  ]);
  for (const name of referenceBoards()) assert.deepEqual(loadBoard(name).warnings, []);
});

test("the published schema is the one that the checker uses", () => {
  assert.deepEqual(
    JSON.parse(readFileSync(join(ROOT, "boards", "board.schema.json"), "utf8")),
    jsonSchema(),
    "run npm run schema",
  );
});

test("text that is not a board is explained too", () => {
  for (const [text, message] of [
    ["", /not JSON/],
    ["[]", /expected object/],
    ['{\n"name": "a"\n"buses": []}', /comma expected/],
    ['{"address": 0x4B}', /hex numbers in quotes/],
    ['{"name": "a", "name": "b"}', /given twice/],
    ["[".repeat(100_000), /nested/],
  ])
    assert.match(checkBoard(text).findings[0].message, message);
});

test("a board file as editors save it gives the same board", (t) => {
  const { text, plan } = loadBoard("studio");
  const file = join(scratchFolder(t), "board.json");
  const loose = text
    .replace("{", "{ // mine\n/* all mine */")
    .replace(/\}\s*$/, ",}")
    .replaceAll('"0x4B"', "75")
    .replace('"0x4A"', '"0X4a"')
    .replace('"NJW1328"', '"njw1328"')
    .replace('"NCS6416"', '"Ncs6416"')
    .replaceAll('"njw1329.', '"NJW1329.')
    .replace('"data": 21', '"data": "GPIO21"')
    .replaceAll("\n", "\r\n");
  const wide = Buffer.from(`\ufeff${loose}`, "utf16le");
  for (const bytes of [loose, `\ufeff${loose}`, wide, Buffer.from(wide).swap16(), wide.subarray(2)]) {
    writeFileSync(file, bytes);
    assert.deepEqual(loadBoard(file).plan, plan);
  }
  const reordered = JSON.parse(text, (_, value) =>
    value.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
  );
  assert.deepEqual(checkBoard(JSON.stringify(reordered)).plan, plan);
  writeFileSync(file, text.replace("Camera1", "Came\u0301ra"));
  assert.equal(loadBoard(file).plan.inputs[0].name, "Cam\u00e9ra");
  writeFileSync(file, Buffer.from(text.replace("Camera1", "Caméra"), "latin1"));
  assert.throws(() => loadBoard(file), /board.json:\d+: this is neither UTF-8 nor UTF-16/);
  writeFileSync(file, " ".repeat(300_000));
  assert.throws(() => loadBoard(file), /limit of 256 KiB/);
});

/** A sound board may give its console port another protocol. */
const TO_CONSOLE = ['@send console "+++"', "@wait 1100"];

test("whatever is done to a board, it is refused with a reason or it boots", () => {
  const places = (value, path = []) => [
    path,
    ...(typeof value === "object"
      ? Object.keys(value).flatMap((key) => places(value[key], [...path, key]))
      : []),
  ];
  const at = (json, path) => path.reduce((value, key) => value?.[key], json);
  fc.assert(
    fc.property(
      fc.constantFrom(...referenceBoards()),
      fc.nat(),
      fc.nat(),
      fc.constantFrom("delete", "copy", "twin", "twin", null, 0, 1, 14, "", "constructor", true, [], {}),
      (name, where, from, how) => {
        const json = boardJson(name);
        const all = places(json).slice(1);
        const path = all[where % all.length];
        const [parent, key] = [at(json, path.slice(0, -1)), path.at(-1)];
        const donors = how === "twin" ? all.filter((other) => other.at(-1) === key) : all;
        if (how !== "delete")
          parent[key] =
            how === "copy" || how === "twin" ? structuredClone(at(json, donors[from % donors.length])) : how;
        else if (Array.isArray(parent)) parent.splice(key, 1);
        else Reflect.deleteProperty(parent, key);
        const { findings, plan } = checkBoard(JSON.stringify(json));
        if (plan)
          assert.match(
            new Unit(json).run(...TO_CONSOLE, "route 2 all", "standby on", "export", "@wait 300", "diagnose")
              .text,
            /internal errors: none/,
          );
        else assert.ok(findings.some(({ severity }) => severity === "error"));
      },
    ),
    fuzzing(200),
  );
});
