import { freeze } from "../../drivers/freeze.js";
import { Topic } from "../events.js";
import type { Plan } from "../plan.js";
import type { Unit } from "../unit.js";
import { CommandError } from "./command-error.js";
import type { Reply, Session } from "./command.js";
import { label, partOf } from "./explain.js";
import { request } from "./requests.js";
import { tell } from "./rows.js";
import type { Words } from "./words.js";

export interface Gain {
  readonly output: number;
  readonly what: "gain" | "audio gain";
  readonly control: number | undefined;
  /** In dB, where there is no control. */
  readonly fixed: number;
}

export function soundGain(plan: Plan, output: number): Gain {
  return { output, what: "audio gain", control: plan.outputs[output - 1].sound?.gain, fixed: 0 };
}

/** An output with audio alone has one gain, under both names. Video chips without a choice all give 6 dB. */
export function outputGain(plan: Plan, output: number): Gain {
  const { gain, kind } = plan.outputs[output - 1];
  if (kind === "audio") return soundGain(plan, output);
  return { output, what: "gain", control: gain, fixed: partOf(plan, output) === "SELECTOR" ? 0 : 6 };
}

export function decibelsOf({ plan, switcher }: Unit, { control, fixed }: Gain): number {
  return control === undefined
    ? fixed
    : Number(plan.controls[control].values[switcher.state.controls[control]]);
}

/** Sets a gain to the next word. */
export function* setGain(
  words: Words,
  unit: Unit,
  session: Session,
  { output, control, fixed, what }: Gain,
): Reply {
  const decibels = words.word("the gain").replace(/^\+|db$/gi, "");
  words.skip("db");
  words.end();
  const values = control === undefined ? [String(fixed)] : unit.plan.controls[control].values;
  const value = values.indexOf(decibels);
  const subject = `the ${what} of ${label(unit, "output", output)}`;
  if (value < 0) throw new CommandError(`${subject} can only be ${values.join(" or ")} dB`, "bad-value");
  if (control === undefined) return yield { text: `${subject} is fixed at ${fixed} dB` };
  request(unit, session, { controls: [{ control, value }] });
  yield* tell(unit, session, Topic.Control, [control]);
}

freeze(setGain);
