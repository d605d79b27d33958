import type { LineSelector } from "./board.js";
import { MAX_SELECTOR_INPUTS } from "./catalog.js";
import type { Place, Problems } from "./problems.js";
import type { FileChip } from "./schema.js";

const DEFAULT_BREAK_MS = 10;

/** The names of a selector's lines tell its coding. */
export function resolveSelector(
  given: FileChip,
  lineNames: readonly string[],
  place: Place,
  problems: Problems,
): LineSelector {
  const { signals = 1, relay = "breakMs" in given, breakMs = relay ? DEFAULT_BREAK_MS : 0 } = given;
  const names = lineNames.filter((name) => name !== "enable" && name !== "vlos");
  const coding = names.some((name) => name.startsWith("in")) ? "one-of-n" : "binary";
  const lines = names.map((_, index) => (coding === "binary" ? `s${index}` : `in${index + 1}`));
  if (!names.length || lines.some((name) => !names.includes(name))) {
    problems.error(
      [...place, "lines"],
      'a selector needs the lines "s0", "s1" and so on for a binary code, or "in1", "in2" and so on for one line to each input; give one set, without gaps',
    );
    // So that what is wired to it is not blamed too.
    return { coding, lines, inputs: MAX_SELECTOR_INPUTS, signals, breakMs };
  }
  const most = coding === "binary" ? 2 ** lines.length : lines.length;
  const { inputs = most } = given;
  if (inputs > most || (coding === "one-of-n" && inputs < most))
    problems.error(
      [...place, "inputs"],
      `these lines select among ${most} inputs; correct this, or the lines`,
    );
  if (!relay && breakMs)
    problems.error([...place, "breakMs"], '"breakMs" is for relays; remove it, or "relay"');
  if (relay && coding === "binary" && lines.length > 1 && !lineNames.includes("enable"))
    problems.error(
      [...place, "lines"],
      'relays that move at different times pass other inputs on the way; add an "enable" line that breaks the signal first',
    );
  return { coding, lines, inputs, signals, breakMs };
}
