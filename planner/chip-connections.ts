import type { Board, BoardChip, BoardLine, Pin } from "./board.js";
import { CATALOG } from "./catalog.js";
import { isOnPcf8574, levelOf, pull, voltsOf, type Connection } from "./connection.js";
import { PINOUTS } from "./pinouts.js";

/** Why a driven line must rest inactive until the firmware takes it. */
const REST_REASONS: Readonly<Record<string, string | undefined>> = {
  mute: "the outputs stay muted",
  ps: "the chip stays asleep",
  vplus: "V+ stays off",
  vminus: "V- stays off (without V+ it can destroy the chip)",
  gate: "the overlay stays off",
  enable: "nothing passes",
};

type Details = Omit<Connection, "at" | "to">;

function driven(
  board: Board,
  { part, selector }: BoardChip,
  name: string,
  { activeLow }: BoardLine,
  at: Pin,
): Details {
  const volts = voltsOf(board, at);
  const rests = levelOf(activeLow);
  const closesInput = selector?.coding === "one-of-n" && name !== "enable";
  const restsSoThat = closesInput ? "no two sources are joined" : REST_REASONS[name];
  const notes = [
    `${pull(board, at, rests)}, so that ${restsSoThat ?? "the line is steady"} while the ESP32 boots`,
  ];
  if (!restsSoThat && isOnPcf8574(board, at))
    notes[0] = `${pull(board, at, "high")}: a PCF8574 only pulls down`;
  if (activeLow && (name === "vplus" || name === "vminus"))
    notes.push("supply the inverter from where the pull-up goes, or the rail is on while that is off");
  if (part === "NJM2256" && name !== "gate" && volts < 5)
    notes.push(`level shifter to 5 V${name === "cinv" ? ", push-pull: the pin needs 4.5 V and 400 uA" : ""}`);
  if (name === "ps" && volts === 5) notes.push("divider to 3.3 V: PS must not exceed the chip's V+");
  if (selector?.breakMs) notes.push("a transistor to drive the coil, and a diode across the coil");
  else if (selector && volts < 5)
    notes.push("a multiplexer on 5 V must take 3.3 V as high, as the 74HCT types do");
  return { notes, rests, restsSoThat };
}

function sensed(board: Board, { part }: BoardChip, name: string, line: BoardLine, at: Pin): Details {
  if (name === "int") return { notes: ["10k pull-up to 3.3 V: it is open drain"], rests: "high" };
  const notes = [];
  if (part === "NJW1328" && voltsOf(board, at) < 5)
    notes.push(
      name === "mute"
        ? "level shifter or divider if 5 V logic drives MUTE"
        : "level shifter or divider: the application circuit pulls it up to 5 V",
    );
  else if (name === "ps" || name === "mute")
    notes.push("10k to its resting level, if nothing always drives it");
  // A chip wakes muted, so its detectors tell of no signal.
  const isHigh = line.detector !== undefined || line.level === 1;
  return { notes, rests: levelOf(isHigh !== line.activeLow), wanders: true };
}

export function lineConnections(board: Board): Connection[] {
  return board.chips.flatMap((chip) =>
    Object.entries(chip.lines).flatMap(([name, line]) => {
      if (!line?.at) return [];
      const drives = line.use === "drive";
      const details = (drives ? driven : sensed)(board, chip, name, line, line.at);
      const inversion = chip.selector && drives ? "active low" : "through an inverter";
      return {
        ...details,
        at: line.at,
        to: `${chip.id} ${CATALOG[chip.part].lines[name].goesTo}, ${drives ? "driven" : "sensed"}`,
        notes: [...(line.activeLow ? [inversion] : []), ...details.notes],
      };
    }),
  );
}

export function busConnections({ buses, chips }: Board): Connection[] {
  return buses.flatMap(({ data, clock, hz }, bus) => {
    const members = chips.filter(({ i2c }) => i2c?.bus === bus);
    const needing = members
      .filter(({ part, volts }) => PINOUTS[part].busLevel === "needs 5 V" || volts === 5)
      .map(({ id }) => id);
    const marginal = members.filter(({ part }) => PINOUTS[part].busLevel === "marginal").map(({ id }) => id);
    const notes = ["4.7k pull-up to 3.3 V"];
    if (needing.length)
      notes.push(`I2C level shifter to 5 V for ${needing.join(", ")}, with 4.7k pull-ups on that side`);
    if (marginal.length)
      notes.push(`level shifter advised for ${marginal.join(", ")}: logic high is 3.0 V, and 5 V at most`);
    return (["SCL", "SDA"] as const).map((signal, index): Connection => {
      const ends = members.map(({ id, part }) => {
        const pin = PINOUTS[part].busPins?.[index];
        return `${id} ${signal}${pin ? ` (pin ${pin})` : ""}`;
      });
      return {
        at: { pin: index ? data : clock },
        to: `bus ${bus} at ${hz / 1000} kHz: ${ends.join(", ") || "nothing"}`,
        notes,
        rests: "high",
      };
    });
  });
}
