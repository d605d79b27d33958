import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Board } from "../planner/board.js";
import { SLOTS_AT_BOOT, xsMemory } from "../esp32/xs-memory.js";
import { causeOf, InputError } from "../planner/files.js";
import type { LoadedBoard } from "../planner/load.js";
import { messageQueueLength } from "../planner/message-queue.js";
import { checkPath } from "./sdk.js";
import { ROOT, transpile, type ImportFilter } from "./transpile.js";

const SLOTS_ADDED_AT_ONCE = 256;
const CHIP_REGISTRY = "app/hardware/chips/registry";
const CHIP_ADAPTER = /^app\/hardware\/chips\/(.+)/;

/** The parts of the firmware that only some boards use, by how their modules' names begin. */
const OPTIONAL: [prefix: string, isUsed: (board: Board) => boolean][] = [
  ["app/panel/remote/", (board) => board.remote !== undefined],
  ["esp32/pulse-train", (board) => board.remote !== undefined],
  ["app/network/", (board) => board.network !== undefined],
  ["esp32/network/wifi", (board) => board.network === "wifi"],
  ["esp32/network/ethernet", (board) => board.network === "ethernet"],
];

/** Follows only the imports that lead to something the board uses. */
export function usedBy(board: Board): ImportFilter {
  return (importer, imported) => {
    const adapter = importer === CHIP_REGISTRY && CHIP_ADAPTER.exec(imported)?.[1];
    if (adapter) return board.chips.some(({ part }) => part.toLowerCase() === adapter);
    return OPTIONAL.every(([prefix, isUsed]) => !imported.startsWith(prefix) || isUsed(board));
  };
}

/** Leaves a file alone when it would not change, so that make does not build it again. */
export function writeIfChanged(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

export function dataModule(value: unknown): string {
  return `export default Object.freeze(${JSON.stringify(value, null, 1)}, true);\n`;
}

/** Writes modules' JavaScript to a folder, and returns the `modules` of a manifest there. */
export function writeModules(folder: string, modules: Iterable<[string, string]>): Record<string, string> {
  const paths: Record<string, string> = {};
  for (const [name, code] of modules) {
    paths[name] = `./${name.replace(":", "/")}`;
    writeIfChanged(join(folder, `${paths[name]}.js`), code);
  }
  return paths;
}

/** The files of one kind that lie beside these modules: the C of a native class, or the SDK manifests it needs. */
function companions(names: Iterable<string>, extension: string): string[] {
  return [...names].map((name) => join(ROOT, name + extension)).filter(existsSync);
}

/** Writes the Moddable application for one board, and returns its manifest's path. */
export function writeApplication(folder: string, { board, plan }: LoadedBoard, entry = "main"): string {
  checkPath(ROOT, "Switchyard installed at");
  checkPath(folder, "the build folder");
  const { linked, placeholders } = transpile(entry, usedBy(board));
  const { slots, chunkBytes, stackSlots } = xsMemory(board.network !== undefined);
  const manifest = {
    include: [join(ROOT, "esp32", "manifest.json"), ...companions(linked.keys(), ".json")],
    modules: {
      ...writeModules(folder, [...linked, ...placeholders, ["board", dataModule(plan)]]),
      "*": companions(linked.keys(), ".c"),
    },
    preload: [entry],
    creation: {
      main: entry,
      heap: { initial: SLOTS_AT_BOOT, incremental: slots > SLOTS_AT_BOOT ? SLOTS_ADDED_AT_ONCE : 0 },
      chunk: { initial: chunkBytes, incremental: 0 },
      stack: stackSlots,
    },
    defines: { task: { queueLength: messageQueueLength(board) } },
  };
  const path = join(folder, "manifest.json");
  writeIfChanged(path, JSON.stringify(manifest, null, 2));
  return path;
}
