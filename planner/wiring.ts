import { hex } from "../app/text.js";
import { pinName, type Board, type BoardChip } from "./board.js";
import { CATALOG, isExpander } from "./catalog.js";
import type { Connection } from "./connection.js";
import { connectionsOf } from "./connections.js";
import { DIP_WITH_WIFI, ETHERNET_PINS, RESTLESS, STRAPPING } from "./esp32-pins.js";
import { PINOUTS } from "./pinouts.js";
import { audioRows, auxiliaryRows, videoRows, type Row } from "./wiring-signals.js";

/** The straps that a board file may leave out, and their levels then. */
const USUAL_STRAPS: Readonly<Record<string, 0 | 1 | undefined>> = { mute: 1, ps: 0 };

function gpioNotes({ network }: Board, { at, restsSoThat }: Connection): string[] {
  if (at.expander) return [];
  const strapping = STRAPPING[at.pin];
  const notes = [];
  if (strapping) notes.push(`it must be ${strapping.needs} at reset, or ${strapping.otherwise}`);
  if (restsSoThat && RESTLESS.includes(at.pin))
    notes.push("this GPIO is high or pulses at boot, which a resistor does not stop; prefer another");
  if (network === "wifi" && DIP_WITH_WIFI.includes(at.pin))
    notes.push(
      "it dips for 80 ns when Wi-Fi wakes (erratum GPIO-3.11); the firmware goes by its level afterwards",
    );
  return notes;
}

function pinRows(board: Board, connections: readonly Connection[]): string[] {
  const width = Math.max(...connections.map(({ at }) => pinName(at).length)) + 2;
  return connections.flatMap((connection) => {
    const name = pinName(connection.at, board.chips);
    const expander = board.chips.find(({ id }) => id === connection.at.expander);
    const number = expander
      ? ` (the expander's pin ${PINOUTS[expander.part].numbers?.[name.split(".")[1]]})`
      : "";
    const notes = [...connection.notes, ...gpioNotes(board, connection)];
    return [
      name.padEnd(width) + connection.to + number,
      ...notes.map((note) => `${" ".repeat(width)}  - ${note}`),
    ];
  });
}

function supplyRow({ id, part, volts }: BoardChip): Row {
  const notes = PINOUTS[part].supplies.map((supply) => supply.replace(/^VDD:/, `VDD ${volts} V:`));
  return { text: `${id} (${part})`, notes };
}

function strapRows({ id, part, i2c, lines }: BoardChip): Row[] {
  const { addresses, lines: known } = CATALOG[part];
  const rows = i2c ? [`address 0x${hex(i2c.address)} on bus ${i2c.bus}: ${addresses[i2c.address]}`] : [];
  for (const [name, { goesTo }] of Object.entries(known)) {
    const line = lines[name];
    const level = line ? (line.use === "strap" ? line.level : undefined) : USUAL_STRAPS[name];
    if (level !== undefined)
      rows.push(`${goesTo} ${level ? `high: to ${PINOUTS[part].high}` : "low: to ground"}`);
  }
  return rows.map((row) => ({ text: `${id}: ${row}` }));
}

function unusedRows({ id, part }: BoardChip, { chips }: Board, connections: readonly Connection[]): Row[] {
  if (!isExpander(part)) return [];
  const unused = Object.keys(PINOUTS[part].numbers ?? {}).filter(
    (line) => !connections.some(({ at }) => pinName(at, chips) === `${id}.${line}`),
  );
  const who = part === "PCF8574" ? "the chip pulls" : "the firmware pulls";
  return unused.length ? [{ text: `${id}: leave ${unused.join(", ")} open; ${who} unused lines up` }] : [];
}

function moduleRows({ network, buttons }: Board): Row[] {
  const rows = ["Its pins take 3.3 V at most. Join all grounds, and put 100 nF at every chip's supply pins."];
  if (network === "ethernet")
    rows.push(
      `A WT32-ETH01 takes 3.3 V or 5 V, never both. Its Ethernet has GPIO ${Object.keys(ETHERNET_PINS).join(", ")}.`,
    );
  const resets = buttons.filter((button) => button.resets).map(({ id }) => id);
  if (resets.length)
    rows.push(
      `Button ${resets.join(" or ")}, held at power-on, makes a factory reset. If it latches, give the panel another "reset", or "none".`,
    );
  return rows.map((text) => ({ text }));
}

function printed(rows: readonly Row[]): string[] {
  return rows.flatMap(({ text, notes = [] }) => [text, ...notes.map((note) => `  - ${note}`)]);
}

/** What to connect, for someone with a soldering iron. */
export function wiringList(board: Board): string {
  const connections = connectionsOf(board);
  const sections = {
    ESP32: printed(moduleRows(board)),
    Supplies: printed(board.chips.map(supplyRow)),
    Pins: pinRows(board, connections),
    Straps: printed(
      board.chips.flatMap((chip) => [...strapRows(chip), ...unusedRows(chip, board, connections)]),
    ),
    Video: printed(videoRows(board)),
    Audio: printed(audioRows(board)),
    "AUX and PORT lines": printed(auxiliaryRows(board)),
  };
  const body = Object.entries(sections).flatMap(([title, rows]) =>
    rows.length ? `${title}\n${rows.map((row) => `  ${row}`).join("\n")}` : [],
  );
  return [`Wiring of ${board.name}`, ...body].join("\n\n");
}
