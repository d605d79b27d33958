import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { hasOwnSound } from "../../settings/scene.js";
import { AWAKE } from "../../state.js";
import type { Unit } from "../../unit.js";
import { columns } from "../columns.js";
import type { Command, Row } from "../command.js";
import { decibelsOf, outputGain, soundGain } from "../gains.js";
import { row } from "../rows.js";
import { detectorRow } from "./signal.js";

/** The last cell of an output's row on a board with audio, and its fields. */
function soundOf(unit: Unit, output: number): { cell: string; fields?: object } {
  const { sound } = unit.plan.outputs[output - 1];
  if (!sound) return { cell: "" };
  const { sounds, soundMutes, breakaways } = unit.switcher.state;
  const input = sounds[output];
  const inputName = input ? unit.settings.get("input", input) : null;
  const muted = soundMutes[output] === 1;
  const follows = !breakaways[output];
  const gain = decibelsOf(unit, soundGain(unit.plan, output));
  const hearing = unit.switcher.hearing(output);
  const notes = [
    !follows && "broken away",
    muted && "muted",
    gain && `${gain} dB`,
    hearing === undefined && "fault",
  ];
  return {
    cell: sound.inline ? "" : [input ? `${input} ${inputName}` : "-", ...notes.filter(Boolean)].join(", "),
    fields: { audio: { input, inputName, muted, follows, gain, hearing: hearing || null } },
  };
}

function outputRow(unit: Unit, output: number, layout: (cells: string[]) => string): Row {
  const { plan, settings, switcher, signals } = unit;
  const { routes, mutes, standby } = switcher.state;
  const { kind } = plan.outputs[output - 1];
  const input = routes[output];
  const muted = mutes[output] === 1;
  const showing = switcher.showing(output);
  const gain = decibelsOf(unit, outputGain(plan, output));
  const sound = soundOf(unit, output);
  const auto = settings.get("auto", output);
  const signal = signals.presence(input);
  const name = settings.get("output", output);
  const inputName = input ? settings.get("input", input) : null;

  let state = signals.isSearching(output) ? "searching" : "on";
  if (showing === undefined) state = "fault";
  else if (!showing) state = muted ? "muted" : !input ? "untied" : standby !== AWAKE ? "standby" : "blanked";
  const text = layout([
    `${output} ${name}`,
    input ? `${input} ${inputName}` : "-",
    state,
    signal,
    `${gain} dB`,
    auto,
    sound.cell,
  ]);
  return {
    type: "output",
    text,
    output,
    name,
    kind,
    input,
    inputName,
    muted,
    state,
    showing: showing || null,
    signal,
    gain,
    auto,
    ...sound.fields,
  };
}

function widest(unit: Unit, kind: "input" | "output", count: number): number {
  let width = kind.length;
  for (let index = 1; index <= count; index++)
    width = Math.max(width, columns(`${index} ${unit.settings.get(kind, index)}`));
  return width;
}

export const STATUS_COMMAND: Command = freeze({
  name: "status",
  usage: ["status"],
  summary: "show the routing, and the MUTE, PS and LOS lines",
  examples: ["status"],
  *run(words, unit) {
    const { plan, hardware, selectedOutput } = unit;
    words.end();
    const widths = [
      widest(unit, "output", plan.outputs.length),
      widest(unit, "input", plan.inputs.length),
      9,
      7,
      4,
      8,
      0,
    ];
    const layout = (cells: string[]): string =>
      cells
        .map((cell, column) => cell + " ".repeat(Math.max(0, widths[column] - columns(cell))))
        .join("  ")
        .trimEnd();
    yield {
      text: layout([
        "output",
        "input",
        "state",
        "signal",
        "gain",
        "auto",
        plan.outputs.some(hasOwnSound) ? "audio" : "",
      ]),
    };
    for (let output = 1; output <= plan.outputs.length; output++) yield outputRow(unit, output, layout);
    yield row(unit, Topic.Standby);
    yield row(unit, Topic.Lock);
    yield { type: "panel", text: `panel: output ${selectedOutput} is selected`, output: selectedOutput };
    for (const chip of hardware.chips) {
      if (chip.controlLine) yield row(unit, Topic.Line, chip.index);
      const { supply } = chip.plan.controls;
      if (supply !== undefined && !unit.switcher.state.controls[supply])
        yield row(unit, Topic.Control, supply);
    }
    for (const detector of unit.signals.detectors) yield detectorRow(detector);
    for (const chip of hardware.chips) if (chip.dead) yield row(unit, Topic.Fault, chip.index);
    yield* unit.extension?.status() ?? [];
  },
} satisfies Command);
