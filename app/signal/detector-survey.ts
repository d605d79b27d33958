import { freeze } from "../../drivers/freeze.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Job, Scheduler } from "../scheduler.js";
import type { Detector } from "./detector.js";

/** Longer than any settling time that a board file may give. */
const PATIENCE_MS = 600;
const STABLE_MS = 30;

export type Finding =
  | { readonly found: "selector"; readonly selector: number; readonly settleMs: number }
  | { readonly found: "nothing" | "always-signal" | "disturbed" };

/**
 * Finds which selector a detector follows, and how fast, while only `input` has a signal.
 * It yields whenever it must wait, and gives the selectors back however it ends.
 */
export function* survey(
  detector: Detector,
  input: number,
  hardware: Hardware,
  scheduler: Scheduler,
): Generator<undefined, Finding> {
  const { candidates, inputs, line } = detector.plan;
  const live = inputs.indexOf(input);
  const dead = live === 1 ? 2 : 1;

  let movedAt = 0;

  // As a job, since whoever runs a survey is already deep in the stack.
  function point(selectors: readonly number[], position: number): void {
    function* probe(): Job<void> {
      for (const selector of selectors) {
        hardware.probe(selector, position);
        movedAt = scheduler.now();
        yield;
      }
    }
    scheduler.run(probe(), () => undefined);
  }

  /** How long the line took to come to `signal` for good, or undefined if it did not. */
  function* timeUntil(signal: boolean, stableMs = STABLE_MS): Generator<undefined, number | undefined> {
    yield;
    const started = movedAt;
    let since: number | undefined;
    for (let now = scheduler.now(); now - started < PATIENCE_MS + stableMs; now = scheduler.now()) {
      since = detector.chip.hasSignal(line) === signal ? (since ?? now) : undefined;
      if (since !== undefined && now - since >= stableMs) return since - started;
      yield;
    }
    return undefined;
  }
  const disturbed = (): boolean =>
    !!detector.chip.culprit || candidates.some((selector) => !hardware.probes[selector]);

  detector.lent = true;
  try {
    point(candidates, dead);
    if ((yield* timeUntil(false, PATIENCE_MS)) === undefined)
      return { found: disturbed() ? "disturbed" : "always-signal" };
    for (const selector of candidates) {
      point([selector], live);
      const rise = yield* timeUntil(true);
      if (disturbed()) return { found: "disturbed" };
      point([selector], dead);
      const fall = yield* timeUntil(false);
      if (rise === undefined) continue;
      if (fall === undefined || disturbed()) return { found: "disturbed" };
      return { found: "selector", selector, settleMs: Math.max(rise, fall) };
    }
    return { found: "nothing" };
  } finally {
    detector.lent = false;
    point(candidates, 0);
  }
}

freeze(survey);
