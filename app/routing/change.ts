import type { OutputPlan, Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";

/**
 * Without a level, a tie is of both, and joins them. "video" and "audio" move one alone, and the audio is then
 * broken away. "following" moves the video, and the audio too unless it is broken away.
 */
export type TieLevel = "video" | "audio" | "following";

/** Input 0 unties the output. */
export interface Tie {
  readonly input: number;
  readonly output: number;
  readonly level?: TieLevel;
}

export interface Mute {
  readonly output: number;
  readonly muted: boolean;
  /** Without it, the picture is muted. */
  readonly level?: "audio";
}

export interface ControlValue {
  readonly control: number;
  readonly value: number;
}

export interface Change {
  readonly ties?: readonly Tie[];
  /** Outputs whose audio is to follow their video again. An audio tie in the same change still says where it is now. */
  readonly joins?: readonly number[];
  readonly mutes?: readonly Mute[];
  readonly controls?: readonly ControlValue[];
  readonly standby?: number;
  /** No dead chip stops it. */
  readonly insist?: boolean;
  /** The preset that it recalls. */
  readonly preset?: number;
}

/** The last word on a level of an output counts, which keeps a client's list as short as the board. */
export function addTie(ties: Tie[], tie: Tie): void {
  let place = ties.length;
  while (place-- && ties[place].output !== tie.output);
  // It may not pass a tie of another level on the same output.
  if (place >= 0 && ties[place].level === tie.level) return void (ties[place] = tie);
  while (place-- > 0)
    if (ties[place].output === tie.output && ties[place].level === tie.level) ties.splice(place, 1);
  ties.push(tie);
}

/** Whether a tie or mute of this level goes to an audio route beside the output's own. */
export function isForSound(target: OutputPlan, level: TieLevel | undefined): boolean {
  return level === "audio" && target.kind !== "audio";
}

/** Refuses a tie that no state of this board allows. */
export function checkTie(plan: Plan, input: number, output: number, level?: TieLevel): Refusal | undefined {
  if (input > plan.inputs.length || input < 0) return { refused: "no-input", input };
  const target = plan.outputs[output - 1];
  if (!target) return { refused: "no-output", output };
  const audio = isForSound(target, level);
  const destination = audio ? target.sound : target;
  if (!destination) return { refused: "no-audio", output };
  if (input)
    return destination.inputs.includes(input)
      ? undefined
      : { refused: audio ? "no-audio-path" : "no-path", input, output };
  // An output that cannot go dark is still untied when a rival takes its pins.
  if (destination.canMute || destination.rivals.length) return undefined;
  return { refused: audio ? "no-audio-mute" : "no-mute", output };
}

export function checkMute(plan: Plan, { output, muted, level }: Mute): Refusal | undefined {
  const target = plan.outputs[output - 1];
  if (!target) return { refused: "no-output", output };
  if (!isForSound(target, level))
    return muted && !target.canMute ? { refused: "no-mute", output } : undefined;
  if (!target.sound) return { refused: "no-audio", output };
  return muted && !target.sound.canMute ? { refused: "no-audio-mute", output } : undefined;
}

/** Ties for every output that `input` can reach. With none, the first output's refusal says why. */
export function tiesToAll(plan: Plan, input: number, level?: TieLevel): Tie[] {
  const ties: Tie[] = [];
  for (let output = 1; output <= plan.outputs.length; output++) {
    const target = plan.outputs[output - 1];
    const destination = level && isForSound(target, level) ? target.sound : target;
    if (destination && (!input || destination.inputs.includes(input))) ties.push({ input, output, level });
  }
  return ties.length ? ties : [{ input, output: 1, level }];
}

/** Each output on its lowest input. Of outputs that share pins, the first decides. */
export function factoryTies({ outputs }: Plan): Tie[] {
  const ties: Tie[] = [];
  outputs.forEach(({ inputs, rivals }, index) => {
    if (!ties.some(({ output }) => rivals.includes(output)))
      ties.push({ input: inputs[0], output: index + 1 });
  });
  return ties;
}
