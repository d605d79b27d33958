import type { Plan, SoundPlan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import type { State } from "../state.js";
import { isForSound, type Change, type Tie } from "./change.js";
import { Router } from "./router.js";

/** Decides where audio goes when a change is made: with the video, or where it was told to. */
export class SoundRouter {
  readonly #plan: Plan;
  readonly #state: State;
  readonly #router: Router;

  constructor(plan: Plan, state: State, before: State) {
    this.#plan = plan;
    this.#state = state;
    this.#router = new Router(plan, state, before, "audio");
  }

  /** The video has been routed, and `tied` has its outputs. This fills `soundTied` in the same way. */
  route({ ties, joins }: Change, tied: readonly number[], soundTied: number[]): Refusal | undefined {
    const soundTies: Tie[] = [];
    const refusal = (ties && this.#takeTies(ties, soundTies)) ?? (joins && this.#join(joins));
    if (refusal) return refusal;
    const following = joins ? [...tied, ...joins] : tied;
    for (let i = 0; i < following.length; i++) this.#follow(following[i], soundTies);
    return this.#router.route(soundTies, soundTied);
  }

  /** Notes which outputs break away or join, and keeps the last word on each one's audio. */
  #takeTies(ties: readonly Tie[], soundTies: Tie[]): Refusal | undefined {
    const state = this.#state;
    for (let i = 0; i < ties.length; i++) {
      const { input, output, level } = ties[i];
      const target = this.#plan.outputs[output - 1];
      if (!target.sound || level === "following") continue;
      if (target.sound.inline) {
        if (isForSound(target, level) && input !== state.routes[output])
          return { refused: "no-breakaway", output };
        continue;
      }
      state.breakaways[output] = level ? 1 : 0;
      if (level === "video") continue;
      const earlier = soundTies.findIndex((tie) => tie.output === output);
      if (earlier >= 0) soundTies.splice(earlier, 1);
      if (level) soundTies.push(ties[i]);
    }
    return undefined;
  }

  #join(outputs: readonly number[]): Refusal | undefined {
    for (const output of outputs) {
      const target = this.#plan.outputs[output - 1];
      if (!target?.sound) return { refused: target ? "no-audio" : "no-output", output };
      this.#state.breakaways[output] = 0;
    }
    return undefined;
  }

  #follow(output: number, soundTies: Tie[]): void {
    const { sound } = this.#plan.outputs[output - 1];
    const { routes, sounds, breakaways } = this.#state;
    if (!sound || breakaways[output]) return;
    const input = sound.inputs.includes(routes[output]) ? routes[output] : 0;
    if (sound.inline) sounds[output] = input;
    else if ((input || sound.canMute) && !soundTies.some((tie) => overrules(tie, output, sound, input)))
      soundTies.push({ input, output });
  }
}

/** Following never refuses a change of picture: where outputs share their audio, the first has its way. */
function overrules(tie: Tie, output: number, { mates, rivals }: SoundPlan, input: number): boolean {
  const differs = input > 0 && tie.input > 0 && tie.input !== input;
  return tie.output === output || (differs && (mates.includes(tie.output) || rivals.includes(tie.output)));
}
