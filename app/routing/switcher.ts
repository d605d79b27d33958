import { freeze } from "../../drivers/freeze.js";
import type { Applied, Events, Origin } from "../events.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Plan } from "../plan.js";
import type { ChipRefusal, Refusal } from "../refusal.js";
import type { Job } from "../scheduler.js";
import { Router, type Tie } from "./router.js";
import { AWAKE, changesChip, DOZING, State } from "../state.js";

export interface Mute {
  readonly output: number;
  readonly muted: boolean;
}

export interface ControlValue {
  readonly control: number;
  readonly value: number;
}

export interface Change {
  readonly ties?: readonly Tie[];
  readonly mutes?: readonly Mute[];
  readonly controls?: readonly ControlValue[];
  readonly standby?: number;
  /** No dead chip stops it. */
  readonly insist?: boolean;
  /** The preset that it recalls. */
  readonly preset?: number;
}

export type Outcome = Applied | Refusal;

const NONE: readonly number[] = freeze([]);

/** The one way to change the state: a change is planned whole, then written whole or taken back. */
export class Switcher {
  readonly state: State;
  readonly #settled: State;
  readonly #plan: Plan;
  readonly #hardware: Hardware;
  readonly #router: Router;
  readonly #events: Events;

  constructor(plan: Plan, state: State, hardware: Hardware, events: Events) {
    this.state = state;
    this.#settled = new State(plan);
    this.#plan = plan;
    this.#hardware = hardware;
    this.#router = new Router(plan, state, this.#settled, hardware);
    this.#events = events;
  }

  request(change: Change, origin: Origin, done: (outcome: Outcome) => void): void {
    done(this.apply(change, origin));
  }

  *applyInSlices(change: Change, origin: Origin, insist = false): Job<Outcome> {
    yield;
    return this.apply({ ...change, insist }, origin);
  }

  /**
   * A dead chip stops a change only if it has a route, mute or control to change, or no other chip is
   * concerned. Otherwise it gets the state when it answers again.
   */
  apply(change: Change, origin: Origin): Outcome {
    const hardware = this.#hardware;
    const tied: number[] = [];
    let refusal = this.#prepare(change, origin, tied);
    let missed: ChipRefusal | undefined;
    while (!refusal && hardware.pending) {
      const chip = hardware.next;
      const failure = hardware.commit(chip);
      if (failure && !change.insist && changesChip(this.#plan, chip, this.#settled, this.state))
        refusal = failure;
      else missed ??= failure;
    }
    if (!change.insist && !hardware.reachedSome) refusal ??= missed;
    if (!refusal) return this.#settle(change, origin, tied, missed?.chip);
    this.state.copy(this.#settled);
    hardware.undo();
    return refusal;
  }

  /** Ties for every output that `input` can reach. With none, the first output's refusal says why. */
  tiesToAll(input: number): Tie[] {
    const ties: Tie[] = [];
    this.#plan.outputs.forEach((target, index) => {
      if (!input || target.lanes[0].paths[input]) ties.push({ input, output: index + 1 });
    });
    return ties.length ? ties : [{ input, output: 1 }];
  }

  /** The input that really reaches `output`: 0 for none, undefined when a chip on the way does not answer. */
  showing(output: number): number | undefined {
    const { lanes, detector } = this.#plan.outputs[output - 1];
    const hardware = this.#hardware;
    const input = this.state.routes[output];
    let shown = input;
    for (const lane of lanes) {
      for (const { selector, tap } of lane.paths[input]?.[this.state.paths[lane.index]] ?? []) {
        const chip = hardware.chips[this.#plan.selectors[selector].chip];
        if (chip.culprit) return undefined;
        if (!chip.passes(chip.plan.taps[tap])) shown = 0;
      }
    }
    const probe = hardware.probes[lanes[0].selector];
    return shown && probe && detector !== undefined ? this.#plan.detectors[detector].inputs[probe] : shown;
  }

  #prepare(change: Change, origin: Origin, tied: number[]): Refusal | undefined {
    const refusal =
      (change.ties && (this.#router.tie(change.ties, tied) ?? this.#router.link(tied))) ??
      (change.mutes && this.#mute(change.mutes)) ??
      (change.controls && this.#control(change.controls, origin));
    if (refusal) return refusal;
    if (this.#plan.routeFollows.length) this.#follow(change.controls);
    if (change.standby !== undefined) return this.#setStandby(change.standby);
    // Whoever picks an input wants a picture more than the unit wants to doze.
    return this.state.standby === DOZING && tied.length && origin !== "firmware"
      ? this.#setStandby(AWAKE)
      : undefined;
  }

  #settle(change: Change, origin: Origin, tied: readonly number[], missed: number | undefined): Applied {
    const { state } = this;
    const settled = this.#settled;
    const applied: Applied = {
      origin,
      tied,
      moved: change.ties ? differences(state.routes, settled.routes) : NONE,
      muted: change.mutes ? differences(state.mutes, settled.mutes) : NONE,
      controls: differences(state.controls, settled.controls),
      standby: state.standby !== settled.standby,
      missed,
      preset: change.preset,
    };
    settled.copy(state);
    this.#hardware.settle();
    this.#events.emit(applied);
    return applied;
  }

  #mute(mutes: readonly Mute[]): Refusal | undefined {
    for (let i = 0; i < mutes.length; i++) {
      const { output, muted } = mutes[i];
      const target = this.#plan.outputs[output - 1];
      if (!target) return { refused: "no-output", output };
      if (muted && !target.canMute) return { refused: "no-mute", output };
      this.state.mutes[output] = muted ? 1 : 0;
      for (let l = 0; l < target.lanes.length; l++) this.#hardware.claim(target.lanes[l].selector);
    }
    return undefined;
  }

  #control(values: readonly ControlValue[], origin: Origin): Refusal | undefined {
    const { controls, portFollows } = this.#plan;
    for (let i = 0; i < values.length; i++) {
      const { control, value } = values[i];
      const plan = controls[control];
      if (plan.values[value] === undefined)
        return { refused: "bad-value", expected: plan.values.join(" or ") };
      if (!plan.stored && origin !== "firmware" && portFollows.some((follow) => follow.control === control))
        return { refused: "follows", control };
      // A lone value is sent even when it looks unchanged, so that a dead chip is reported.
      if (values.length === 1 || this.state.controls[control] !== value) this.#setControl(control, value);
    }
    return undefined;
  }

  #setControl(control: number, value: number): void {
    const { targets } = this.#plan.controls[control];
    this.state.controls[control] = value;
    for (let i = 0; i < targets.length; i++) this.#hardware.touch(targets[i]);
  }

  #setStandby(standby: number): Refusal | undefined {
    const { state } = this;
    if (standby === state.standby) return undefined;
    if (!this.#plan.outputs.some((output) => output.canMute)) return { refused: "no-standby" };
    state.standby = standby;
    this.#hardware.claimAll();
    return undefined;
  }

  /** Sets the controls that follow a route, unless the change gives them a value of its own. */
  #follow(given: readonly ControlValue[] | undefined): void {
    const { routeFollows } = this.#plan;
    const { routes } = this.state;
    for (let i = routeFollows.length; i--;) {
      const follow = routeFollows[i];
      const input = routes[follow.output];
      if (input !== this.#settled.routes[follow.output] && !includesControl(given, follow.control))
        this.#setControl(follow.control, follow.values[input]);
    }
  }
}

function includesControl(values: readonly ControlValue[] | undefined, control: number): boolean {
  return values?.some((each) => each.control === control) ?? false;
}

function differences(now: Uint8Array, before: Uint8Array): number[] {
  const indexes: number[] = [];
  for (let i = 0, count = now.length; i < count; i++) if (now[i] !== before[i]) indexes.push(i);
  return indexes;
}

freeze(Switcher);
