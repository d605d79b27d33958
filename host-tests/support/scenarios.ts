import { readdirSync, readFileSync } from "node:fs";
import { loadBoard } from "../../planner/load.js";
import { parseScript } from "../../simulator/script/parse.js";

const FOLDER = new URL("../scenarios/", import.meta.url);

/** Scripts named BOARD.TOPIC.txt, as plain data that any engine can take. */
export function loadScenarios() {
  return readdirSync(FOLDER).map((name) => {
    const { board, plan } = loadBoard(name.split(".")[0]);
    // The tick counter turns negative two seconds in.
    return {
      name,
      board,
      plan,
      uptime: 2 ** 31 - 2000,
      steps: parseScript(readFileSync(new URL(name, FOLDER), "utf8"), board, name),
    };
  });
}
