import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import {
  breakAway,
  checkAudio,
  gainChange,
  gainOf,
  hasAudio,
  isBrokenAway,
  outputsWithAudio,
} from "../audio.js";
import { EVERY } from "../ties.js";
import { confirm, message, STEP_DOWN, STEP_UP, type Answer, type Call, type Command } from "./command.js";
import { reportText } from "./reports.js";

/** Editions of the reference guide number the output stage 1 or 2. Inputs have no gain. */
function isOutputStage(stage: number): boolean {
  return stage === 1 || stage === 2;
}

function setLevel(head: string, output: number, level: number, call: Call): Answer {
  const step = gainChange(call.unit, output, level === STEP_UP ? "up" : level === STEP_DOWN ? "down" : level);
  return !!step && confirm(step.change, { ...call, echo: `${head}${output},${step.dB}` });
}

function readLevel(head: string, output: number, { unit }: Call): Answer {
  return !checkAudio(unit, output) && `${head}${output},${gainOf(unit, output) ?? 0}`;
}

/** Audio's mute, level and following. Its ties are among the routing commands. */
export const AUDIO_COMMANDS: Readonly<Record<string, Command>> = freeze({
  AFV: {
    forms: ["n"],
    run([broken], call) {
      const change = broken <= 1 && breakAway(call.unit, broken === 1);
      return !!change && confirm(change, call);
    },
  },
  "AFV?": { forms: [""], run: (_, { unit }) => `AFV ${isBrokenAway(unit) ? 1 : 0}` },
  MUTE: {
    forms: ["*,n"],
    run([output, flag], call) {
      const outputs = output === EVERY ? outputsWithAudio(call.unit) : [output];
      const mutes = outputs.map((each) => ({ output: each, muted: flag === 1, level: "audio" as const }));
      return flag <= 1 && hasAudio(call.unit) && confirm({ mutes }, call);
    },
  },
  "MUTE?": {
    forms: ["*", ""],
    run([output = EVERY], { unit, connection }) {
      const outputs = outputsWithAudio(unit).filter((each) => output === EVERY || each === output);
      const lines = outputs.map((each) => message(reportText(Topic.SoundMute, each, unit)));
      return lines.length > 0 && void connection.reply(lines.join(""));
    },
  },
  "AUD-LVL": {
    forms: ["n,n,d"],
    run: ([stage, output, level], call) =>
      isOutputStage(stage) && setLevel(`AUD-LVL ${stage},`, output, level, call),
  },
  "AUD-LVL?": {
    forms: ["n,n"],
    run: ([stage, output], call) => isOutputStage(stage) && readLevel(`AUD-LVL ${stage},`, output, call),
  },
  VOLUME: { forms: ["n,d"], run: ([output, level], call) => setLevel("VOLUME ", output, level, call) },
  "VOLUME?": { forms: ["n"], run: ([output], call) => readLevel("VOLUME ", output, call) },
} satisfies Record<string, Command>);
