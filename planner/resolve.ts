import type { Board } from "./board.js";
import { checkConnectors } from "./check-connectors.js";
import { checkPaths } from "./check-paths.js";
import { checkPins } from "./check-pins.js";
import { checkRails } from "./check-rails.js";
import type { Problems } from "./problems.js";
import { resolveBuses } from "./resolve-buses.js";
import { resolveChips } from "./resolve-chips.js";
import { resolveConnectors } from "./resolve-connectors.js";
import { resolveFollows } from "./resolve-follows.js";
import { resolvePanel } from "./resolve-panel.js";
import { PinBook } from "./resolve-pins.js";
import { resolvePorts } from "./resolve-ports.js";
import type { BoardFile } from "./schema.js";

const DEFAULT_REFRESH_MS = 1000;
const LEAST_REFRESH_MS = 200;

/** The board is sound only if no errors were found. */
export function resolve(file: BoardFile, problems: Problems): Board {
  const { name, description = "", refreshMs = DEFAULT_REFRESH_MS, network } = file;
  if (refreshMs && refreshMs < LEAST_REFRESH_MS)
    problems.error(
      ["refreshMs"],
      `this would crowd the bus; use ${LEAST_REFRESH_MS} or more, or 0 for never`,
    );
  const pins = new PinBook(file, problems);
  const ports = resolvePorts(file, pins, problems);
  const buses = resolveBuses(file, pins, problems);
  const chips = resolveChips(file, pins, problems);
  const connectors = resolveConnectors(file, chips, pins, problems);
  const follows = resolveFollows(file, { chips, ...connectors }, pins, problems);
  const panel = resolvePanel(file, connectors, pins, problems);
  pins.close();
  const board = {
    name,
    description,
    refreshMs,
    network,
    buses,
    chips,
    ports,
    follows,
    ...connectors,
    ...panel,
  };
  if (problems.failed) return board;
  checkConnectors(board, problems);
  checkRails(board, pins, problems);
  checkPins(board, pins, problems);
  checkPaths(board, problems);
  return board;
}
