import { compile } from "../../planner/compile.js";
import { loadBoard } from "../../planner/load.js";
import { parseScript } from "../../simulator/script/parse.js";

/** A reference board without its detectors, and so without any background scan or search. */
export function withoutScanning(name, refreshMs) {
  const { board: original } = loadBoard(name);
  const board = {
    ...original,
    refreshMs: refreshMs ?? original.refreshMs,
    chips: original.chips.map((chip) => ({
      ...chip,
      lines: { ...chip.lines, vlos: undefined, ylos: undefined },
    })),
    outputs: original.outputs.map((output) => ({ ...output, auto: "off" })),
  };
  return { board, plan: compile(board) };
}

/** Every feature on, 32 presets and every name at its longest. A board refuses the lines for what it lacks. */
export function fullestScript(board) {
  const count = (length, line) => Array.from({ length }, (_, n) => line(n + 1));
  const name = (n) => `Twenty characters ${String(n).padStart(2, "0")}`;
  const lines = [
    "@wait 11000",
    "factory-reset",
    "factory-reset confirm",
    ...(board.ports.some(({ name }) => name === "control")
      ? ["protocol control kramer3000 115200", '@send control "#VID? *\\r"']
      : []),
    ...count(board.inputs.length, (n) => `name input ${n} ${name(n)}`),
    ...count(board.outputs.length, (n) => `name output ${n} ${name(n)}`),
    ...["overlay on", "overlay colour red", "gain 2 4", "aux 1 high", "mute 3", "lock menu"],
    ...count(32, (n) => `preset save ${n} ${name(n)}`),
    ...count(5, (n) => `auto ${n} priority`),
    ...count(4, (n) => `priority ${n} 4 3 2 1`),
    ...[
      "set sleep 3600",
      "set hold 400",
      "set loss 4000",
      "set dim 30",
      `set banner ${"B".repeat(100)}`,
      "set part 60-123-45",
    ],
    ...[
      "@signal 2 on",
      "@signal 5 on",
      "@wait 5000",
      "trace on",
      "preset recall 1",
      "export",
      "@wait 1000",
      "status",
      "@wait 2000",
    ],
  ];
  return parseScript(lines.join("\n"), board);
}
