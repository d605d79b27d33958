import type { Part } from "../app/plan.js";
import { hex } from "../app/text.js";
import type { BoardChip } from "./board.js";
import { CATALOG, isDisplay, usualAddress } from "./catalog.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import { resolveLines } from "./resolve-lines.js";
import type { PinBook } from "./resolve-pins.js";
import { resolveSelector } from "./resolve-selector.js";
import { idOf, type BoardFile, type FileChip } from "./schema.js";

const DEFAULT_RAIL_DELAY_MS = 20;
const LABELLED = [0, 1, 2, 3].flatMap((n) => [`aux${n}`, `port${n}`]);
const ONLY_FOR: readonly [keyof FileChip, ...Part[]][] = [
  ["railDelayMs", "NJW1329"],
  ["volts", "MCP23017", "PCF8574"],
  ["labels", "NJW1320"],
  ["inputs", "SELECTOR"],
  ["signals", "SELECTOR"],
  ["relay", "SELECTOR"],
  ["breakMs", "SELECTOR"],
  ["height", "SSD1306", "SH1106"],
  ["upsideDown", "SSD1306", "SH1106"],
];

export function resolveChips(file: BoardFile, pins: PinBook, problems: Problems): BoardChip[] {
  const chips: BoardChip[] = [];
  file.chips.forEach((given, index) => {
    const place = ["chips", index];
    const {
      part,
      labels = {},
      railDelayMs = DEFAULT_RAIL_DELAY_MS,
      volts = 3.3,
      height = 64,
      upsideDown = false,
    } = given;
    checkKeys(given, place, problems);
    const lines = resolveLines(given, place, pins, problems);
    const chip: BoardChip = {
      id: idOf(given),
      part,
      i2c: resolveAddress(given, file.buses?.length ?? 0, place, problems),
      lines,
      labels,
      railDelayMs,
      volts,
      selector: part === "SELECTOR" ? resolveSelector(given, Object.keys(lines), place, problems) : undefined,
      display: isDisplay(part) ? { height, upsideDown } : undefined,
    };
    checkRivals(chip, chips, "address" in given ? [...place, "address"] : place, problems);
    chips.push(chip);
  });
  return chips;
}

function checkKeys(given: FileChip, place: Place, problems: Problems): void {
  if (/^(bus\d|flash)$/.test(idOf(given)))
    problems.error([...place, "id"], `scripts use "${idOf(given)}" for something else; choose another id`);
  for (const [key, ...owners] of ONLY_FOR)
    if (key in given && !owners.includes(given.part))
      problems.error([...place, key], `"${key}" is for the ${owners.join(" or ")}; remove it`);
  for (const line of Object.keys(given.labels ?? {}))
    if (!LABELLED.includes(line))
      problems.error(
        [...place, "labels", line],
        `"${line}" cannot be labelled; ${didYouMean(line, LABELLED)}`,
      );
}

function checkRivals(
  { id, part, i2c, display }: BoardChip,
  earlier: readonly BoardChip[],
  addressPlace: Place,
  problems: Problems,
): void {
  const place = ["chips", earlier.length];
  if (earlier.some((chip) => chip.id === id))
    problems.error(place, `two chips are called "${id}"; give each its own "id"`);
  if (display && earlier.some((chip) => chip.display))
    problems.error(place, "a board can have one display; remove this one");
  const rival = i2c && earlier.find((chip) => chip.i2c?.bus === i2c.bus && chip.i2c.address === i2c.address);
  if (!rival) return;
  const fix =
    Object.keys(CATALOG[part].addresses).length > 1 ? "strap it to another address, or move" : "move";
  problems.error(
    addressPlace,
    `address clash: ${id} and ${rival.id} are both at 0x${hex(i2c.address)} on bus ${i2c.bus}; ${fix} one to the other bus`,
  );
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
