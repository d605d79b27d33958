import { freeze } from "../../drivers/freeze.js";
import type { Refusal } from "../refusal.js";
import { AWAKE } from "../state.js";
import { toAscii } from "../text.js";
import type { Unit } from "../unit.js";
import { COLUMNS, type TextRow } from "./display.js";
import type { Page } from "./page.js";

/** What the panel has to show beside the switcher's state. */
export interface View {
  readonly page: Page | undefined;
  readonly cursor: number;
  readonly message: string;
}

/** The title and the footer. */
const FIXED_ROWS = 2;
const OUTPUT_WIDTH = 8;
const INPUT_WIDTH = 9;
const MARKS = freeze({ present: "*", absent: "-", unknown: " " });
const BRIEFS: Readonly<Partial<Record<Refusal["refused"], string>>> = freeze({
  "no-path": "Not for this output",
  "no-link": "No free link",
  "no-mute": "Cannot mute this one",
  "no-audio": "No audio on this one",
  "no-audio-mute": "Cannot mute its audio",
  "no-audio-path": "Not for this output",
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
function entryAt(row: number, rows: number, cursor: number): number {
  return cursor - (cursor % (rows - FIXED_ROWS)) + row - 1;
}

export function inputName({ settings }: Unit, input: number): string {
  return input ? settings.get("input", input) : "-";
}

function outputRow(unit: Unit, output: number): string {
  const { settings, switcher, signals } = unit;
  const { routes, soundMutes, breakaways } = switcher.state;
  const input = routes[output];
  const showing = switcher.showing(output);
  const source = signals.isSearching(output) ? "searching" : inputName(unit, input);
  const mark = showing === undefined ? "!" : input && !showing ? "M" : MARKS[signals.presence(input)];
  const auto = settings.get("auto", output) === "off" ? " " : "A";
  const sound = soundMutes[output] ? "m" : breakaways[output] ? "b" : "";
  const name = fit(settings.get("output", output), OUTPUT_WIDTH);
  return `${name} ${fit(source, INPUT_WIDTH - sound.length)} ${sound}${auto}${mark}`;
}

/** The network's address or fault takes the place of the board's name, but is never cut short. */
function titleRow({ plan, settings, switcher, network }: Unit): string {
  const flags =
    (switcher.state.standby !== AWAKE ? " STANDBY" : "") + (settings.get("lock") === "off" ? "" : " LOCK");
  const width = COLUMNS - flags.length;
  return fit(network && network.brief.length <= width ? network.brief : plan.name, width) + flags;
}

/** A fault, or else what is unusual about the selected output, or else its input by its whole name. */
function footer(unit: Unit): string {
  if (unit.remoteKeys?.learning) return "Press a remote key";
  const dead = unit.hardware.chips.find((chip) => chip.dead);
  if (dead) return `FAULT ${dead.plan.id}`;
  const output = unit.selectedOutput;
  const { routes, mutes, sounds, soundMutes, breakaways } = unit.switcher.state;
  if (mutes[output]) return "Muted";
  if (soundMutes[output]) return "Audio muted";
  if (breakaways[output]) return `Audio: ${inputName(unit, sounds[output])}`;
  return routes[output] ? `${routes[output]} ${inputName(unit, routes[output])}` : "";
}

export function composeRow(unit: Unit, { page, cursor, message }: View, row: number, rows: number): TextRow {
  if (row === rows - 1) return { text: fit(message || footer(unit), COLUMNS) };
  if (!row) return { text: page ? page.title.toUpperCase() : titleRow(unit) };
  if (page) {
    const entry = entryAt(row, rows, cursor);
    const text = entry < page.count ? page.label(entry) : entry === page.count ? "Back" : "";
    return { text: fit(text, COLUMNS), inverse: entry === cursor };
  }
  const output = entryAt(row, rows, unit.selectedOutput - 1) + 1;
  return {
    text: output <= unit.plan.outputs.length ? outputRow(unit, output) : "",
    inverse: output === unit.selectedOutput,
  };
}
