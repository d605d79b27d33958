import type { Plan } from "./plan.js";

export const AWAKE = 0;
export const STANDBY = 1;
/** Standby that began for want of a signal, and ends when one comes. */
export const DOZING = 2;

/** The switcher's state, in one block of bytes so that a change can be taken back with one copy. */
export class State {
  /** By output: its input, or 0 when untied. */
  readonly routes: Uint8Array;
  readonly mutes: Uint8Array;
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
    const cells = new Uint8Array(2 * outputs + plan.controls.length + plan.selectors.length + plan.laneCount);
    let used = 0;
    const take = (count: number): Uint8Array => cells.subarray(used, (used += count));
    this.#cells = cells;
    this.routes = take(outputs);
    this.mutes = take(outputs);
    this.controls = take(plan.controls.length);
    this.positions = take(plan.selectors.length).fill(1);
    this.paths = take(plan.laneCount);
    plan.controls.forEach((control, index) => (this.controls[index] = control.initial));
  }

  copy(other: State): void {
    this.#cells.set(other.#cells);
    this.standby = other.standby;
  }
}

/** Whether any route, mute or control of a chip differs between two states. Standby does not count. */
export function changesChip(plan: Plan, chip: number, before: State, after: State): boolean {
  for (const { selector, output } of plan.chips[chip].taps)
    if (
      before.positions[selector] !== after.positions[selector] ||
      before.routes[output] !== after.routes[output] ||
      before.mutes[output] !== after.mutes[output]
    )
      return true;
  return plan.controls.some(
    ({ targets }, control) =>
      before.controls[control] !== after.controls[control] && targets.some((target) => target.chip === chip),
  );
}
