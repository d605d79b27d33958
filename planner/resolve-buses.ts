import type { BusPlan, Part } from "../app/plan.js";
import { CATALOG } from "./catalog.js";
import type { Place, Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";
import type { BoardFile } from "./schema.js";

const FASTEST_HZ = 400_000;
/** The ESP32 holds data for a quarter of a period, and the NJW1320 asks for 5 us. */
const NJW1320_HZ = 50_000;
/**
 * The IDF puts half a period, counted at 80 MHz, in START and STOP fields of ten bits. Between these clocks it
 * overflows, and what is left is under the 4.7 us that the chips need.
 */
const OVERFLOW_HZ = { from: 28_572, to: 39_100 };

function resolveClock(
  given: number | undefined,
  parts: readonly Part[],
  place: Place,
  problems: Problems,
): number {
  const fastest = Math.min(FASTEST_HZ, ...parts.map((part) => CATALOG[part].fastestHz ?? Infinity));
  const best = parts.includes("NJW1320") ? NJW1320_HZ : fastest;
  const hz = given ?? best;
  const slowest = parts.find((part) => CATALOG[part].fastestHz === fastest) ?? "firmware";
  if (hz > fastest)
    problems.error(place, `the clock is too fast for the ${slowest} on this bus; use ${best} or less`);
  else if (hz > best)
    problems.warning(
      place,
      `the NJW1320 asks for 5 us of data hold time, which this clock does not give; use ${best}`,
    );
  else if (hz >= OVERFLOW_HZ.from && hz <= OVERFLOW_HZ.to)
    problems.error(
      place,
      `ESP-IDF gets START and STOP wrong from ${OVERFLOW_HZ.from} to ${OVERFLOW_HZ.to} Hz; use 40000 or more`,
    );
  return hz;
}

export function resolveBuses(file: BoardFile, pins: PinBook, problems: Problems): BusPlan[] {
  return (file.buses ?? []).map((given, bus) => {
    const place = ["buses", bus];
    const parts = file.chips.filter((chip) => (chip.bus ?? 0) === bus).map(({ part }) => part);
    return {
      data: pins.takeGpio(given.data, "output", [...place, "data"]),
      clock: pins.takeGpio(given.clock, "output", [...place, "clock"]),
      hz: resolveClock(given.hz, parts, [...place, "hz"], problems),
    };
  });
}
