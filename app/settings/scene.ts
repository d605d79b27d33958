import { freeze } from "../../drivers/freeze.js";
import type { ControlKind, ControlPlan, Plan } from "../plan.js";
import {
  checkTie,
  factoryTies,
  type Change,
  type ControlValue,
  type Mute,
  type Tie,
} from "../routing/change.js";
import { AWAKE, type State } from "../state.js";

/** In `routes`: the scene leaves this output alone. */
export const ABSENT = 0xff;

/** What a preset or the stored state holds, laid out as in `State`. */
export interface Scene {
  readonly routes: Uint8Array;
  readonly mutes: Uint8Array;
  /** Absent in a preset that leaves the controls alone. */
  controls?: Uint8Array;
  standby?: number;
  /** By output: its input was chosen by hand. */
  held?: Uint8Array;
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

export function emptyScene(plan: Plan): Scene {
  const size = plan.outputs.length + 1;
  return { routes: new Uint8Array(size).fill(ABSENT), mutes: new Uint8Array(size) };
}

/** What a preset takes from the state. */
export function sceneOf({ routes, mutes, controls }: State): Scene {
  return { routes, mutes, controls };
}

export function factoryControls({ controls }: Plan): Uint8Array {
  return Uint8Array.from(controls, ({ initial }) => initial);
}

/** Each output on its lowest input, and each control at its factory value or at that of the route it follows. */
export function factoryScene(plan: Plan): Scene {
  const { routes, mutes } = emptyScene(plan);
  const controls = factoryControls(plan);
  for (const { input, output } of factoryTies(plan)) routes[output] = input;
  for (const { control, output, values } of plan.routeFollows)
    controls[control] = values[routes[output]] ?? values[0];
  return { routes, mutes, controls, standby: AWAKE };
}

/** The change that brings a scene about. */
export function changeTo(plan: Plan, scene: Scene): Required<Pick<Change, "ties">> & Change {
  const ties: Tie[] = [];
  const mutes: Mute[] = [];
  const controls: ControlValue[] = [];
  for (let output = 1; output <= plan.outputs.length; output++) {
    if (scene.routes[output] === ABSENT) continue;
    ties.push({ input: scene.routes[output], output });
    mutes.push({ output, muted: scene.mutes[output] === 1 });
  }
  for (let control = 0; scene.controls && control < plan.controls.length; control++)
    if (plan.controls[control].stored) controls.push({ control, value: scene.controls[control] });
  return { ties, mutes, controls, standby: scene.standby };
}

export function encodeScene(plan: Plan, { routes, mutes, controls, standby, held }: Scene): Uint8Array {
  const flags =
    (controls ? HAS_CONTROLS : 0) | (standby === undefined ? 0 : HAS_STANDBY | (standby << STANDBY_SHIFT));
  const bytes = [flags, 0];
  for (let output = 1; output <= plan.outputs.length; output++)
    if (routes[output] !== ABSENT)
      bytes.push(output | (held?.[output] ? FLAG : 0), routes[output] | (mutes[output] ? FLAG : 0));
  bytes[1] = bytes.length / 2 - 1;
  for (let index = 0; controls && index < plan.controls.length; index++) {
    const control = plan.controls[index];
    const value = controls[index];
    if (value === control.initial || !control.stored) continue;
    // A gain is kept in dB, so that it means the same on another chip.
    bytes.push(
      KINDS.indexOf(control.kind),
      control.unit,
      control.kind === "gain" ? Number(control.values[value]) : value,
    );
  }
  return Uint8Array.from(bytes);
}

/** Keeps all that applies to this board, and tells `drop` of the rest. */
export function decodeScene(
  plan: Plan,
  bytes: Uint8Array,
  drop?: (what: string) => void,
): Scene & { held: Uint8Array } {
  const held = new Uint8Array(plan.outputs.length + 1);
  const scene = { ...emptyScene(plan), held };
  if (bytes[0] & HAS_STANDBY) scene.standby = bytes[0] >> STANDBY_SHIFT;
  const controlsStart = Math.min(2 + 2 * bytes[1], bytes.length);
  for (let at = 2; at + 1 < controlsStart; at += 2) {
    const output = bytes[at] & ~FLAG;
    const input = bytes[at + 1] & ~FLAG;
    if (checkTie(plan, input, output)) {
      drop?.(`input ${input} to output ${output}`);
      continue;
    }
    scene.routes[output] = input;
    if (bytes[at] & FLAG) held[output] = 1;
    if (!(bytes[at + 1] & FLAG)) continue;
    if (plan.outputs[output - 1].canMute) scene.mutes[output] = 1;
    else drop?.(`the mute of output ${output}`);
  }
  if (bytes[0] & HAS_CONTROLS) scene.controls = decodeControls(plan, bytes, controlsStart, drop);
  return scene;
}

function decodeControls(
  plan: Plan,
  bytes: Uint8Array,
  start: number,
  drop?: (what: string) => void,
): Uint8Array {
  const controls = factoryControls(plan);
  const count = controls.length;
  let index = -1;
  for (let at = start; at + 2 < bytes.length; at += 3) {
    const kind = KINDS[bytes[at]];
    const unit = bytes[at + 1];
    // They are stored in the board's order, so going on from the last one finds the next at once.
    let found: ControlPlan | undefined;
    for (let tries = count; tries > 0 && !found; tries--) {
      const candidate = plan.controls[(index = (index + 1) % count)];
      if (candidate.kind === kind && candidate.unit === unit && candidate.stored) found = candidate;
    }
    const value = kind === "gain" ? (found?.values.indexOf(String(bytes[at + 2])) ?? -1) : bytes[at + 2];
    if (found?.values[value] === undefined) drop?.(controlName({ kind, unit }));
    else controls[index] = value;
  }
  return controls;
}
