import type { FollowRule, Plan } from "./plan.js";

export const AWAKE = 0;
export const STANDBY = 1;
/** Standby that began for want of a signal, and ends when one comes. */
export const DOZING = 2;

/** The switcher's state, in one block of bytes so that a change can be taken back with one copy. */
export class State {
  /** By output: its input, or 0 when untied. */
  readonly routes: Uint8Array;
  readonly mutes: Uint8Array;
  /** The same for audio. These three are empty on a board without it. */
  readonly sounds: Uint8Array;
  readonly soundMutes: Uint8Array;
  /** By output: 1 while its audio does not follow its video. */
  readonly breakaways: Uint8Array;
  /** By control: the index of its value. */
  readonly controls: Uint8Array;
  /** By selector. */
  readonly positions: Uint8Array;
  /** By lane: which of its paths it takes. */
  readonly paths: Uint8Array;
  standby = AWAKE;
  readonly #cells: Uint8Array;

  constructor(plan: Plan) {
    const outputs = plan.outputs.length + 1;
    const hasAudio = plan.outputs.some(({ sound }) => sound);
    const cells = new Uint8Array(
      (hasAudio ? 5 : 2) * outputs + plan.controls.length + plan.selectors.length + plan.laneCount,
    );
    let used = 0;
    const take = (count: number): Uint8Array => cells.subarray(used, (used += count));
    this.#cells = cells;
    this.routes = take(outputs);
    this.mutes = take(outputs);
    this.sounds = take(hasAudio ? outputs : 0);
    this.soundMutes = hasAudio ? take(outputs) : this.sounds;
    this.breakaways = hasAudio ? take(outputs) : this.sounds;
    this.controls = take(plan.controls.length);
    this.positions = take(plan.selectors.length).fill(1);
    this.paths = take(plan.laneCount);
    plan.controls.forEach((control, index) => (this.controls[index] = control.initial));
  }

  /** What a rule gives in this state. */
  follow({ output, values, muted, standby }: FollowRule): number {
    if (standby !== undefined && this.standby !== AWAKE) return standby;
    return muted !== undefined && this.mutes[output] ? muted : values[this.routes[output]];
  }

  copy(other: State): void {
    this.#cells.set(other.#cells);
    this.standby = other.standby;
  }
}

/** Whether any route, mute or control of a chip differs between two states. Standby does not count. */
export function changesChip(plan: Plan, chip: number, before: State, after: State): boolean {
  const differs = (field: "routes" | "mutes" | "sounds" | "soundMutes", output: number): boolean =>
    before[field][output] !== after[field][output];
  for (const { selector, ends } of plan.chips[chip].taps) {
    if (before.positions[selector] !== after.positions[selector]) return true;
    for (const { output, sound } of ends)
      if (differs(sound ? "sounds" : "routes", output) || differs(sound ? "soundMutes" : "mutes", output))
        return true;
  }
  return plan.controls.some(
    ({ targets }, control) =>
      before.controls[control] !== after.controls[control] && targets.some((target) => target.chip === chip),
  );
}
