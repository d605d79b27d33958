import { freeze } from "../../../drivers/freeze.js";
import { hasStandby } from "../../routing/change-planner.js";
import { PRESET_COUNT } from "../../settings/setting-specs.js";
import { AWAKE } from "../../state.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";

function gainOf({ plan, switcher }: Unit, control: number | undefined): object | null {
  if (control === undefined) return null;
  const choices = plan.controls[control].values.map(Number);
  return { value: choices[switcher.state.controls[control]], choices };
}

function audioOf(unit: Unit, output: number): object | null {
  const { sound } = unit.plan.outputs[output - 1];
  if (!sound) return null;
  const { routes, mutes, sounds, soundMutes, breakaways } = unit.switcher.state;
  const inline = sound.inline === true;
  return {
    input: (inline ? routes : sounds)[output],
    inputs: sound.inputs.slice(),
    follows: !breakaways[output],
    canBreakAway: !inline,
    muted: (inline ? mutes : soundMutes)[output] === 1,
    canMute: sound.canMute && !inline,
    gain: gainOf(unit, sound.gain),
  };
}

function outputOf(unit: Unit, output: number): object {
  const { kind, inputs, canMute, canAuto, gain } = unit.plan.outputs[output - 1];
  const { routes, mutes } = unit.switcher.state;
  return {
    output,
    name: unit.settings.get("output", output),
    kind,
    input: routes[output],
    // A copy, as the plan's own tables cannot go to JSON.stringify.
    inputs: inputs.slice(),
    showing: unit.switcher.showing(output) ?? null,
    muted: mutes[output] === 1,
    canMute,
    auto: unit.settings.get("auto", output),
    canAuto,
    gain: gainOf(unit, gain),
    audio: audioOf(unit, output),
  };
}

function inputOf({ plan, settings, signals }: Unit, input: number): object {
  return {
    input,
    name: settings.get("input", input),
    kind: plan.inputs[input - 1].kind,
    signal: signals.presence(input),
  };
}

function presetOf({ presets, settings }: Unit, preset: number): object | undefined {
  return presets.has(preset) ? { preset, name: settings.get("preset", preset) } : undefined;
}

function* list(
  unit: Unit,
  key: string,
  count: number,
  describe: (unit: Unit, index: number) => object | undefined,
): Generator<string> {
  let before = `,"${key}":[`;
  for (let index = 1; index <= count; index++) {
    const item = describe(unit, index);
    if (!item) continue;
    yield before + JSON.stringify(item);
    before = ",";
  }
  yield before === "," ? "]" : `${before}]`;
}

/** The whole state as JSON, in short pieces. What changes meanwhile makes `revision` out of date. */
export function* stateInJson(unit: Unit, name: string, revision: number): Generator<string> {
  const { plan, settings, switcher, hardware } = unit;
  yield JSON.stringify({
    revision,
    product: PRODUCT,
    version: VERSION,
    board: plan.name,
    name,
    standby: switcher.state.standby !== AWAKE,
    canStandby: hasStandby(plan),
    lock: settings.get("lock"),
    faults: hardware.chips.filter((chip) => chip.dead).map((chip) => chip.plan.id),
    presetCount: PRESET_COUNT,
  }).slice(0, -1);
  yield* list(unit, "inputs", plan.inputs.length, inputOf);
  yield* list(unit, "outputs", plan.outputs.length, outputOf);
  yield* list(unit, "presets", PRESET_COUNT, presetOf);
  yield "}\n";
}

freeze([list, stateInJson]);
