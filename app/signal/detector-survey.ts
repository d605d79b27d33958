import { freeze } from "../../drivers/freeze.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Scheduler } from "../scheduler.js";
import type { Detector } from "./detector.js";

/** Longer than any settling time that a board file may give. */
const PATIENCE_MS = 600;
const STABLE_MS = 30;

export type Finding =
  | { readonly found: "selector"; readonly selector: number; readonly settleMs: number }
  | { readonly found: "nothing" | "always-signal" | "disturbed" };

/**
 * Finds which selector a detector follows, and how fast, while only `input` has a signal.
 * It yields whenever it must wait for `wake`, and gives the selectors back however it ends.
 */
export function* survey(
  detector: Detector,
  input: number,
  hardware: Hardware,
  scheduler: Scheduler,
  wake: () => void,
): Generator<undefined, Finding> {
  const { candidates, inputs, line } = detector.plan;
  const live = inputs.indexOf(input);
  const dead = live === 1 ? 2 : 1;
  const alarm = scheduler.deadline(wake);
  let movedAt = 0;
  let edgeAt = 0;

  function point(selectors: readonly number[], position: number): void {
    for (const selector of selectors) hardware.probe(selector, position);
    movedAt = edgeAt = scheduler.now();
  }

  /** How long the line took to come to `signal` for good, or undefined if it did not. */
  function* timeUntil(signal: boolean, stableMs = STABLE_MS): Generator<undefined, number | undefined> {
    const giveUpAt = movedAt + PATIENCE_MS + stableMs;
    for (;;) {
      const stableAt = detector.chip.hasSignal(line) === signal ? edgeAt + stableMs : Infinity;
      if (scheduler.now() >= stableAt) return edgeAt - movedAt;
      if (scheduler.now() >= giveUpAt) return undefined;
      alarm.at(Math.min(stableAt, giveUpAt));
      yield;
    }
  }
  const disturbed = (): boolean =>
    !!detector.chip.culprit || candidates.some((selector) => !hardware.probes[selector]);

  detector.lend(() => {
    edgeAt = scheduler.now();
    alarm.within(STABLE_MS);
  });
  try {
    point(candidates, dead);
    if ((yield* timeUntil(false, PATIENCE_MS)) === undefined)
      return { found: disturbed() ? "disturbed" : "always-signal" };
    // The board file is most likely right, and each wrong guess takes the whole patience.
    for (const selector of new Set([detector.plan.selector, ...candidates])) {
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
    alarm.cancel();
    point(candidates, 0);
    detector.lend(undefined);
  }
}

freeze(survey);
