import type { Part } from "../app/plan.js";
import type { BoardChip, BoardLine, LineUse } from "./board.js";
import { CATALOG } from "./catalog.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";
import type { FileChip } from "./schema.js";

type FileLine = NonNullable<FileChip["lines"]>[string];

const USES: readonly LineUse[] = ["drive", "sense", "strap"];

export function resolveLines(
  given: FileChip,
  chipPlace: Place,
  pins: PinBook,
  problems: Problems,
): BoardChip["lines"] {
  const known = CATALOG[given.part].lines;
  const lines: Record<string, BoardLine | undefined> = {};
  for (const [key, line] of Object.entries(given.lines ?? {})) {
    const place = [...chipPlace, "lines", key];
    const name = key.trim().toLowerCase();
    if (!Object.hasOwn(known, name))
      problems.error(place, `the ${given.part} has no line "${key}"; ${didYouMean(key, Object.keys(known))}`);
    else if (name in lines) problems.error(place, `"${name}" is given twice; remove one`);
    else lines[name] = resolveLine(given.part, name, line, place, pins, problems);
  }
  for (const [name, { required }] of Object.entries(known))
    if (required && !(name in lines))
      problems.error(
        chipPlace,
        `the line "${name}" is missing; give it a "drive" pin, or say how it is strapped`,
      );
  if (("vplus" in lines || "vminus" in lines || "good" in lines) && !("vplus" in lines && "vminus" in lines))
    problems.error(
      [...chipPlace, "lines"],
      'switched rails need both "vplus" and "vminus"; give both, or none of the rail lines',
    );
  return lines;
}

function resolveLine(
  part: Part,
  name: string,
  line: FileLine,
  place: Place,
  pins: PinBook,
  problems: Problems,
): BoardLine | undefined {
  const { uses } = CATALOG[part].lines[name];
  const [use, ...others] = USES.filter((each) => each in line);
  if (!uses.includes(use) || others.length)
    return problems.error(
      place,
      `"${name}" needs ${uses.length > 1 ? "exactly one of " : ""}${uses.map((each) => `"${each}"`).join(", ")}, and no other use`,
    );
  if (name === "mute" && line.strap === "low")
    problems.error([...place, "strap"], 'MUTE strapped low mutes every output for good; strap it "high"');

  const given = line.drive ?? line.sense;
  const role = use === "drive" ? "output" : "input";
  const pinPlace = [...place, use];
  const at =
    given === undefined
      ? undefined
      : name === "int"
        ? { pin: pins.takeGpio(given, role, pinPlace) }
        : pins.take(given, role, pinPlace);
  const level = (line.strap ?? line.rest ?? (name === "mute" ? "high" : "low")) === "high" ? 1 : 0;
  const resolved: BoardLine = { use, at, level, activeLow: line.activeLow ?? false };
  if (name === "vlos" || name === "ylos")
    return { ...resolved, detector: resolveDetector(part, name, line, place, problems) };
  for (const key of ["follows", "settleMs", "blindWhenMuted"])
    if (key in line) problems.error([...place, key], `"${key}" is for LOS lines; remove it`);
  return resolved;
}

// The datasheets give none of these, so there are no defaults to fall back on.
function resolveDetector(
  part: Part,
  name: string,
  line: FileLine,
  place: Place,
  problems: Problems,
): BoardLine["detector"] {
  const candidates = CATALOG[part].selectors.filter(({ detector }) => detector === name);
  const outputs = candidates.flatMap((selector) => selector.outputs);
  const {
    follows = candidates.length === 1 ? outputs[0] : undefined,
    settleMs,
    blindWhenMuted = true,
  } = line;
  if (!follows || !outputs.includes(follows))
    return problems.error(
      follows ? [...place, "follows"] : place,
      `"follows" must say which selector feeds this detector; use one of ${outputs.join(", ")}`,
    );
  if (!settleMs)
    return problems.error(
      place,
      '"settleMs" is missing; start with 25, and measure it with the console\'s detect command',
    );
  if (!blindWhenMuted && part !== "NJW1328")
    problems.error(
      [...place, "blindWhenMuted"],
      `a muted selector of the ${part} is on no input at all; remove this`,
    );
  return { follows, settleMs, blindWhenMuted };
}
