import { xsMemory } from "../../esp32/xs-memory.js";
import { loadBoard } from "../../planner/load.js";
import { fullestScript } from "./boards.js";
import { memoryRows } from "./memory.js";
import { BUSY_NETWORK, FLOODS, WATCH } from "./network-load.js";
import { press } from "./responses.js";
import { load, overlapping, responseTime, stepsOf } from "./timing.js";

const BOARD = "studio-wifi";
const HEAP_SHARE = 3 / 4;
/** So that every press falls within a flood's first second. */
const QUICK_TRIALS = { count: 4, pauseMs: 40 };

export async function networkAtRest(engine) {
  return [await load(engine, loadBoard(BOARD), [...BUSY_NETWORK, "@wait 2000"], ["@wait 10000"])];
}

export async function tieOverTcp(engine) {
  const trial = (n) => ({
    before: WATCH,
    line: `@tcp sis "${2 + (n % 2)}*1!"`,
    isAnswer: ({ peer, text }) => peer === "sis" && text?.includes(`Out01 In0${2 + (n % 2)}`),
  });
  return [await responseTime(engine, loadBoard(BOARD), BUSY_NETWORK, trial)];
}

export async function buttonDuringFlood(engine) {
  const loaded = loadBoard(BOARD);
  const cases = [];
  for (const [where, lines] of Object.entries(FLOODS)) {
    const setUp = [...BUSY_NETWORK, ...lines.map((line) => overlapping(loaded.board, line, 1))];
    const { worst } = await responseTime(engine, loaded, setUp, (n) => press(loaded.board, n), QUICK_TRIALS);
    cases.push({ where, figure: worst });
  }
  return cases;
}

export function networkMemory() {
  const { board } = loadBoard(BOARD);
  const { slots, chunkBytes } = xsMemory(true);
  const script = [...fullestScript(board), ...stepsOf(board, [...BUSY_NETWORK, "@wait 1000"])];
  return memoryRows(BOARD, script, { slots: HEAP_SHARE * slots, chunks: HEAP_SHARE * chunkBytes });
}
