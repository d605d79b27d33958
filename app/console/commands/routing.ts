import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { tiesToAll } from "../../routing/change.js";
import { AWAKE, STANDBY } from "../../state.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command, Reply, Session } from "../command.js";
import { label } from "../explain.js";
import { request } from "../requests.js";
import { tell, tellChange } from "../rows.js";
import { ON_OFF, type Words } from "../words.js";

const FIXED_GAIN = "6";

function* mute(muted: boolean, words: Words, unit: Unit, session: Session): Reply {
  const outputs = words.outputs() ?? words.everyOutput();
  request(unit, session, { mutes: outputs.map((output) => ({ output, muted })) });
  yield* tell(unit, session, Topic.Mute, outputs);
}

export const ROUTING_COMMANDS: readonly Command[] = freeze([
  {
    name: "route",
    usage: ["route <input>|none [to] <output>...|all"],
    summary: "show an input on outputs; all means every output that it can reach",
    examples: ["route 3 to 1", "route 2 all", 'route "Game console" to 1 2'],
    completions: ["input", "output"],
    *run(words, unit, session) {
      const input = words.inputOrNone();
      words.skip("to");
      const outputs = words.outputs();
      const ties = outputs?.map((output) => ({ input, output })) ?? tiesToAll(unit.plan, input);
      const applied = request(unit, session, { ties });
      const asked = (output: number): boolean =>
        applied.moved.includes(output) || ties.some((tie) => tie.output === output);
      yield* tellChange(unit, session, applied, applied.tied.filter(asked));
    },
  },
  {
    name: "routes",
    usage: ["routes <input>,<input>..."],
    summary: "give the input numbers of outputs 1, 2 and so on, as one change; 0 unties",
    examples: ["routes 1,2,2,4"],
    *run(words, unit, session) {
      const list = words.text("the list of inputs").replaceAll(" ", "");
      const inputs = list.split(",", unit.plan.outputs.length + 1);
      if (!/^[\d,]+$/.test(list) || inputs.includes(""))
        throw words.misuse("expected numbers with commas between");
      const ties = inputs.map((input, index) => ({ input: Number(input), output: index + 1 }));
      const applied = request(unit, session, { ties });
      yield* tellChange(unit, session, applied, applied.tied);
    },
  },
  {
    name: "mute",
    usage: ["mute <output>...|all"],
    summary: "blank outputs; they keep their routes",
    examples: ["mute 1", "mute all"],
    completions: ["output"],
    run: (words, unit, session) => mute(true, words, unit, session),
  },
  {
    name: "unmute",
    usage: ["unmute <output>...|all"],
    summary: "show muted outputs again",
    examples: ["unmute 1 2"],
    completions: ["output"],
    run: (words, unit, session) => mute(false, words, unit, session),
  },
  {
    name: "gain",
    usage: ["gain <output> <dB>"],
    summary: "set an output's gain: 4 or 6 on an NJW1328, 0 or 6 on an NJW1320",
    examples: ["gain 2 4"],
    completions: ["output", []],
    *run(words, unit, session) {
      const output = words.named("output");
      const decibels = words.word("the gain").replace(/^\+|db$/gi, "");
      words.skip("db");
      words.end();
      const control = unit.plan.outputs[output - 1].gain;
      const values = control === undefined ? [FIXED_GAIN] : unit.plan.controls[control].values;
      const value = values.indexOf(decibels);
      const name = label(unit, "output", output);
      if (value < 0)
        throw new CommandError(`the gain of ${name} can only be ${values.join(" or ")} dB`, "bad-value");
      if (control === undefined) return yield { text: `the gain of ${name} is fixed at ${FIXED_GAIN} dB` };
      request(unit, session, { controls: [{ control, value }] });
      yield* tell(unit, session, Topic.Control, [control]);
    },
  },
  {
    name: "standby",
    usage: ["standby on|off"],
    summary: "blank every output and save power; routes are kept",
    examples: ["standby on"],
    completions: [ON_OFF],
    *run(words, unit, session) {
      const standby = words.choice(ON_OFF) === "on" ? STANDBY : AWAKE;
      words.end();
      const applied = request(unit, session, { standby });
      yield* tellChange(unit, session, { ...applied, standby: true });
    },
  },
] satisfies Command[]);

freeze(mute);
