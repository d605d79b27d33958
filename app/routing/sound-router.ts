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
  route(
    { ties = [], joins = [] }: Change,
    tied: readonly number[],
    soundTied: number[],
  ): Refusal | undefined {
    const { outputs } = this.#plan;
    const { routes, sounds, breakaways } = this.#state;
    const asked = new Map<number, number>();
    for (const { input, output, level } of ties) {
      const target = outputs[output - 1];
      if (!target.sound || level === "following") continue;
      if (!target.sound.inline) breakaways[output] = level ? 1 : 0;
      if (isForSound(target, level)) asked.set(output, input);
      else if (!level) asked.delete(output);
    }
    for (const output of joins) {
      if (!outputs[output - 1]) return { refused: "no-output", output };
      if (!outputs[output - 1].sound) return { refused: "no-audio", output };
      breakaways[output] = 0;
    }

    const soundTies: Tie[] = [];
    for (const [output, input] of asked) {
      if (!outputs[output - 1].sound?.inline) soundTies.push({ input, output });
      else if (input !== routes[output]) return { refused: "no-breakaway", output };
    }
    for (const output of [...tied, ...joins]) {
      const { sound } = outputs[output - 1];
      if (!sound || breakaways[output]) continue;
      const input = sound.inputs.includes(routes[output]) ? routes[output] : 0;
      if (sound.inline) sounds[output] = input;
      else if ((input || sound.canMute) && !isDecided(output, sound, input, soundTies))
        soundTies.push({ input, output });
    }
    return this.#router.route(soundTies, soundTied);
  }
}

/** Following never refuses a change of picture: where outputs share their audio, the first has its way. */
function isDecided(
  output: number,
  { mates, rivals }: SoundPlan,
  input: number,
  ties: readonly Tie[],
): boolean {
  const conflicts = (tie: Tie): boolean =>
    input > 0 && tie.input > 0 && tie.input !== input && [...mates, ...rivals].includes(tie.output);
  return ties.some((tie) => tie.output === output || conflicts(tie));
}
