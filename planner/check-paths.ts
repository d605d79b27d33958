import { audioPins, videoPins, type Board, type BoardOutput, type ChipPin } from "./board.js";
import { PathCounter, sum, type Tally } from "./count-paths.js";
import type { Problems } from "./problems.js";

/** A lane's choice of path is kept in a byte. */
const MAX_WAYS_OF_INPUT = 256;
/** The planner walks them all, for every input. */
const MAX_WAYS = 20_000;
/** What is left for the paths in the 4 MB of a module's flash, beside the firmware with a network. */
const FLASH_FOR_PATHS = 2048 * 1024;
/** In bytes: a frozen object or array, its members, and the code that made it. */
const FLASH_COST = { list: 60, way: 60, hop: 110 };

/** Each chip output of an output, with the chip inputs that carry that signal of each input. */
function lanesOf(output: BoardOutput, { inputs }: Board): { pin: ChipPin; ends: (readonly ChipPin[])[] }[] {
  const video = output.forms.flatMap(({ kind, pins }) =>
    pins.map((pin) => ({
      pin,
      ends: inputs.map(({ forms }) =>
        forms.flatMap((form) =>
          form.kind === kind ? form.pins.filter(({ channel }) => channel === pin.channel) : [],
        ),
      ),
    })),
  );
  return [...video, ...audioPins(output).map((pin) => ({ pin, ends: inputs.map(({ audio }) => audio) }))];
}

function kibibytes(bytes: number): string {
  return `${Math.ceil(bytes / 1024)} KiB`;
}

/** Refuses a board with too many paths, before the planner spends time on listing them. */
export function checkPaths(board: Board, problems: Problems): void {
  const counter = new PathCounter(board);
  const kept: Tally[] = [];
  for (const [index, output] of board.outputs.entries()) {
    const tallies = lanesOf(output, board).flatMap(({ pin, ends }) =>
      ends.map((inputs) => counter.between(inputs, pin)),
    );
    const most = Math.max(...tallies.map(({ ways }) => ways));
    if (most > MAX_WAYS_OF_INPUT)
      return problems.error(
        ["outputs", index],
        `an input has ${most} ways to this output, which is over ${MAX_WAYS_OF_INPUT}; remove some wires`,
      );
    kept.push(...tallies);
  }
  const all = sum(
    board.outputs
      .flatMap((output) => [...videoPins(output), ...audioPins(output)])
      .map((pin) => counter.all(pin)),
  );
  const { ways, hops } = sum(kept);
  const bytes = kept.length * FLASH_COST.list + ways * FLASH_COST.way + hops * FLASH_COST.hop;
  if (bytes > FLASH_FOR_PATHS)
    problems.error(
      ["wires"],
      `the ${ways} paths of this board need about ${kibibytes(bytes)} of the ESP32's flash memory, which has ${kibibytes(FLASH_FOR_PATHS)} for them; remove some wires`,
    );
  else if (all.ways > MAX_WAYS)
    problems.error(
      ["wires"],
      `these make ${all.ways} ways through the chips, which is over ${MAX_WAYS}; remove some`,
    );
}
