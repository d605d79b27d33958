import { freeze } from "../../drivers/freeze.js";
import type { Plan } from "../plan.js";
import { checkMute, checkTie } from "../routing/change.js";
import { ABSENT, controlName, emptyScene, factoryControls, hasOwnSound, type Scene } from "./scene.js";

/** The kinds of the three-byte entries that end a scene. Their places are their codes: add at the end only. */
const KINDS = freeze([
  "gain",
  "aux",
  "overlay",
  "colour",
  "invert-y",
  "invert-c",
  "standard",
  "blackout",
  "audio-gain",
  "audio",
  "audio-mute",
] as const);
const HAS_CONTROLS = 1;
const HAS_STANDBY = 2;
const STANDBY_SHIFT = 2;
const FLAG = 0x80;

type Drop = (what: string) => void;

/** A gain is kept in dB, so that it means the same on another chip. */
function isGain(kind: string): boolean {
  return kind === "gain" || kind === "audio-gain";
}

export function encodeScene(plan: Plan, scene: Scene): Uint8Array {
  const { routes, mutes, sounds, soundMutes, breakaways, controls, standby, held } = scene;
  const flags =
    (controls ? HAS_CONTROLS : 0) | (standby === undefined ? 0 : HAS_STANDBY | (standby << STANDBY_SHIFT));
  const bytes = [flags, 0];
  for (let output = 1; output <= plan.outputs.length; output++)
    if (routes[output] !== ABSENT)
      bytes.push(output | (held?.[output] ? FLAG : 0), routes[output] | (mutes[output] ? FLAG : 0));
  bytes[1] = bytes.length / 2 - 1;
  for (let index = 0; controls && index < plan.controls.length; index++) {
    const { kind, unit, values, initial, stored } = plan.controls[index];
    const value = controls[index];
    if (value !== initial && stored)
      bytes.push(
        (KINDS as readonly string[]).indexOf(kind),
        unit,
        isGain(kind) ? Number(values[value]) : value,
      );
  }
  for (let output = 1; output < breakaways.length; output++) {
    if (!hasOwnSound(plan.outputs[output - 1])) continue;
    if (sounds[output] !== ABSENT || breakaways[output])
      bytes.push(KINDS.indexOf("audio"), output, sounds[output] | (breakaways[output] ? FLAG : 0));
    if (soundMutes[output]) bytes.push(KINDS.indexOf("audio-mute"), output, 1);
  }
  return Uint8Array.from(bytes);
}

/** Keeps all that applies to this board, and tells `drop` of the rest. */
export function decodeScene(plan: Plan, bytes: Uint8Array, drop?: Drop): Scene & { held: Uint8Array } {
  const scene = { ...emptyScene(plan), held: new Uint8Array(plan.outputs.length + 1) };
  if (bytes[0] & HAS_STANDBY) scene.standby = bytes[0] >> STANDBY_SHIFT;
  if (bytes[0] & HAS_CONTROLS) scene.controls = factoryControls(plan);
  const entriesStart = Math.min(2 + 2 * bytes[1], bytes.length);
  for (let at = 2; at + 1 < entriesStart; at += 2) {
    const output = bytes[at] & ~FLAG;
    const input = bytes[at + 1] & ~FLAG;
    if (checkTie(plan, input, output)) {
      drop?.(`input ${input} to output ${output}`);
      continue;
    }
    scene.routes[output] = input;
    if (bytes[at] & FLAG) scene.held[output] = 1;
    if (!(bytes[at + 1] & FLAG)) continue;
    if (plan.outputs[output - 1].canMute) scene.mutes[output] = 1;
    else drop?.(`the mute of output ${output}`);
  }
  decodeEntries(plan, scene, bytes.subarray(entriesStart), drop);
  return scene;
}

function decodeEntries(plan: Plan, scene: Scene, bytes: Uint8Array, drop?: Drop): void {
  let control = -1;
  for (let at = 0; at + 2 < bytes.length; at += 3) {
    const kind = KINDS.at(bytes[at]);
    const unit = bytes[at + 1];
    const code = bytes[at + 2];
    if (kind === undefined) drop?.(`a control of kind ${bytes[at]}`);
    else if (kind === "audio") {
      if (!decodeSound(plan, scene, unit, code)) drop?.(`the audio of output ${unit}`);
    } else if (kind === "audio-mute") {
      if (
        hasOwnSound(plan.outputs[unit - 1]) &&
        !checkMute(plan, { output: unit, muted: true, level: "audio" })
      )
        scene.soundMutes[unit] = 1;
      else drop?.(`the audio mute of output ${unit}`);
    } else {
      control = findControl(plan, kind, unit, control + 1);
      const values = plan.controls[control]?.values ?? [];
      const value = isGain(kind) ? values.indexOf(String(code)) : code;
      if (scene.controls && values[value] !== undefined) scene.controls[control] = value;
      else drop?.(controlName({ kind, unit }));
    }
  }
}

function decodeSound(plan: Plan, scene: Scene, output: number, code: number): boolean {
  const input = code === ABSENT ? ABSENT : code & ~FLAG;
  if (!hasOwnSound(plan.outputs[output - 1])) return false;
  if (input !== ABSENT && checkTie(plan, input, output, "audio")) return false;
  scene.sounds[output] = input;
  scene.breakaways[output] = code & FLAG ? 1 : 0;
  return true;
}

/** Controls are stored in the board's order, so a search from the last one finds the next at once. */
function findControl({ controls }: Plan, kind: string, unit: number, from: number): number {
  for (let step = 0; step < controls.length; step++) {
    const index = (from + step) % controls.length;
    const control = controls[index];
    if (control.kind === kind && control.unit === unit && control.stored) return index;
  }
  return -1;
}
