import { xsMemory } from "../../esp32/xs-memory.js";
import { loadBoard } from "../../planner/load.js";
import { fullestScript } from "./boards.js";
import { growthRows, heapRows, measure, memoryRows } from "./memory.js";
import { BUSY_NETWORK, CHURN, CHURN_CONNECTIONS, CROWDS, FLOODS, WATCH } from "./network-load.js";
import { press } from "./responses.js";
import { load, overlapping, responseTime, stepsOf } from "./timing.js";

const BOARD = "studio-wifi";
const WARM_UP_ROUNDS = 20;
/** Ten sessions, the page and the broker. */
const BUSY_CONNECTIONS = 12;
const HEAP_SHARE = 3 / 4;
/** So that every press falls within a flood's first second. */
const QUICK_TRIALS = { count: 4, pauseMs: 40 };
/** With the processor charged, hashing a password outlasts its line. */
const SET_UP = BUSY_NETWORK.flatMap((line) => [line, "@wait 300"]);

export async function networkAtRest(engine) {
  return [await load(engine, loadBoard(BOARD), [...SET_UP, "@wait 2000"], ["@wait 10000"])];
}

export async function tieOverTcp(engine) {
  const trial = (n) => ({
    before: WATCH,
    line: `@tcp sis "${2 + (n % 2)}*1!"`,
    isAnswer: ({ peer, text }) => peer === "sis" && text?.includes(`Out01 In0${2 + (n % 2)}`),
  });
  return [await responseTime(engine, loadBoard(BOARD), SET_UP, trial)];
}

export async function buttonDuringFlood(engine) {
  const loaded = loadBoard(BOARD);
  const cases = [];
  for (const [where, lines] of Object.entries(FLOODS)) {
    const setUp = [...SET_UP, ...lines.map((line) => overlapping(loaded.board, line, 1))];
    const { worst } = await responseTime(engine, loaded, setUp, (n) => press(loaded.board, n), QUICK_TRIALS);
    cases.push({ where, figure: worst });
  }
  return cases;
}

export function networkMemory() {
  const loaded = loadBoard(BOARD);
  const { slots, chunkBytes: chunks } = xsMemory(true);
  const script = (lines) => [
    ...fullestScript(loaded.board),
    ...stepsOf(loaded.board, [...lines, "@wait 1000"]),
  ];
  const busy = memoryRows(
    BOARD,
    script(SET_UP),
    { slots: HEAP_SHARE * slots, chunks: HEAP_SHARE * chunks },
    BUSY_CONNECTIONS,
  );
  const crowded = Object.entries(CROWDS).flatMap(([crowd, lines]) => {
    const use = measure(loaded, script(lines), { connections: BUSY_CONNECTIONS });
    return use ? heapRows(`with a crowd of ${crowd}`, use, { slots, chunks }) : [];
  });
  return [...busy, ...crowded];
}

export async function networkGrowth(engine, connections) {
  const loaded = loadBoard(BOARD);
  const repeat = (lines, times) => engine.call("repeatSteps", stepsOf(loaded.board, lines), times);
  // The wait lets every time-out of the last round run out.
  const churn = async (rounds) => {
    await repeat(CHURN, rounds);
    await repeat(["@wait 120000"], 1);
  };
  await engine.call("startSoak", loaded);
  // Standby stops the scan, whose place in its round would show in the figures.
  await repeat([...SET_UP, "network idle 86400", "standby on"], 1);
  await churn(WARM_UP_ROUNDS);
  return growthRows(engine, `${connections} connections`, () => churn(connections / CHURN_CONNECTIONS));
}
