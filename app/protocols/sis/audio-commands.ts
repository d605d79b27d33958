import { freeze } from "../../../drivers/freeze.js";
import type { Refusal } from "../../refusal.js";
import { checkAudio, gainChange, gainOf, outputsWithAudio, type Gain } from "../audio.js";
import { checkInput, EVERY } from "../ties.js";
import {
  BAD_VALUE,
  guarded,
  harmless,
  NOT_POSSIBLE,
  padded,
  tagged,
  type Answer,
  type Command,
  type Sis,
} from "./command.js";

function withAudio(command: Command): Command {
  return { ...command, needsAudio: true };
}

function mute({ unit, connection }: Sis, output: number, value: number, reply: string): Answer {
  if (value > 1) return BAD_VALUE;
  const outputs = output === EVERY ? outputsWithAudio(unit) : [output];
  const mutes = outputs.map((each) => ({ output: each, muted: value === 1, level: "audio" as const }));
  return connection.confirm({ mutes }, `${reply}\r\n`);
}

function readMute(sis: Sis, output: number, tag: string): Answer {
  return checkAudio(sis.unit, output) ?? tagged(sis, tag, sis.unit.switcher.state.soundMutes[output]);
}

/** Extron's volume counts in dB up to the output's own level. Our parts only amplify, so theirs lies above it. */
export function volumeOf(sis: Sis, output: number): number {
  return sis.model.unityVolume + (gainOf(sis.unit, output) ?? 0);
}

function setVolume({ unit, connection, model }: Sis, output: number, volume: Gain, tag: string): Answer {
  const step = gainChange(unit, output, typeof volume === "number" ? volume - model.unityVolume : volume);
  if (!step) return checkAudio(unit, output) ?? NOT_POSSIBLE;
  return connection.confirm(step.change, `${tag}${model.unityVolume + step.dB}\r\n`);
}

function readVolume(sis: Sis, output: number, tag: string): Answer {
  return checkAudio(sis.unit, output) ?? tagged(sis, tag, volumeOf(sis, output));
}

function resetVolumes({ unit, connection }: Sis): Refusal | undefined {
  const controls = outputsWithAudio(unit).flatMap(
    (output) => gainChange(unit, output, 0)?.change.controls ?? [],
  );
  return connection.confirm({ controls }, "Zpv\r\n");
}

/** Inputs have no gain of their own, so it is always 0 dB. */
function inputGain(sis: Sis, [input, dB]: readonly number[]): Answer {
  const tag = `In${padded(sis, input)} Aud`;
  return (
    checkInput(sis.unit, input) ?? (dB ? NOT_POSSIBLE : dB === 0 ? `${tag}+00` : tagged(sis, tag, "+00"))
  );
}

export function volumeTag(sis: Sis, output: number): string {
  return `Out${padded(sis, output)} Vol`;
}

const INPUT_GAINS = freeze({
  "n*nG nG": withAudio(harmless(inputGain)),
  "n+G n-G": harmless(() => NOT_POSSIBLE),
  WZA: withAudio(harmless(() => "Zpa")),
  WZV: withAudio(guarded(resetVolumes)),
});

export const MATRIX_AUDIO_COMMANDS: Readonly<Record<string, Command>> = freeze({
  ...INPUT_GAINS,
  "n*nZ": withAudio(guarded((sis, [output, value]) => mute(sis, output, value, `Amt${output}*${value}`))),
  "n*Z": withAudio(guarded((sis, [value]) => mute(sis, EVERY, value, `Amt${value}`))),
  nZ: withAudio(harmless((sis, [output]) => readMute(sis, output, `Amt${output}*`))),
  "n*nV": withAudio(
    guarded((sis, [output, volume]) => setVolume(sis, output, volume, volumeTag(sis, output))),
  ),
  "n+V": withAudio(guarded((sis, [output]) => setVolume(sis, output, "up", volumeTag(sis, output)))),
  "n-V": withAudio(guarded((sis, [output]) => setVolume(sis, output, "down", volumeTag(sis, output)))),
  nV: withAudio(harmless((sis, [output]) => readVolume(sis, output, volumeTag(sis, output)))),
});

export const SWITCHER_AUDIO_COMMANDS: Readonly<Record<string, Command>> = freeze({
  ...INPUT_GAINS,
  nZ: withAudio(guarded((sis, [value]) => mute(sis, sis.connection.target, value, `Amt${value}`))),
  Z: withAudio(harmless((sis) => readMute(sis, sis.connection.target, "Amt"))),
  nV: withAudio(guarded((sis, [volume]) => setVolume(sis, sis.connection.target, volume, "Vol"))),
  "+V": withAudio(guarded((sis) => setVolume(sis, sis.connection.target, "up", "Vol"))),
  "-V": withAudio(guarded((sis) => setVolume(sis, sis.connection.target, "down", "Vol"))),
  V: withAudio(harmless((sis) => readVolume(sis, sis.connection.target, "Vol"))),
});
