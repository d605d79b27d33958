import type { Refusal } from "../refusal.js";
import type { Change } from "../routing/change.js";
import type { Unit } from "../unit.js";

export function hasAudio({ switcher }: Unit): boolean {
  return switcher.state.sounds.length > 0;
}

/** The highest input and the highest output that have audio. */
export function audioSize({ plan }: Unit): [inputs: number, outputs: number] {
  const inputs = plan.outputs.map(({ sound }) => sound?.inputs.at(-1) ?? 0);
  return [Math.max(...inputs), inputs.reduce((last, input, index) => (input ? index + 1 : last), 0)];
}

export function outputsWithAudio({ plan }: Unit): number[] {
  return plan.outputs.flatMap(({ sound }, index) => (sound ? index + 1 : []));
}

export function checkAudio({ plan }: Unit, output: number): Refusal | undefined {
  const target = plan.outputs[output - 1];
  if (!target) return { refused: "no-output", output };
  return target.sound ? undefined : { refused: "no-audio", output };
}

/** By output, with preset 0 for the present routing. A board without audio gives its video. */
export function routesOf(unit: Unit, preset: number, audio: boolean): Uint8Array | Refusal {
  return unit.presets.routes(preset, audio && hasAudio(unit) ? "audio" : undefined);
}

export function inputOf(unit: Unit, output: number, audio: boolean): number {
  const { routes, sounds } = unit.switcher.state;
  return (audio && hasAudio(unit) ? sounds : routes)[output];
}

/** Its audio is not that of its picture, so the two must be reported apart. */
export function isSplit(unit: Unit, output: number): boolean {
  return !checkAudio(unit, output) && inputOf(unit, output, true) !== inputOf(unit, output, false);
}

export function isBrokenAway({ switcher }: Unit): boolean {
  return switcher.state.breakaways.includes(1);
}

/** Breaks the audio of every output away where it is, or joins it to the video. Undefined where none can break away. */
export function breakAway(unit: Unit, broken: boolean): Change | undefined {
  const outputs = outputsWithAudio(unit).filter((output) => !unit.plan.outputs[output - 1].sound?.inline);
  if (!broken) return { joins: outputs };
  const ties = outputs.map((output) => ({
    input: inputOf(unit, output, true),
    output,
    level: "audio" as const,
  }));
  return ties.length ? { ties } : undefined;
}

/** In dB. Undefined where the output's audio has no gain. */
export function gainOf({ plan, switcher }: Unit, output: number): number | undefined {
  const control = plan.outputs[output - 1]?.sound?.gain;
  return control === undefined
    ? undefined
    : Number(plan.controls[control].values[switcher.state.controls[control]]);
}

/** The output whose audio gain a control is, or 0. */
export function outputOfGain({ plan }: Unit, control: number): number {
  return plan.outputs.findIndex(({ sound }) => sound?.gain === control) + 1;
}

/** A level in dB, or one step from the present one. */
export type Gain = number | "up" | "down";

/** Takes the highest step that is not above the level. Undefined if the output has no gain, or none in that range. */
export function gainChange(
  unit: Unit,
  output: number,
  gain: Gain,
): { change: Change; dB: number } | undefined {
  const control = unit.plan.outputs[output - 1]?.sound?.gain;
  if (control === undefined) return undefined;
  const steps = unit.plan.controls[control].values.map(Number);
  const last = steps.length - 1;
  if (typeof gain === "number" && (gain < steps[0] || gain > steps[last])) return undefined;
  const value =
    typeof gain === "number"
      ? steps.filter((step) => step <= gain).length - 1
      : Math.min(last, Math.max(0, unit.switcher.state.controls[control] + (gain === "up" ? 1 : -1)));
  return { change: { controls: [{ control, value }] }, dB: steps[value] };
}
