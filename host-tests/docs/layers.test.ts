import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/process.js";

/** From the bottom up. A file is in the layer with the longest prefix of its path. */
const LAYERS = [
  ["drivers/"],
  ["app/"],
  ["app/hardware/"],
  ["app/routing/"],
  ["app/settings/"],
  ["app/signal/"],
  ["app/unit.ts", "app/reset-unit.ts"],
  ["app/panel/", "app/ports/"],
  ["app/console/"],
  ["app/protocols/"],
  ["app/network/"],
  ["app/start.ts"],
  ["esp32/"],
  ["planner/"],
  ["simulator/"],
  ["cli/"],
];

function layerOf(file) {
  const [prefix] = LAYERS.flat()
    .filter((each) => file.startsWith(each))
    .sort((a, b) => b.length - a.length);
  return LAYERS.findIndex((layer) => layer.includes(prefix));
}

function importsOf(file) {
  const specifiers = readFileSync(join(ROOT, file), "utf8").matchAll(/from "(\.[^"]*)\.js"/g);
  return [...specifiers].map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`));
}

const files = ["drivers", "app", "esp32", "planner", "simulator", "cli"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`),
);
const imports = new Map(files.map((file) => [file, importsOf(file)]));

test("no import points up", () => {
  const upward = files.flatMap((file) =>
    imports.get(file).flatMap((target) => (layerOf(target) > layerOf(file) ? `${file} -> ${target}` : [])),
  );
  assert.deepEqual(upward, []);
});

test("no import goes round, not even one of types", () => {
  const cleared = new Set();
  const circles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    if (trail.includes(file) || cleared.has(file)) return;
    for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  assert.deepEqual(circles, []);
});
