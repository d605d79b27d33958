import type { BusPlan, Part } from "../app/plan.js";
import { hex } from "../app/text.js";
import type { BoardChip, BoardLine, LineUse } from "./board.js";
import { CATALOG, selectorOf, usualAddress, isDisplay } from "./catalog.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";
import type { BoardFile } from "./schema.js";

type FileChip = BoardFile["chips"][number];
type FileLine = NonNullable<FileChip["lines"]>[string];

const FASTEST_HZ = 400_000;
const SLOW_HZ = 50_000;
const DEFAULT_RAIL_DELAY_MS = 20;
const USES: readonly LineUse[] = ["drive", "sense", "strap"];
const LABELLED = [0, 1, 2, 3].flatMap((n) => [`aux${n}`, `port${n}`]);
const ONLY_FOR: readonly [keyof FileChip, Part][] = [
  ["railDelayMs", "NJW1329"],
  ["volts", "MCP23017"],
  ["labels", "NJW1320"],
];

export function resolveChips(file: BoardFile, pins: PinBook, problems: Problems): BoardChip[] {
  const chips: BoardChip[] = [];
  file.chips.forEach((given, index) => {
    const place = ["chips", index];
    const { part, id = part.toLowerCase(), labels = {} } = given;
    if (chips.some((chip) => chip.id === id))
      problems.error(place, `two chips are called "${id}"; give each its own "id"`);
    if (/^(bus\d|flash)$/.test(id))
      problems.error([...place, "id"], `scripts use "${id}" for something else; choose another id`);
    if (part === "SSD1306" && chips.some((chip) => chip.part === part))
      problems.error(place, "a board can have one display; remove this one");
    for (const [key, owner] of ONLY_FOR)
      if (key in given && part !== owner)
        problems.error([...place, key], `"${key}" is for the ${owner}; remove it`);
    for (const line of Object.keys(labels))
      if (!LABELLED.includes(line))
        problems.error(
          [...place, "labels", line],
          `"${line}" cannot be labelled; ${didYouMean(line, LABELLED)}`,
        );
    const i2c = resolveAddress(given, file.buses.length, place, problems);
    const rival = i2c && chips.find((chip) => chip.i2c?.bus === i2c.bus && chip.i2c.address === i2c.address);
    if (rival) {
      const fix =
        Object.keys(CATALOG[part].addresses).length > 1 ? "strap it to another address, or move" : "move";
      problems.error(
        "address" in given ? [...place, "address"] : place,
        `address clash: ${id} and ${rival.id} are both at 0x${hex(i2c.address)} on bus ${i2c.bus}; ${fix} one to the other bus`,
      );
    }
    const lines = resolveLines(given, place, pins, problems);
    chips.push({
      id,
      part,
      i2c,
      lines,
      labels,
      railDelayMs: given.railDelayMs ?? DEFAULT_RAIL_DELAY_MS,
      volts: given.volts ?? 3.3,
      display: isDisplay(part) ? { height: 64, upsideDown: false } : undefined,
    });
  });
  chips.forEach(({ lines }, index) => {
    const inversion = lines.cinv?.at;
    if (inversion && chips.find(({ id }) => id === inversion.expander)?.volts !== 5)
      problems.warning(
        ["chips", index, "lines", "cinv"],
        "pin 10 needs 4.5 V and 400 uA; drive it through a push-pull 5 V buffer, or from a 5 V expander",
      );
  });
  return chips;
}

function resolveAddress(
  given: FileChip,
  busCount: number,
  place: Place,
  problems: Problems,
): BoardChip["i2c"] {
  const { part, bus = 0, address = usualAddress(part) } = given;
  const known = Object.keys(CATALOG[part].addresses).map(Number);
  if (!known.length || address === undefined) {
    if ("bus" in given || "address" in given)
      problems.error(place, `the ${part} is not on a bus; remove "bus" and "address"`);
    return undefined;
  }
  if (bus >= busCount) problems.error([...place, "bus"], `there is no bus ${bus}; add it to "buses"`);
  if (known.includes(address)) return { bus, address };
  const message = known.includes(address >> 1)
    ? `0x${hex(address)} is the datasheet's 8-bit address; write the 7-bit one, "0x${hex(address >> 1)}"`
    : `the ${part} cannot be at 0x${hex(address)}; use ${known.map((each) => `"0x${hex(each)}"`).join(" or ")}`;
  return problems.error([...place, "address"], message);
}

function resolveLines(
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
  if (!follows || selectorOf(part, follows)?.detector !== name)
    return problems.error(
      follows ? [...place, "follows"] : place,
      `"follows" must say which selector feeds this detector; use one of ${outputs.join(", ")}`,
    );
  if (!settleMs)
    return problems.error(
      place,
      '"settleMs" is missing; start with 25, and measure it with the console\'s detect command',
    );
  if (!blindWhenMuted && part === "NJW1329")
    problems.error(
      [...place, "blindWhenMuted"],
      "a muted NJW1329 selector is on no input at all; remove this",
    );
  return { follows, settleMs, blindWhenMuted };
}

export function resolveBuses(file: BoardFile, pins: PinBook, problems: Problems): BusPlan[] {
  return file.buses.map((given, bus) => {
    const place = ["buses", bus];
    const parts = file.chips.filter((chip) => (chip.bus ?? 0) === bus).map(({ part }) => part);
    const fastest = Math.min(FASTEST_HZ, ...parts.map((part) => CATALOG[part].fastestHz ?? Infinity));
    const { hz = fastest } = given;
    const slowest = parts.find((part) => CATALOG[part].fastestHz === fastest) ?? "firmware";
    if (hz > fastest)
      problems.error(
        [...place, "hz"],
        `the clock is too fast for the ${slowest} on this bus; use ${fastest} or less`,
      );
    if (hz < SLOW_HZ)
      problems.warning(
        [...place, "hz"],
        `transfers this slow can hold up a port at 115200 baud; use ${SLOW_HZ} or more if the chips allow`,
      );
    return {
      data: pins.takeGpio(given.data, "output", [...place, "data"]),
      clock: pins.takeGpio(given.clock, "output", [...place, "clock"]),
      hz,
    };
  });
}
