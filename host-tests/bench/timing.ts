import assert from "node:assert/strict";
import { parseScript } from "../../simulator/script/parse.js";

/** The pause is long enough for what a change sets off to be over, but for its saving. */
const TRIALS = { count: 12, pauseMs: 400 };
/** Each pause is longer by this, so that the trials fall at other moments of what goes on in the background. */
const PAUSE_STEP_MS = 7.3;

export function send(port, bytes) {
  return `@send ${port} ${JSON.stringify(bytes)}`;
}

/** A script is lines, and steps that have been parsed already. */
export function stepsOf(board, script) {
  return script.flatMap((each) => (typeof each === "string" ? parseScript(each, board) : each));
}

/** A line that the next one does not wait for. */
export function overlapping(board, line, nextAfterMs) {
  return { ...parseScript(line, board)[0], nextAfterMs };
}

/**
 * The median and the worst time from a line of script to the event that answers it, over several trials.
 * `trial(n)` gives `{ before, line, clean, isAnswer }`. A trial that meets a write to the flash is left out.
 */
export async function responseTime(engine, loaded, setUp, trial, { count, pauseMs } = TRIALS) {
  const trials = Array.from({ length: count }, (_, n) => trial(n));
  const steps = stepsOf(loaded.board, [
    ...setUp,
    ...trials.flatMap(({ before = [], line, clean }, n) => [
      `@wait ${(pauseMs + n * PAUSE_STEP_MS).toFixed(1)}`,
      ...before,
      { ...parseScript(line, loaded.board)[0], clean, watched: true },
    ]),
  ]);
  const results = (await engine.call("timed", { ...loaded, steps }))
    .filter(({ events }) => events)
    .flatMap((use, n) => {
      const answer = use.events.find((event) => event.t >= use.at && trials[n].isAnswer(event));
      assert.ok(answer, `${loaded.board.name}: nothing answered ${trials[n].line}`);
      const metFlash = use.events.some(({ type, t }) => type === "flash" && t <= answer.t);
      return metFlash ? [] : { figure: answer.t - use.at, profile: answer.profile };
    })
    .sort((a, b) => a.figure - b.figure);
  assert.ok(results.length > count / 2, `${loaded.board.name}: most trials met the flash`);
  return { ...results[results.length >> 1], worst: results.at(-1).figure };
}

/** The processor's share of the lines that come after `setUp`, in per cent. */
export async function load(engine, loaded, setUp, lines) {
  const [before, measured] = [setUp, lines].map((script) => stepsOf(loaded.board, script));
  const uses = (await engine.call("timed", { ...loaded, steps: [...before, ...measured] })).slice(
    before.length,
  );
  const sum = (field) => uses.reduce((total, use) => total + use[field], 0);
  return { profile: uses.at(-1).profile, figure: (100 * sum("busyMs")) / sum("tookMs") };
}
