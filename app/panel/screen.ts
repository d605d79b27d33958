import { freeze } from "../../drivers/freeze.js";
import type { Refusal } from "../refusal.js";
import { AWAKE } from "../state.js";
import { toAscii } from "../text.js";
import type { Unit } from "../unit.js";
import { COLUMNS, ROWS, type TextRow } from "./display.js";
import type { Page } from "./menu.js";

/** What the panel has to show beside the switcher's state. */
export interface View {
  readonly page: Page | undefined;
  readonly cursor: number;
  readonly message: string;
}

const LIST_ROWS = ROWS - 2;
const OUTPUT_WIDTH = 8;
const INPUT_WIDTH = 9;
const MARKS = freeze({ present: "*", absent: "-", unknown: " " });
const BRIEFS: Readonly<Partial<Record<Refusal["refused"], string>>> = freeze({
  "no-path": "Not for this output",
  "no-link": "No free link",
  "no-mute": "Cannot mute this one",
  "no-standby": "No standby here",
  "no-detector": "No detector for this",
  "no-signal": "No signal found",
  "empty-preset": "Preset is empty",
  "newer-settings": "Not saved: newer data",
  flash: "Not saved: flash",
  chip: "Chip does not answer",
});

export function brief(refusal: Refusal): string {
  return BRIEFS[refusal.refused] ?? "Not possible";
}

function fit(text: string, width: number): string {
  return toAscii(text).slice(0, width).padEnd(width);
}

/** The entry in a row of a list that scrolls to keep `cursor` in sight. */
function entryAt(row: number, cursor: number): number {
  return cursor - (cursor % LIST_ROWS) + row - 1;
}

function outputRow(unit: Unit, output: number): string {
  const { settings, switcher, signals } = unit;
  const input = switcher.state.routes[output];
  const showing = switcher.showing(output);
  const source = signals.isSearching(output) ? "searching" : input ? settings.get("input", input) : "-";
  const mark = showing === undefined ? "!" : input && !showing ? "M" : MARKS[signals.presence(input)];
  const auto = settings.get("auto", output) === "off" ? " " : "A";
  return `${fit(settings.get("output", output), OUTPUT_WIDTH)} ${fit(source, INPUT_WIDTH)} ${auto}${mark}`;
}

function titleRow(unit: Unit): string {
  const flag = unit.switcher.state.standby !== AWAKE ? " STANDBY" : "";
  const flags = flag + (unit.settings.get("lock") === "off" ? "" : " LOCK");
  return fit(unit.plan.name, COLUMNS - flags.length) + flags;
}

/** A fault, or else the selected output's input by its whole name. */
function footer(unit: Unit): string {
  const dead = unit.hardware.chips.find((chip) => chip.dead);
  if (dead) return `FAULT ${dead.plan.id}`;
  const input = unit.switcher.state.routes[unit.selectedOutput];
  if (unit.switcher.state.mutes[unit.selectedOutput]) return "Muted";
  return input ? `${input} ${unit.settings.get("input", input)}` : "";
}

export function composeRow(unit: Unit, { page, cursor, message }: View, row: number): TextRow {
  if (row === ROWS - 1) return { text: fit(message || footer(unit), COLUMNS) };
  if (!row) return { text: page ? page.title.toUpperCase() : titleRow(unit) };
  if (page) {
    const entry = entryAt(row, cursor);
    const text = entry < page.count ? page.label(entry) : entry === page.count ? "Back" : "";
    return { text: fit(text, COLUMNS), inverse: entry === cursor };
  }
  const output = entryAt(row, unit.selectedOutput - 1) + 1;
  return {
    text: output <= unit.plan.outputs.length ? outputRow(unit, output) : "",
    inverse: output === unit.selectedOutput,
  };
}
