import { freeze } from "../../drivers/freeze.js";
import type { Applied, Events, Origin } from "../events.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Destination, Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { changesChip, State } from "../state.js";
import { ChangePlanner, type Tied } from "./change-planner.js";
import { isForSound, type Change } from "./change.js";

export type Outcome = Applied | Refusal;

const NONE: readonly number[] = freeze([]);

/** The one way to change the state: a change is planned whole, then written whole or taken back. */
export class Switcher {
  readonly state: State;
  /** The state as the last change left it. */
  readonly #settled: State;
  readonly #plan: Plan;
  readonly #hardware: Hardware;
  readonly #planner: ChangePlanner;
  readonly #events: Events;

  constructor(plan: Plan, state: State, hardware: Hardware, events: Events) {
    this.state = state;
    this.#settled = new State(plan);
    this.#plan = plan;
    this.#hardware = hardware;
    this.#planner = new ChangePlanner(plan, state, this.#settled);
    this.#events = events;
  }

  /**
   * A dead chip stops a change only if it has a route, mute or control to change, or no other chip is
   * concerned. Otherwise it gets the state when it answers again. `onMade` is for a reply that should
   * not wait until every listener has heard of the change.
   */
  apply(change: Change, origin: Origin, onMade?: () => void): Outcome {
    const { state } = this;
    const settled = this.#settled;
    const hardware = this.#hardware;
    const tied: Tied = { video: [], audio: [] };
    const refusal = this.#planner.plan(change, origin, tied);
    if (refusal) {
      state.copy(settled);
      return refusal;
    }
    const controls = differences(state.controls, settled.controls);
    this.#markChips(change, tied, controls);
    const missed = hardware.commit((chip) => !change.insist && changesChip(this.#plan, chip, settled, state));
    if (missed?.failed && !change.insist) {
      state.copy(settled);
      hardware.undo();
      return { refused: "chip", chip: missed.chip };
    }
    onMade?.();
    const applied = this.#describe(change, origin, tied.video, controls, missed?.chip);
    settled.copy(state);
    this.#events.emit(applied);
    return applied;
  }

  /** The input that really reaches `output`: 0 for none, undefined when a chip on the way does not answer. */
  showing(output: number): number | undefined {
    const target = this.#plan.outputs[output - 1];
    const shown = this.#reaching(target, this.state.routes[output]);
    const detector = this.#plan.detectors[target.detector ?? -1];
    const probe = detector && !detector.spare && this.#hardware.probes[detector.selector];
    return shown && probe ? detector.inputs[probe] : shown;
  }

  /** The same for its audio. */
  hearing(output: number): number | undefined {
    const target = this.#plan.outputs[output - 1];
    const { sound } = target;
    return sound ? this.#reaching(sound.inline ? target : sound, this.state.sounds[output]) : 0;
  }

  #reaching({ lanes }: Destination, input: number): number | undefined {
    let shown = input;
    for (const lane of lanes) {
      for (const { selector, tap } of lane.paths[input][this.state.paths[lane.index]] ?? []) {
        const chip = this.#hardware.chips[this.#plan.selectors[selector].chip];
        if (chip.culprit) return undefined;
        if (!chip.passes(chip.plan.taps[tap])) shown = 0;
      }
    }
    return shown;
  }

  /** Whatever a change names is sent even when it looks unchanged, so that a dead chip is reported. */
  #markChips({ mutes = [], controls: given }: Change, tied: Tied, controls: readonly number[]): void {
    const { outputs } = this.#plan;
    const { routes, sounds, standby } = this.state;
    for (let i = 0; i < tied.video.length; i++)
      this.#markPath(outputs[tied.video[i] - 1], routes[tied.video[i]]);
    for (let i = 0; i < tied.audio.length; i++)
      this.#markPath(outputs[tied.audio[i] - 1].sound as Destination, sounds[tied.audio[i]]);
    for (let i = 0; i < mutes.length; i++) {
      const { output, level } = mutes[i];
      if (!level && tied.video.includes(output)) continue;
      const target = outputs[output - 1];
      this.#markPath(isForSound(target, level) ? (target.sound as Destination) : target, 0);
    }
    for (let i = 0; i < controls.length; i++) this.#markControl(controls[i]);
    if (given?.length === 1) this.#markControl(given[0].control);
    if (standby !== this.#settled.standby) this.#hardware.claimAll();
  }

  /** An output's own selectors, and the links that bring `input` to it. */
  #markPath({ lanes, linked }: Destination, input: number): void {
    for (let i = 0; i < lanes.length; i++) {
      const { selector, paths, index } = lanes[i];
      const path = linked ? paths[input][this.state.paths[index]] : undefined;
      this.#hardware.claim(selector);
      for (let hop = 1; path && hop < path.length; hop++) this.#hardware.claim(path[hop].selector);
    }
  }

  #markControl(control: number): void {
    const { targets } = this.#plan.controls[control];
    for (let i = 0; i < targets.length; i++) this.#hardware.touch(targets[i]);
  }

  #describe(
    { mutes, preset }: Change,
    origin: Origin,
    tied: readonly number[],
    controls: readonly number[],
    missed: number | undefined,
  ): Applied {
    const { state } = this;
    const settled = this.#settled;
    return {
      origin,
      tied,
      moved: tied.filter((output) => state.routes[output] !== settled.routes[output]),
      muted: mutes ? differences(state.mutes, settled.mutes) : NONE,
      sounds: state.sounds.length ? this.#movedSounds(tied) : NONE,
      soundMuted: mutes ? differences(state.soundMutes, settled.soundMutes) : NONE,
      controls,
      standby: state.standby !== settled.standby,
      missed,
      preset,
    };
  }

  /** The output that was asked for comes first. */
  #movedSounds([first]: readonly number[]): number[] {
    const { sounds, breakaways } = this.state;
    const settled = this.#settled;
    const moved: number[] = [];
    for (let output = 1; output < sounds.length; output++) {
      if (sounds[output] === settled.sounds[output] && breakaways[output] === settled.breakaways[output])
        continue;
      if (output === first) moved.unshift(output);
      else moved.push(output);
    }
    return moved;
  }
}

function differences(now: Uint8Array, before: Uint8Array): number[] {
  const indexes: number[] = [];
  for (let i = 0; i < now.length; i++) if (now[i] !== before[i]) indexes.push(i);
  return indexes;
}
