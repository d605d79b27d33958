import { freeze } from "../../drivers/freeze.js";
import { AWAKE } from "../state.js";
import { AUTO_MODES, PRESET_COUNT } from "../settings/setting-specs.js";
import { hex, range } from "../text.js";
import type { Unit } from "../unit.js";
import { change, recall, save, setLock, toggleMute, toggleStandby, type Operation } from "./operations.js";

/** Another page, or an operation that closes the menu. */
export type Choice = Page | Operation | undefined;

/** A list to choose from. The panel adds a way back after its last entry. */
export interface Page {
  readonly title: string;
  readonly count: number;
  /** Where the cursor starts. */
  readonly first?: number;
  label(index: number): string;
  choose(index: number): Choice;
}

interface Item {
  readonly name: string;
  offered?(unit: Unit): boolean;
  value?(unit: Unit): string;
  choose(unit: Unit): Choice;
}

function valueOf(unit: Unit, control: number): string {
  return unit.plan.controls[control].values[unit.switcher.state.controls[control]];
}

function controlPage(unit: Unit, control: number): Page {
  const { kind, values } = unit.plan.controls[control];
  return {
    title: kind,
    count: values.length,
    first: unit.switcher.state.controls[control],
    label: (index) => (kind === "gain" ? `${values[index]} dB` : values[index]),
    choose: (value) => change(unit, { controls: [{ control, value }] }),
  };
}

function overlayControls({ plan }: Unit): number[] {
  return Object.values(plan.chips.find(({ part }) => part === "NJM2256")?.controls ?? []) as number[];
}

function presetPage(
  unit: Unit,
  title: string,
  presets: number[],
  act: (unit: Unit, preset: number) => Operation,
): Page {
  const name = (preset: number): string =>
    unit.presets.has(preset) ? unit.settings.get("preset", preset) : "(empty)";
  return {
    title,
    count: presets.length,
    label: (index) => `${presets[index]} ${name(presets[index])}`,
    choose: (index) => act(unit, presets[index]),
  };
}

function target({ plan, selectedOutput }: Unit): Unit["plan"]["outputs"][number] {
  return plan.outputs[selectedOutput - 1];
}

const ITEMS: readonly Item[] = freeze([
  {
    name: "Output",
    value: (unit) => unit.settings.get("output", unit.selectedOutput),
    choose: (unit) => ({
      title: "Output",
      count: unit.plan.outputs.length,
      first: unit.selectedOutput - 1,
      label: (index) => `${index + 1} ${unit.settings.get("output", index + 1)}`,
      choose: (index) => void (unit.selectedOutput = index + 1),
    }),
  },
  {
    name: "Mute",
    offered: (unit) => target(unit).canMute,
    value: (unit) => (unit.switcher.state.mutes[unit.selectedOutput] ? "on" : "off"),
    choose: toggleMute,
  },
  {
    name: "Gain",
    offered: (unit) => target(unit).gain !== undefined,
    value: (unit) => `${valueOf(unit, target(unit).gain ?? 0)} dB`,
    choose: (unit) => controlPage(unit, target(unit).gain ?? 0),
  },
  {
    name: "Auto",
    offered: (unit) => target(unit).detector !== undefined,
    value: (unit) => unit.settings.get("auto", unit.selectedOutput),
    choose: ({ settings, selectedOutput }) => ({
      title: "Auto",
      count: AUTO_MODES.length,
      first: (AUTO_MODES as readonly string[]).indexOf(settings.get("auto", selectedOutput)),
      label: (index) => AUTO_MODES[index],
      choose: (index) => (done) => done(settings.set("auto", selectedOutput, AUTO_MODES[index], "panel")),
    }),
  },
  {
    name: "Recall preset",
    choose: (unit) => presetPage(unit, "Recall", unit.presets.list(), recall),
  },
  {
    name: "Save preset",
    choose: (unit) => presetPage(unit, "Save", range(1, PRESET_COUNT), save),
  },
  {
    name: "Overlay",
    offered: (unit) => overlayControls(unit).length > 0,
    choose(unit) {
      const controls = overlayControls(unit);
      return {
        title: "Overlay",
        count: controls.length,
        label: (index) => `${unit.plan.controls[controls[index]].kind}: ${valueOf(unit, controls[index])}`,
        choose: (index) => controlPage(unit, controls[index]),
      };
    },
  },
  {
    name: "Standby",
    offered: ({ plan }) => plan.outputs.some((output) => output.canMute),
    value: ({ switcher }) => (switcher.state.standby === AWAKE ? "off" : "on"),
    choose: toggleStandby,
  },
  { name: "Lock", choose: (unit) => setLock(unit, true) },
  {
    name: "Faults",
    value: ({ hardware }) => String(hardware.chips.filter((chip) => chip.dead).length || "none"),
    choose: ({ hardware: { chips } }) => ({
      title: "Faults",
      count: chips.length,
      label(index) {
        const { plan, culprit, faultCount } = chips[index];
        return `${plan.id.slice(0, 9).padEnd(10)}${plan.i2c ? hex(plan.i2c.address) : "  "} ${culprit ? "DEAD" : "ok"} ${faultCount}`;
      },
      choose: () => undefined,
    }),
  },
] satisfies Item[]);

export function mainPage(unit: Unit): Page {
  const items = ITEMS.filter((item) => item.offered?.(unit) ?? true);
  return {
    title: "Menu",
    count: items.length,
    label(index) {
      const value = items[index].value?.(unit);
      return value === undefined ? items[index].name : `${items[index].name}: ${value}`;
    },
    choose: (index) => items[index].choose(unit),
  };
}
