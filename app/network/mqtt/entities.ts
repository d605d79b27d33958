import { freeze } from "../../../drivers/freeze.js";
import type { Origin } from "../../events.js";
import type { Destination, OutputPlan } from "../../plan.js";
import type { Refusal } from "../../refusal.js";
import { hasStandby } from "../../routing/change-planner.js";
import type { Outcome } from "../../routing/switcher.js";
import { AUTO_MODES } from "../../settings/setting-specs.js";
import { AWAKE, STANDBY } from "../../state.js";
import type { Unit } from "../../unit.js";

/** What entities look at, and who asks for their changes. */
export interface Subject {
  readonly unit: Unit;
  /** The preset whose recall was the last change, or 0. */
  readonly preset: number;
}

/** A kind of thing that Home Assistant shows. Its state is a number below 255, which `label` puts into words. */
export interface Entity {
  /** The last level of its topic. */
  readonly key: string;
  readonly title: string;
  readonly scope: "output" | "input" | "unit";
  readonly component: "select" | "switch" | "binary_sensor";
  /** More of its discovery payload. */
  readonly extras?: {
    readonly icon?: string;
    readonly entity_category?: string;
    readonly device_class?: string;
  };
  exists?(unit: Unit, index: number): boolean;
  state(subject: Subject, index: number): number;
  label(unit: Unit, value: number): string;
  /** The values that it can be set to. */
  choices?(unit: Unit, index: number): readonly number[];
  set?(unit: Unit, index: number, value: number, origin: Origin): Outcome | Refusal | undefined;
}

/** Home Assistant's word for a state that is not known. */
const UNKNOWN = "None";
const FOLLOWING = 254;
const OFF_ON = freeze(["OFF", "ON", UNKNOWN]);
const OFF_OR_ON = freeze([0, 1]);
const PRESENCES = freeze(["absent", "present", "unknown"]);

function offOrOn(_: Unit, value: number): string {
  return OFF_ON[value];
}

function offAndOn(): readonly number[] {
  return OFF_OR_ON;
}

/** The number comes first, since names need not differ. */
function inputLabel({ settings }: Unit, input: number): string {
  return input === FOLLOWING ? "follow" : `${input}: ${input ? settings.get("input", input) : "none"}`;
}

function outputAt({ plan }: Unit, output: number): OutputPlan {
  return plan.outputs[output - 1];
}

function ownSound(unit: Unit, output: number): Destination | undefined {
  const { sound } = outputAt(unit, output);
  return sound?.inline ? undefined : sound;
}

function inputsOf(destination: Destination | undefined): number[] {
  const { inputs = [], canMute, rivals } = destination ?? {};
  return canMute || rivals?.length ? [...inputs, 0] : [...inputs];
}

export const ENTITIES: readonly Entity[] = freeze([
  {
    key: "input",
    title: "input",
    scope: "output",
    component: "select",
    extras: { icon: "mdi:video-input-component" },
    state: ({ unit }, output) => unit.switcher.state.routes[output],
    label: inputLabel,
    choices: (unit, output) => inputsOf(outputAt(unit, output)),
    set: (unit, output, input, origin) => unit.switcher.apply({ ties: [{ input, output }] }, origin),
  },
  {
    key: "mute",
    title: "mute",
    scope: "output",
    component: "switch",
    extras: { icon: "mdi:television-off" },
    exists: (unit, output) => outputAt(unit, output).canMute,
    state: ({ unit }, output) => unit.switcher.state.mutes[output],
    label: offOrOn,
    choices: offAndOn,
    set: (unit, output, on, origin) => unit.switcher.apply({ mutes: [{ output, muted: on === 1 }] }, origin),
  },
  {
    key: "audio",
    title: "audio",
    scope: "output",
    component: "select",
    extras: { icon: "mdi:speaker" },
    exists: (unit, output) => ownSound(unit, output) !== undefined,
    state({ unit }, output) {
      const { sounds, breakaways } = unit.switcher.state;
      return breakaways[output] ? sounds[output] : FOLLOWING;
    },
    label: inputLabel,
    choices: (unit, output) => [FOLLOWING, ...inputsOf(ownSound(unit, output))],
    set: ({ switcher }, output, input, origin) =>
      switcher.apply(
        input === FOLLOWING ? { joins: [output] } : { ties: [{ input, output, level: "audio" }] },
        origin,
      ),
  },
  {
    key: "audio-mute",
    title: "audio mute",
    scope: "output",
    component: "switch",
    extras: { icon: "mdi:volume-off" },
    exists: (unit, output) => ownSound(unit, output)?.canMute === true,
    state: ({ unit }, output) => unit.switcher.state.soundMutes[output],
    label: offOrOn,
    choices: offAndOn,
    set: ({ switcher }, output, on, origin) =>
      switcher.apply({ mutes: [{ output, muted: on === 1, level: "audio" }] }, origin),
  },
  {
    key: "auto",
    title: "auto mode",
    scope: "output",
    component: "select",
    extras: { entity_category: "config" },
    exists: (unit, output) => outputAt(unit, output).canAuto,
    state: ({ unit }, output) => AUTO_MODES.findIndex((mode) => mode === unit.settings.get("auto", output)),
    label: (_, mode) => AUTO_MODES[mode],
    choices: () => AUTO_MODES.map((_, mode) => mode),
    set: ({ settings }, output, mode, origin) => settings.set("auto", output, AUTO_MODES[mode], origin),
  },
  {
    key: "signal",
    title: "signal",
    scope: "input",
    component: "binary_sensor",
    state: ({ unit }, input) => PRESENCES.indexOf(unit.signals.presence(input)),
    label: offOrOn,
  },
  {
    key: "preset",
    title: "Preset",
    scope: "unit",
    component: "select",
    extras: { icon: "mdi:playlist-star" },
    state: ({ unit, preset }) => (unit.presets.has(preset) ? preset : 0),
    label: ({ settings }, preset) => `${preset}: ${preset ? settings.get("preset", preset) : "none"}`,
    choices: ({ presets }) => [...presets.list(), 0],
    set: ({ presets }, _, preset, origin) => (preset ? presets.recall(preset, origin) : undefined),
  },
  {
    key: "standby",
    title: "Standby",
    scope: "unit",
    component: "switch",
    extras: { icon: "mdi:power-sleep" },
    exists: ({ plan }) => hasStandby(plan),
    state: ({ unit }) => (unit.switcher.state.standby === AWAKE ? 0 : 1),
    label: offOrOn,
    choices: offAndOn,
    set: ({ switcher }, _, on, origin) => switcher.apply({ standby: on ? STANDBY : AWAKE }, origin),
  },
  {
    key: "fault",
    title: "Fault",
    scope: "unit",
    component: "binary_sensor",
    extras: { device_class: "problem", entity_category: "diagnostic" },
    state: ({ unit }) => (unit.hardware.chips.some((chip) => chip.dead) ? 1 : 0),
    label: offOrOn,
  },
] satisfies Entity[]);

/** How many there could be of an entity. They count from 1. */
export function countOf({ plan }: Unit, { scope }: Entity): number {
  return scope === "unit" ? 1 : (scope === "input" ? plan.inputs : plan.outputs).length;
}

/** The value that a payload asks for: by its label, by the number that a label starts with, or by the name after it. */
export function parseChoice(unit: Unit, entity: Entity, index: number, payload: string): number | undefined {
  const choices = entity.choices?.(unit, index) ?? [];
  const wanted = payload.trim().toLowerCase();
  const number = /^(\d+)(:|$)/.exec(wanted)?.[1];
  if (number) return choices.find((value) => value === Number(number));
  return choices.find(
    (value) =>
      entity
        .label(unit, value)
        .toLowerCase()
        .replace(/^\d+: /, "") === wanted,
  );
}
