import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import type { Plan } from "../../plan.js";
import { tiesToAll } from "../../routing/change.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command, Reply, Session } from "../command.js";
import { refuse } from "../explain.js";
import { setGain, soundGain } from "../gains.js";
import { request } from "../requests.js";
import { tell, tellChange } from "../rows.js";
import type { Words } from "../words.js";

function audioOutputs({ outputs }: Plan): number[] {
  return outputs.flatMap(({ sound }, index) => (sound ? index + 1 : []));
}

function* mute(muted: boolean, words: Words, unit: Unit, session: Session): Reply {
  const outputs = words.outputs() ?? audioOutputs(unit.plan);
  request(unit, session, { mutes: outputs.map((output) => ({ output, muted, level: "audio" })) });
  for (const output of outputs) {
    const hasOneMute = unit.plan.outputs[output - 1].kind === "audio" && !session.json;
    yield* tell(unit, session, hasOneMute ? Topic.Mute : Topic.SoundMute, [output]);
  }
}

function* gain(words: Words, unit: Unit, session: Session): Reply {
  const output = words.named("output");
  if (!unit.plan.outputs[output - 1].sound) throw refuse(unit, { refused: "no-audio", output });
  yield* setGain(words, unit, session, soundGain(unit.plan, output));
}

function* route(words: Words, unit: Unit, session: Session): Reply {
  const input = words.skip("follow") ? undefined : words.inputOrNone();
  words.skip("to");
  const outputs = words.outputs() ?? tiesToAll(unit.plan, input ?? 0, "audio").map(({ output }) => output);
  const applied = request(
    unit,
    session,
    input === undefined
      ? { joins: outputs }
      : { ties: outputs.map((output) => ({ input, output, level: "audio" })) },
  );
  const sounds = [...new Set([...outputs, ...applied.sounds])];
  yield* tellChange(unit, session, { ...applied, sounds });
}

export const AUDIO_COMMAND: Command = freeze({
  name: "audio",
  usage: [
    "audio",
    "audio <input>|none|follow [to] <output>...|all",
    "audio mute|unmute <output>...|all",
    "audio gain <output> <dB>",
  ],
  summary: "break an output's audio away from its picture, let it follow again, mute it or set its gain",
  examples: ["audio 2 to 1", "audio follow 1", "audio mute all", "audio gain 1 4"],
  completions: [["follow", "none", "mute", "unmute", "gain"], "output"],
  suits: (plan) => audioOutputs(plan).length > 0,
  run(words, unit, session) {
    const outputs = audioOutputs(unit.plan);
    if (!outputs.length) throw new CommandError("this board has no audio", "no-audio");
    if (words.done) return tell(unit, session, Topic.Sound, outputs);
    if (words.skip("mute")) return mute(true, words, unit, session);
    if (words.skip("unmute")) return mute(false, words, unit, session);
    return (words.skip("gain") ? gain : route)(words, unit, session);
  },
} satisfies Command);

freeze([mute, gain, route]);
