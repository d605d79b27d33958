import { freeze } from "../../drivers/support.js";
import type { Applied, Events, Origin } from "../events.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { Router, type Tie } from "./router.js";
import { AWAKE, DOZING, State } from "./state.js";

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
    this.#router = new Router(plan, state, hardware);
    this.#events = events;
  }

  apply(change: Change, origin: Origin): Outcome {
    const tied: number[] = [];
    const refusal =
      (change.ties && this.#router.route(change.ties, tied)) ??
      (change.mutes && this.#mute(change.mutes)) ??
      (change.controls && this.#control(change.controls, origin)) ??
      this.#standby(change, origin);
    if (refusal) return this.#takeBack(refusal);
    const followed = this.#plan.routeFollows.length ? this.#follow(tied, change.controls) : false;

    const { state } = this;
    const settled = this.#settled;
    // One dead chip must not keep all the others asleep.
    const standby = state.standby !== settled.standby;
    const missed = this.#hardware.commit(standby);
    if (missed !== undefined && !(standby && this.#hardware.reachedSome))
      return this.#takeBack({ refused: "chip", chip: missed });

    const applied: Applied = {
      origin,
      tied,
      moved: differences(state.routes, settled.routes),
      muted: change.mutes ? differences(state.mutes, settled.mutes) : NONE,
      controls: change.controls || followed ? differences(state.controls, settled.controls) : NONE,
      standby,
      missed,
    };
    settled.copy(state);
    this.#hardware.settle();
    this.#events.emit(applied);
    return applied;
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

  #takeBack(refusal: Refusal): Refusal {
    this.state.copy(this.#settled);
    this.#hardware.undo();
    return refusal;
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

  #standby(change: Change, origin: Origin): Refusal | undefined {
    const { state } = this;
    let { standby } = change;
    if (standby === undefined) {
      if (!change.ties || state.standby !== DOZING || origin === "firmware") return undefined;
      standby = AWAKE;
    }
    if (standby === state.standby) return undefined;
    if (!this.#plan.outputs.some((output) => output.canMute)) return { refused: "no-standby" };
    state.standby = standby;
    this.#hardware.claimAll();
    return undefined;
  }

  /** Sets the controls that follow a route, unless the change gives them a value of its own. */
  #follow(tied: readonly number[], given: readonly ControlValue[] | undefined): boolean {
    const { routeFollows } = this.#plan;
    let followed = false;
    for (let i = 0; i < routeFollows.length; i++) {
      const { control, output, values } = routeFollows[i];
      if (!tied.includes(output) || this.state.routes[output] === this.#settled.routes[output]) continue;
      if (given?.some((each) => each.control === control)) continue;
      this.#setControl(control, values[this.state.routes[output]]);
      followed = true;
    }
    return followed;
  }
}

function differences(now: Uint8Array, before: Uint8Array): number[] {
  const indexes: number[] = [];
  for (let i = 0, count = now.length; i < count; i++) if (now[i] !== before[i]) indexes.push(i);
  return indexes;
}
