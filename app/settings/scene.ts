import type { ControlPlan, OutputPlan, Plan } from "../plan.js";
import {
  factoryTies,
  isForSound,
  type Change,
  type ControlValue,
  type Mute,
  type Tie,
} from "../routing/change.js";
import { AWAKE, type State } from "../state.js";

/** In `routes` and `sounds`: the scene names no input. */
export const ABSENT = 0xff;

/** What a preset or the stored state holds, laid out as in `State`. */
export interface Scene {
  /** An output that is absent is left alone. */
  readonly routes: Uint8Array;
  readonly mutes: Uint8Array;
  /** Audio that is absent goes with its video or, if it is broken away, stays where it is. */
  readonly sounds: Uint8Array;
  readonly soundMutes: Uint8Array;
  readonly breakaways: Uint8Array;
  /** Absent in a preset that leaves the controls alone. */
  controls?: Uint8Array;
  standby?: number;
  /** By output: its input was chosen by hand. */
  held?: Uint8Array;
}

export function controlName({ kind, unit }: Pick<ControlPlan, "kind" | "unit">): string {
  return kind === "gain" || kind === "aux" || unit ? `${kind}${unit}` : kind;
}

/** Whether its audio has a route apart from the output's own. */
export function hasOwnSound(target: OutputPlan | undefined): boolean {
  return !!target?.sound && !target.sound.inline;
}

/** Where an output's audio goes when it follows `input`. */
export function followingSound({ sound }: OutputPlan, input: number): number {
  return sound?.inputs.includes(input) ? input : 0;
}

export function emptyScene(plan: Plan): Scene {
  const size = plan.outputs.length + 1;
  return {
    routes: new Uint8Array(size).fill(ABSENT),
    mutes: new Uint8Array(size),
    sounds: new Uint8Array(size).fill(ABSENT),
    soundMutes: new Uint8Array(size),
    breakaways: new Uint8Array(size),
  };
}

/** What a preset takes from the state. */
export function sceneOf(plan: Plan, state: State): Scene {
  const { routes, mutes, controls, breakaways, soundMutes } = state;
  // Audio that follows can still be elsewhere: when outputs share it, or it cannot be silenced.
  const sounds = routes.map((input, output) => {
    const target = plan.outputs[output - 1];
    const isElsewhere =
      hasOwnSound(target) && (breakaways[output] || state.sounds[output] !== followingSound(target, input));
    return isElsewhere ? state.sounds[output] : ABSENT;
  });
  return { routes, mutes, sounds, soundMutes, breakaways, controls };
}

export function factoryControls({ controls }: Plan): Uint8Array {
  return Uint8Array.from(controls, ({ initial }) => initial);
}

/** Each output on its lowest input, and each control at its factory value or at that of the route it follows. */
export function factoryScene(plan: Plan): Scene {
  const scene = emptyScene(plan);
  const controls = factoryControls(plan);
  for (const { input, output } of factoryTies(plan)) scene.routes[output] = input;
  for (const { control, output, values } of plan.routeFollows)
    controls[control] = values[scene.routes[output]] ?? values[0];
  return { ...scene, controls, standby: AWAKE };
}

/** Does to a scene what a tie that `checkTie` allows would do to the state. */
export function tieInScene(plan: Plan, scene: Scene, { input, output, level }: Tie): void {
  const target = plan.outputs[output - 1];
  if (!hasOwnSound(target)) scene.routes[output] = input;
  else if (isForSound(target, level)) {
    scene.sounds[output] = input;
    scene.breakaways[output] = 1;
  } else {
    const sound = soundInScene(plan, scene, output);
    scene.routes[output] = input;
    scene.sounds[output] = level === "video" ? sound : ABSENT;
    scene.breakaways[output] = level === "video" ? 1 : 0;
  }
}

/** The input that an output would hear, or ABSENT if the scene leaves that alone. */
export function soundInScene(plan: Plan, { routes, sounds, breakaways }: Scene, output: number): number {
  const follows = sounds[output] === ABSENT && !breakaways[output] && routes[output] !== ABSENT;
  return follows ? followingSound(plan.outputs[output - 1], routes[output]) : sounds[output];
}

/** The change that brings a scene about. */
export function changeTo(
  plan: Plan,
  scene: Scene,
): Required<Pick<Change, "ties" | "mutes" | "controls">> & Change {
  const ties: Tie[] = [];
  const joins: number[] = [];
  const mutes: Mute[] = [];
  const controls: ControlValue[] = [];
  for (let output = 1; output <= plan.outputs.length; output++) {
    const input = scene.routes[output];
    if (input !== ABSENT) {
      ties.push({ input, output, level: scene.breakaways[output] ? "video" : undefined });
      mutes.push({ output, muted: scene.mutes[output] === 1 });
    }
    if (!hasOwnSound(plan.outputs[output - 1])) continue;
    const sound = scene.sounds[output];
    const muted = scene.soundMutes[output] === 1;
    if (sound !== ABSENT) ties.push({ input: sound, output, level: "audio" });
    if (sound !== ABSENT && !scene.breakaways[output]) joins.push(output);
    if (muted || soundInScene(plan, scene, output) !== ABSENT) mutes.push({ output, muted, level: "audio" });
  }
  for (let control = 0; scene.controls && control < plan.controls.length; control++)
    if (plan.controls[control].stored) controls.push({ control, value: scene.controls[control] });
  return { ties, joins, mutes, controls, standby: scene.standby };
}
