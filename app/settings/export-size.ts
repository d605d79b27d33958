import type { Plan } from "../plan.js";
import { MAX_REMOTE_KEYS } from "./remote-keys.js";
import { controlName, hasOwnSound } from "./scene.js";
import { MAX_NAME_LENGTH, PRESET_COUNT } from "./setting-specs.js";

// The longest of each kind of line, with its CR and LF.
const NAME_LINE = 'name output 48 ""'.length + 4 * MAX_NAME_LENGTH + 2;
const PRESET_LINE = "preset delete 32".length + 2;
const TIE_ENTRY = " 48=99m".length;
const SOUND_ENTRIES = "/99f audio-mute48=on".length;
/** An output's audio in `routes`, and its audio mute. */
const SOUND_LINES = 22;
const CONTROL_LINE = 45;
const KEY_LINE = "learn previous-preset nec 65535 255".length + 2;
const SKIP_LINE = "set skip 99 off".length + 2;
/** An output's route, mute, auto mode and order. */
const OUTPUT_LINES = 95;
const PORT_LINES = 200;
/** The heading, the standby and the settings of the unit as a whole. */
const UNIT_LINES = 550;
const NETWORK_LINES = 600;

/** No export of this board is longer, so a port that can hold this much loses nothing of a paste. */
export function mostExportBytes(plan: Plan): number {
  const { inputs, outputs, ports } = plan;
  const controls = plan.controls.filter(({ stored }) => stored);
  const sounds = outputs.filter(hasOwnSound).length;
  let entries = outputs.length * TIE_ENTRY + sounds * SOUND_ENTRIES;
  for (const control of controls)
    entries += controlName(control).length + 2 + Math.max(...control.values.map(({ length }) => length));
  const lines = 2 + Math.floor((outputs.length + sounds + controls.length) / 6);
  return (
    PRESET_COUNT * (entries + lines * PRESET_LINE + NAME_LINE) +
    inputs.length * (NAME_LINE + SKIP_LINE) +
    outputs.length * (NAME_LINE + OUTPUT_LINES) +
    sounds * SOUND_LINES +
    controls.length * CONTROL_LINE +
    ports.length * PORT_LINES +
    UNIT_LINES +
    (plan.remote ? MAX_REMOTE_KEYS * KEY_LINE : 0) +
    (plan.network ? NETWORK_LINES : 0)
  );
}
