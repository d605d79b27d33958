import { hex } from "../app/text.js";
import { pinName, type Board, type BoardChip, type BoardLine, type ChipPin, type Pin } from "./board.js";
import { CATALOG } from "./catalog.js";
import { isInputOnly } from "./esp32-pins.js";

interface Connection {
  readonly at: Pin;
  readonly to: string;
  readonly notes: readonly string[];
}

/** It puts out a clock for a moment while the ESP32 boots. */
const NOISY_AT_BOOT = 14;

/** Why a driven line must rest inactive until the firmware takes it. */
const REST_REASONS: Readonly<Record<string, string | undefined>> = {
  mute: "the outputs stay muted",
  ps: "the chip stays asleep",
  vplus: "V+ stays off",
  vminus: "V- stays off (without V+ it can destroy the chip)",
  gate: "the overlay stays off",
};

function voltsOf(board: Board, { expander }: Pin): number {
  return board.chips.find(({ id }) => id === expander)?.volts ?? 3.3;
}

function lineNotes(
  board: Board,
  { part }: BoardChip,
  name: string,
  { use, activeLow }: BoardLine,
  at: Pin,
): string[] {
  const volts = voltsOf(board, at);
  const notes = activeLow ? ["through an inverter"] : [];
  if (use === "drive") {
    notes.push(
      `10k pull-${activeLow ? "up" : "down"}, so that ${REST_REASONS[name] ?? "the line is steady"} while the ESP32 boots`,
    );
    if (!at.expander && at.pin === NOISY_AT_BOOT)
      notes.push("this GPIO pulses at boot, which a resistor does not stop; prefer another");
    if (part === "NJM2256" && name !== "gate" && volts < 5)
      notes.push(
        `level shifter to 5 V${name === "cinv" ? ", push-pull: the pin needs 4.5 V and 400 uA" : ""}`,
      );
    if (name === "ps" && volts === 5) notes.push("divider to 3.3 V: PS must not exceed the chip's V+");
  } else if (name === "int") notes.push("10k pull-up to 3.3 V: it is open drain");
  else if (part === "NJW1328" && volts < 5)
    notes.push(
      name === "mute"
        ? "level shifter or divider if 5 V logic drives MUTE"
        : "level shifter or divider: the application circuit pulls it up to 5 V",
    );
  else if (name === "ps" || name === "mute")
    notes.push("10k to its resting level, if nothing always drives it");
  return notes;
}

function busConnections({ buses, chips }: Board): Connection[] {
  return buses.flatMap(({ data, clock, hz }, bus) => {
    const members = chips.filter(({ i2c }) => i2c?.bus === bus);
    const needing = members
      .filter(({ part, volts }) => CATALOG[part].busLevel === "needs 5 V" || volts === 5)
      .map(({ id }) => id);
    const marginal = members.filter(({ part }) => CATALOG[part].busLevel === "marginal").map(({ id }) => id);
    const notes = ["4.7k pull-up to 3.3 V"];
    if (needing.length)
      notes.push(`I2C level shifter to 5 V for ${needing.join(", ")}, with 4.7k pull-ups on that side`);
    if (marginal.length) notes.push(`level shifter advised for ${marginal.join(", ")}: logic high is 3.0 V`);
    return (["SCL", "SDA"] as const).map((signal, index) => {
      const ends = members.map(({ id, part }) => {
        const pin = CATALOG[part].busPins?.[index];
        return `${id} ${signal}${pin ? ` (pin ${pin})` : ""}`;
      });
      return {
        at: { pin: index ? data : clock },
        to: `bus ${bus} at ${hz / 1000} kHz: ${ends.join(", ") || "nothing"}`,
        notes,
      };
    });
  });
}

function otherConnections({ ports, buttons, knob }: Board): Connection[] {
  const switchAt = (at: Pin, name: string): Connection => ({
    at,
    to: `${name}, which closes to ground`,
    notes: isInputOnly(at) ? ["10k pull-up to 3.3 V"] : [],
  });
  return [
    ...ports.flatMap(({ name, uart, receive, transmit }) => {
      const notes =
        receive === 3 && transmit === 1
          ? ["already wired to the module's USB bridge"]
          : ["3.3 V logic: RS-232 needs a transceiver"];
      return [
        { at: { pin: transmit }, to: `port ${name} (UART ${uart}), transmit`, notes },
        { at: { pin: receive }, to: `port ${name} (UART ${uart}), receive`, notes },
      ];
    }),
    ...(knob
      ? [knob.a, knob.b].map((pin, index) => ({
          at: { pin },
          to: `knob ${"AB"[index]}`,
          notes: ["10k pull-up to 3.3 V"],
        }))
      : []),
    ...(knob?.push ? [switchAt(knob.push, "the knob's switch")] : []),
    ...buttons.flatMap(({ id, at, led }) => [
      switchAt(at, `button ${id}`),
      ...(led
        ? [
            {
              at: led,
              to: `LED of ${id}, through 1k to ${led.activeLow ? "the supply" : "ground"}`,
              notes: [],
            },
          ]
        : []),
    ]),
  ];
}

function straps({ id, part, i2c, lines }: BoardChip): string[] {
  const { addresses, lines: known } = CATALOG[part];
  const rows = i2c
    ? [`${id}: address 0x${hex(i2c.address)} on bus ${i2c.bus}: ${addresses[i2c.address]}`]
    : [];
  for (const [name, { goesTo }] of Object.entries(known)) {
    const line = lines[name];
    if (line?.use === "strap") rows.push(`${id}: ${goesTo} ${line.level ? "high" : "low"}`);
    else if (!line && (name === "mute" || name === "ps"))
      rows.push(`${id}: ${goesTo} ${name === "mute" ? "high" : "low"}`);
  }
  return rows;
}

function videoRows({ inputs, outputs, wires, black }: Board): string[] {
  const list = (pins: readonly ChipPin[]): string => pins.map(({ chip, pin }) => `${chip}.${pin}`).join(", ");
  return [
    ...inputs.map(({ name, kind, pins }, index) => `input ${index + 1} ${name} (${kind}) -> ${list(pins)}`),
    ...black.map((pin) => `black -> ${list([pin])}`),
    ...wires.map(({ from, to }) => `${list([from])} -> ${list([to])}`),
    ...outputs.map(
      ({ name, kind, pins, overlay }, index) =>
        `${list(pins)} -> ${overlay ? `${overlay} -> ` : ""}output ${index + 1} ${name} (${kind})`,
    ),
  ];
}

/** What to connect, for someone with a soldering iron. */
export function wiringList(board: Board): string {
  const lines = board.chips.flatMap((chip) =>
    Object.entries(chip.lines).flatMap(([name, line]): Connection[] =>
      line?.at
        ? [
            {
              at: line.at,
              to: `${chip.id} ${CATALOG[chip.part].lines[name].goesTo}, ${line.use === "drive" ? "driven" : "sensed"}`,
              notes: lineNotes(board, chip, name, line, line.at),
            },
          ]
        : [],
    ),
  );
  const connections = [...busConnections(board), ...lines, ...otherConnections(board)].sort(
    (a, b) => (a.at.expander ?? "").localeCompare(b.at.expander ?? "") || a.at.pin - b.at.pin,
  );
  const width = Math.max(...connections.map(({ at }) => pinName(at).length)) + 2;
  const pins = connections.flatMap(({ at, to, notes }) => [
    pinName(at).padEnd(width) + to,
    ...notes.map((note) => `${" ".repeat(width)}  - ${note}`),
  ]);
  const sections = { Pins: pins, Straps: board.chips.flatMap(straps), Video: videoRows(board) };
  const body = Object.entries(sections).map(
    ([title, rows]) => `${title}\n${rows.map((row) => `  ${row}`).join("\n")}`,
  );
  return [`Wiring of ${board.name}`, ...body].join("\n\n");
}
