import type { Origin } from "../events.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { AWAKE, DOZING, State } from "../state.js";
import { checkMute, checkTie, isForSound, type Change, type ControlValue, type Mute } from "./change.js";
import { Router } from "./router.js";
import { SoundRouter } from "./sound-router.js";

/** The outputs that a change ties on each level: those it names, then those that must go with them. */
export interface Tied {
  readonly video: number[];
  readonly audio: number[];
}

/** Works a change into a state, and touches no chip. After a refusal the state is good for nothing. */
export class ChangePlanner {
  readonly #plan: Plan;
  readonly #state: State;
  readonly #before: State;
  readonly #video: Router;
  readonly #audio: SoundRouter | undefined;

  constructor(plan: Plan, state: State, before: State) {
    this.#plan = plan;
    this.#state = state;
    this.#before = before;
    this.#video = new Router(plan, state, before, "video");
    this.#audio = state.sounds.length ? new SoundRouter(plan, state, before) : undefined;
  }

  plan(change: Change, origin: Origin, tied: Tied): Refusal | undefined {
    const { ties, joins, mutes, controls } = change;
    const refusal =
      (ties || joins ? this.#route(change, tied) : undefined) ??
      (mutes && this.#mute(mutes)) ??
      (controls && this.#control(controls, origin)) ??
      this.#setStandby(change, origin);
    if (!refusal) this.#follow(controls);
    return refusal;
  }

  #route(change: Change, tied: Tied): Refusal | undefined {
    const plan = this.#plan;
    const { ties = [], joins } = change;
    for (let i = 0; i < ties.length; i++) {
      const refusal = checkTie(plan, ties[i].input, ties[i].output, ties[i].level);
      if (refusal) return refusal;
    }
    if (!this.#audio)
      return joins?.length ? { refused: "no-audio", output: joins[0] } : this.#video.route(ties, tied.video);
    const pictures = ties.filter(({ output, level }) => !isForSound(plan.outputs[output - 1], level));
    return this.#video.route(pictures, tied.video) ?? this.#audio.route(change, tied.video, tied.audio);
  }

  #mute(mutes: readonly Mute[]): Refusal | undefined {
    const state = this.#state;
    for (let i = 0; i < mutes.length; i++) {
      const refusal = checkMute(this.#plan, mutes[i]);
      if (refusal) return refusal;
      const { output, muted, level } = mutes[i];
      const target = this.#plan.outputs[output - 1];
      // An output with audio alone has one mute, under both names.
      if (level === "audio" || target.kind === "audio") state.soundMutes[output] = muted ? 1 : 0;
      if (!isForSound(target, level)) state.mutes[output] = muted ? 1 : 0;
    }
    return undefined;
  }

  #control(values: readonly ControlValue[], origin: Origin): Refusal | undefined {
    for (let i = 0; i < values.length; i++) {
      const { control, value } = values[i];
      const { values: choices, stored, kind } = this.#plan.controls[control];
      if (choices[value] === undefined) return { refused: "bad-value", expected: choices.join(" or ") };
      if (!stored && kind !== "supply" && origin !== "firmware") return { refused: "follows", control };
      this.#state.controls[control] = value;
    }
    return undefined;
  }

  #setStandby({ ties, standby }: Change, origin: Origin): Refusal | undefined {
    const state = this.#state;
    // Whoever picks an input wants it more than the unit wants to doze.
    const wakes = state.standby === DOZING && ties?.length && origin !== "firmware";
    const wanted = standby ?? (wakes ? AWAKE : state.standby);
    if (wanted === state.standby) return undefined;
    if (!hasStandby(this.#plan)) return { refused: "no-standby" };
    state.standby = wanted;
    return undefined;
  }

  /** A stored control follows when its route moves, unless the change gives it a value. Any other always does. */
  #follow(given: readonly ControlValue[] | undefined): void {
    const { routeFollows, controls } = this.#plan;
    const state = this.#state;
    for (let i = 0; i < routeFollows.length; i++) {
      const rule = routeFollows[i];
      const { control, output } = rule;
      const moved = state.routes[output] !== this.#before.routes[output];
      if (!controls[control].stored || (moved && !given?.some((each) => each.control === control)))
        state.controls[control] = state.follow(rule);
    }
  }
}

/** Whether standby would turn anything off. */
export function hasStandby({ outputs, routeFollows, pinFollows }: Plan): boolean {
  return (
    outputs.some(({ canMute, sound }) => canMute || sound?.canMute) ||
    [...routeFollows, ...pinFollows].some(({ standby }) => standby !== undefined)
  );
}

/** Refuses a change that could not be made even with every other output untied. */
export function checkChange(plan: Plan, change: Change): Refusal | undefined {
  const planner = new ChangePlanner(plan, new State(plan), new State(plan));
  return planner.plan(change, "firmware", { video: [], audio: [] });
}
