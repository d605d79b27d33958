import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { controlName } from "../settings/scene.js";
import { PRESET_COUNT } from "../settings/setting-specs.js";
import { hex } from "../text.js";
import type { Unit } from "../unit.js";
import { CommandError } from "./command-error.js";

export function label(unit: Unit, kind: "input" | "output" | "preset", index: number): string {
  return `${kind} ${index} (${unit.settings.get(kind, index)})`;
}

export function chipLabel({ plan }: Unit, chip: number): string {
  const { id, part, i2c } = plan.chips[chip];
  return `${id} (${part}${i2c ? ` on bus ${i2c.bus} at 0x${hex(i2c.address)}` : ""})`;
}

/** The chip that an output comes from. */
export function partOf(plan: Plan, output: number): string {
  return plan.chips[plan.selectors[plan.outputs[output - 1].lanes[0].selector].chip].part;
}

export function explain(unit: Unit, refusal: Refusal): string {
  const { inputs, outputs, controls } = unit.plan;
  switch (refusal.refused) {
    case "no-input":
      return `there is no input ${refusal.input}; inputs are 1 to ${inputs.length}`;
    case "no-output":
      return `there is no output ${refusal.output}; outputs are 1 to ${outputs.length}`;
    case "no-preset":
      return `there is no preset ${refusal.preset}; presets are 1 to ${PRESET_COUNT}`;
    case "empty-preset":
      return `preset ${refusal.preset} is empty: nothing was saved in it`;
    case "no-path": {
      const from = inputs[refusal.input - 1].kind;
      const to = outputs[refusal.output - 1].kind;
      const input = label(unit, "input", refusal.input);
      const output = label(unit, "output", refusal.output);
      return from === to
        ? `${input} is not wired to reach ${output}`
        : `${input} is ${from}, and ${output} is ${to}`;
    }
    case "no-link":
      return `no free link between chips for ${label(unit, "input", refusal.input)} to ${label(unit, "output", refusal.output)}; other outputs are using them`;
    case "shared":
      return `outputs ${refusal.output} and ${refusal.other} share a selector, so they cannot show different inputs`;
    case "no-mute":
      return `${label(unit, "output", refusal.output)} cannot be muted: its ${partOf(unit.plan, refusal.output)} has no mute for it, and no black input`;
    case "no-audio":
      return `${label(unit, "output", refusal.output)} has no audio`;
    case "no-audio-path":
      return `${label(unit, "input", refusal.input)} has no audio that can reach ${label(unit, "output", refusal.output)}`;
    case "no-audio-mute":
      return `the audio of ${label(unit, "output", refusal.output)} cannot be silenced by itself`;
    case "no-breakaway":
      return `the audio of ${label(unit, "output", refusal.output)} is switched together with its picture`;
    case "safe-mode":
      return "safe mode does not allow that; type restart to leave it";
    case "no-standby":
      return "this board has no standby: its chips have no power save, no mute and no black input";
    case "no-detector":
      return `no signal detector can look for the sources of ${label(unit, "output", refusal.output)}`;
    case "no-signal":
      return `no signal was found for ${label(unit, "output", refusal.output)}`;
    case "busy":
      return "the signal detector is busy; try again";
    case "follows":
      return `${controlName(controls[refusal.control])} follows a PORT line or an output, as the board file says`;
    case "chip":
      return `${chipLabel(unit, refusal.chip)} does not answer`;
    case "bad-value":
      return `the value must be ${refusal.expected}`;
    case "newer-settings":
      return "not saved: flash holds settings of a newer firmware; flash that one again, or erase them with factory-reset";
    case "flash":
      return `not saved to flash: ${refusal.cause}`;
  }
}

export function refuse(unit: Unit, refusal: Refusal): CommandError {
  return new CommandError(explain(unit, refusal), refusal.refused);
}
