import { freeze } from "../../drivers/support.js";
import type { ControlKind, ControlPlan, Plan } from "../plan.js";
import { checkTie, type Tie } from "../routing/router.js";
import type { State } from "../routing/state.js";
import type { ControlValue, Mute } from "../routing/switcher.js";

/** What a preset or the stored state holds. It is also a `Change`. */
export interface Scene {
  /** `ties` and `mutes` list the same outputs in the same order. */
  ties: Tie[];
  mutes: Mute[];
  /** Absent in a preset that leaves the controls alone. */
  controls?: ControlValue[];
  standby?: number;
  /** The outputs whose input was chosen by hand. */
  held?: number[];
}

/** Their places are their codes in flash: add at the end only. */
const KINDS: readonly ControlKind[] = freeze([
  "gain",
  "aux",
  "overlay",
  "colour",
  "invert-y",
  "invert-c",
  "standard",
  "blackout",
]);
const HAS_CONTROLS = 1;
const HAS_STANDBY = 2;
const STANDBY_SHIFT = 2;
const FLAG = 0x80;

export function controlName({ kind, unit }: Pick<ControlPlan, "kind" | "unit">): string {
  return kind === "gain" || kind === "aux" || unit ? `${kind}${unit}` : kind;
}

/** Every stored control at its factory value, or at its value in `state`. */
export function storedControls(plan: Plan, state?: State): ControlValue[] {
  const values: ControlValue[] = [];
  for (let control = 0; control < plan.controls.length; control++) {
    const { stored, initial } = plan.controls[control];
    if (stored) values.push({ control, value: state ? state.controls[control] : initial });
  }
  return values;
}

export function captureScene(plan: Plan, state: State): Scene {
  const scene: Scene = { ties: [], mutes: [], controls: storedControls(plan, state) };
  for (let output = 1; output <= plan.outputs.length; output++) {
    scene.ties.push({ input: state.routes[output], output });
    scene.mutes.push({ output, muted: state.mutes[output] === 1 });
  }
  return scene;
}

export function encodeScene(plan: Plan, { ties, mutes, controls, standby, held }: Scene): number[] {
  const flags =
    (controls ? HAS_CONTROLS : 0) | (standby === undefined ? 0 : HAS_STANDBY | (standby << STANDBY_SHIFT));
  const bytes = [flags, ties.length];
  for (let i = 0; i < ties.length; i++) {
    const { input, output } = ties[i];
    bytes.push(output | (held?.includes(output) ? FLAG : 0), input | (mutes[i].muted ? FLAG : 0));
  }
  for (let i = 0; controls && i < controls.length; i++) {
    const { control, value } = controls[i];
    const { kind, unit, values, initial } = plan.controls[control];
    // A gain is kept in dB, so that it means the same on another chip.
    if (value !== initial)
      bytes.push(KINDS.indexOf(kind), unit, kind === "gain" ? Number(values[value]) : value);
  }
  return bytes;
}

/** Keeps all that applies to this board, and tells `drop` of the rest. */
export function decodeScene(plan: Plan, bytes: Uint8Array, drop: (what: string) => void): Scene {
  const held: number[] = [];
  const scene: Scene = { ties: [], mutes: [], held };
  if (bytes[0] & HAS_STANDBY) scene.standby = bytes[0] >> STANDBY_SHIFT;
  const controlsStart = Math.min(2 + 2 * bytes[1], bytes.length);
  for (let at = 2; at + 1 < controlsStart; at += 2) {
    const output = bytes[at] & ~FLAG;
    const input = bytes[at + 1] & ~FLAG;
    let muted = bytes[at + 1] >= FLAG;
    if (checkTie(plan, input, output)) {
      drop(`input ${input} to output ${output}`);
      continue;
    }
    if (muted && !plan.outputs[output - 1].canMute) {
      drop(`the mute of output ${output}`);
      muted = false;
    }
    scene.ties.push({ input, output });
    scene.mutes.push({ output, muted });
    if (bytes[at] >= FLAG) held.push(output);
  }
  if (bytes[0] & HAS_CONTROLS) scene.controls = decodeControls(plan, bytes, controlsStart, drop);
  return scene;
}

function decodeControls(
  plan: Plan,
  bytes: Uint8Array,
  start: number,
  drop: (what: string) => void,
): ControlValue[] {
  const controls = storedControls(plan);
  let place = -1;
  for (let at = start; at + 2 < bytes.length; at += 3) {
    const kind = KINDS[bytes[at]];
    const unit = bytes[at + 1];
    // They are stored in the board's order, so going on from the last one finds the next at once.
    let found: ControlPlan | undefined;
    for (let tries = controls.length; tries > 0 && !found; tries--) {
      place = (place + 1) % controls.length;
      const candidate = plan.controls[controls[place].control];
      if (candidate.kind === kind && candidate.unit === unit) found = candidate;
    }
    const value = kind === "gain" ? (found?.values.indexOf(String(bytes[at + 2])) ?? -1) : bytes[at + 2];
    if (found?.values[value] === undefined) drop(controlName({ kind, unit }));
    else controls[place] = { control: controls[place].control, value };
  }
  return controls;
}
