import { freeze } from "../../drivers/freeze.js";
import type { OutputPlan } from "../plan.js";
import type { Change } from "../routing/change.js";
import { hasStandby } from "../routing/change-planner.js";
import { AUTO_MODES, PRESET_COUNT } from "../settings/setting-specs.js";
import { AWAKE } from "../state.js";
import { hex, range } from "../text.js";
import type { Unit } from "../unit.js";
import { listPage, type Choice, type Operation, type Page } from "./page.js";
import { learnPage } from "./remote/learn-page.js";
import { inputName } from "./screen.js";

interface Item {
  readonly name: string;
  offered?(unit: Unit): boolean;
  value?(unit: Unit): string;
  choose(unit: Unit): Choice;
}

/** In the list of an output's audio sources. */
const FOLLOW = -1;

function change({ switcher }: Unit, wanted: Change): Operation {
  return () => switcher.apply(wanted, "panel");
}

function target({ plan, selectedOutput }: Unit): OutputPlan {
  return plan.outputs[selectedOutput - 1];
}

function onOrOff(on: boolean | number): string {
  return on ? "on" : "off";
}

function valueOf({ plan, switcher }: Unit, control = 0, index = switcher.state.controls[control]): string {
  const { kind, values } = plan.controls[control];
  return kind.endsWith("gain") ? `${values[index]} dB` : values[index];
}

function controlPage(unit: Unit, control = 0): Page {
  const { kind, values } = unit.plan.controls[control];
  return listPage(
    kind,
    range(0, values.length),
    (value) => valueOf(unit, control, value),
    (value) => change(unit, { controls: [{ control, value }] }),
    unit.switcher.state.controls[control],
  );
}

function overlayControls({ plan }: Unit): number[] {
  return Object.values(plan.chips.find(({ part }) => part === "NJM2256")?.controls ?? []) as number[];
}

function presetPage(
  { presets, settings }: Unit,
  title: string,
  list: number[],
  type: "preset" | "save",
): Page {
  const label = (preset: number): string =>
    `${preset} ${presets.has(preset) ? settings.get("preset", preset) : "(empty)"}`;
  return listPage(title, list, label, (value) => ({ type, value }));
}

function audioSource({ switcher: { state }, selectedOutput }: Unit): number {
  return state.breakaways[selectedOutput] ? state.sounds[selectedOutput] : FOLLOW;
}

function audioLabel(unit: Unit, input: number): string {
  return input === FOLLOW ? "follow" : input ? `${input} ${inputName(unit, input)}` : "none";
}

function audioPage(unit: Unit): Page {
  const output = unit.selectedOutput;
  const { inputs = [], canMute } = target(unit).sound ?? {};
  return listPage(
    "Audio",
    [FOLLOW, ...inputs, ...(canMute ? [0] : [])],
    (input) => audioLabel(unit, input),
    (input) =>
      change(unit, input === FOLLOW ? { joins: [output] } : { ties: [{ input, output, level: "audio" }] }),
    audioSource(unit),
  );
}

const ITEMS: readonly Item[] = freeze([
  {
    name: "Output",
    value: (unit) => unit.settings.get("output", unit.selectedOutput),
    choose: ({ plan, settings, selectedOutput }) =>
      listPage(
        "Output",
        range(1, plan.outputs.length),
        (output) => `${output} ${settings.get("output", output)}`,
        (value) => ({ type: "output", value }),
        selectedOutput,
      ),
  },
  {
    name: "Mute",
    offered: (unit) => target(unit).canMute,
    value: (unit) => onOrOff(unit.switcher.state.mutes[unit.selectedOutput]),
    choose: () => ({ type: "mute", value: 0 }),
  },
  {
    name: "Gain",
    offered: (unit) => target(unit).gain !== undefined,
    value: (unit) => valueOf(unit, target(unit).gain),
    choose: (unit) => controlPage(unit, target(unit).gain),
  },
  {
    name: "Audio",
    offered: (unit) => target(unit).sound !== undefined && !target(unit).sound?.inline,
    value: (unit) => audioLabel(unit, audioSource(unit)),
    choose: audioPage,
  },
  {
    name: "Audio mute",
    offered: (unit) => target(unit).sound?.canMute === true && !target(unit).sound?.inline,
    value: (unit) => onOrOff(unit.switcher.state.soundMutes[unit.selectedOutput]),
    choose: () => ({ type: "audio-mute", value: 0 }),
  },
  {
    name: "Audio gain",
    offered: (unit) => target(unit).sound?.gain !== undefined,
    value: (unit) => valueOf(unit, target(unit).sound?.gain),
    choose: (unit) => controlPage(unit, target(unit).sound?.gain),
  },
  {
    name: "Auto",
    offered: (unit) => target(unit).canAuto,
    value: (unit) => unit.settings.get("auto", unit.selectedOutput),
    choose: ({ settings, selectedOutput }) =>
      listPage<string>(
        "Auto",
        AUTO_MODES,
        (mode) => mode,
        (mode) => () => settings.set("auto", selectedOutput, mode, "panel"),
        settings.get("auto", selectedOutput),
      ),
  },
  { name: "Recall preset", choose: (unit) => presetPage(unit, "Recall", unit.presets.list(), "preset") },
  { name: "Save preset", choose: (unit) => presetPage(unit, "Save", range(1, PRESET_COUNT), "save") },
  {
    name: "Overlay",
    offered: (unit) => overlayControls(unit).length > 0,
    choose: (unit) =>
      listPage(
        "Overlay",
        overlayControls(unit),
        (control) => `${unit.plan.controls[control].kind}: ${valueOf(unit, control)}`,
        (control) => controlPage(unit, control),
      ),
  },
  {
    name: "Learn a remote key",
    offered: ({ plan }) => plan.remote !== undefined,
    choose: (unit) => learnPage(unit),
  },
  {
    name: "Network",
    offered: ({ network }) => network !== undefined,
    choose: ({ network }) =>
      listPage(
        "Network",
        [network],
        (each) => each?.brief ?? "",
        () => undefined,
      ),
  },
  {
    name: "Standby",
    offered: ({ plan }) => hasStandby(plan),
    value: ({ switcher }) => onOrOff(switcher.state.standby !== AWAKE),
    choose: () => ({ type: "standby", value: 0 }),
  },
  { name: "Lock", choose: () => ({ type: "lock", value: 0 }) },
  {
    name: "Faults",
    value: ({ hardware }) => String(hardware.chips.filter((chip) => chip.dead).length || "none"),
    choose: ({ hardware }) =>
      listPage(
        "Faults",
        hardware.chips,
        ({ plan, culprit, faultCount }) =>
          `${plan.id.slice(0, 9).padEnd(10)}${plan.i2c ? hex(plan.i2c.address) : "  "} ${culprit ? "DEAD" : "ok"} ${faultCount}`,
        () => undefined,
      ),
  },
] satisfies Item[]);

export function mainPage(unit: Unit): Page {
  return listPage(
    "Menu",
    ITEMS.filter((item) => item.offered?.(unit) ?? true),
    (item) => (item.value ? `${item.name}: ${item.value(unit)}` : item.name),
    (item) => item.choose(unit),
  );
}
