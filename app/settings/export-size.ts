import type { Plan } from "../plan.js";
import { MAX_REMOTE_KEYS } from "./remote-keys.js";
import { controlName, hasOwnSound } from "./scene.js";
import { MAX_NAME_LENGTH, PRESET_COUNT } from "./setting-specs.js";

/** A line of `preset set` ends after this many entries, or once they have reached this length. */
export const ENTRIES_A_LINE = 10;
export const FULL_LINE = 120;

// The longest of each kind of line, with its CR and LF.
const NAME_LINE = 'name output 48 ""\r\n'.length + 4 * MAX_NAME_LENGTH;
const SKIP_LINE = "set skip 99 off\r\n".length;
const OUTPUT_LINES = "99,unmute 48\r\nauto 48 priority\r\npriority 48 default\r\n".length;
const SOUND_LINES = "/99faudio unmute 48\r\n".length;
const CONTROL_LINE = "overlay 1234567890123456 colour magenta\r\n".length;
const KEY_LINE = "learn previous-preset nec 65535 255\r\n".length;
const PORT_LINES = 190;
/** The heading, the standby and the settings of the unit as a whole. */
const UNIT_LINES = 550;
const NETWORK_LINES = 600;

function mostPresetBytes({ inputs, outputs, controls }: Plan): number {
  const [input, output] = [inputs.length, outputs.length];
  const entries = outputs.flatMap((target) =>
    hasOwnSound(target)
      ? [` ${output}=${input}m/${input}f`, ` audio-mute${output}=on`]
      : ` ${output}=${input}m`,
  );
  for (const control of controls.filter(({ stored }) => stored)) {
    const value = control.values.reduce((longest, each) => (each.length > longest.length ? each : longest));
    entries.push(` ${controlName(control)}=${value}`);
  }
  const bytes = entries.join("").length;
  const longest = Math.max(...entries.map(({ length }) => length));
  const lines = Math.ceil(entries.length / Math.min(ENTRIES_A_LINE, Math.ceil(FULL_LINE / longest)));
  return "preset delete 32\r\n".length + lines * "preset set 32\r\n".length + bytes + NAME_LINE;
}

/** No export of this board is longer, so a port that can hold this much loses nothing of a paste. */
export function mostExportBytes(plan: Plan): number {
  const { inputs, outputs, controls, ports } = plan;
  const order = 3 * Math.min(inputs.length, 16);
  return (
    PRESET_COUNT * mostPresetBytes(plan) +
    inputs.length * (NAME_LINE + SKIP_LINE) +
    outputs.length * (NAME_LINE + OUTPUT_LINES + order) +
    outputs.filter(hasOwnSound).length * SOUND_LINES +
    controls.length * CONTROL_LINE +
    ports.length * PORT_LINES +
    UNIT_LINES +
    (plan.remote ? MAX_REMOTE_KEYS * KEY_LINE : 0) +
    (plan.network ? NETWORK_LINES : 0)
  );
}
