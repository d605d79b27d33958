import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { range } from "../../text.js";
import { audioSize, hasAudio, isSplit, outputOfGain, outputsWithAudio } from "../audio.js";
import { commandTable, type CommandTable } from "../command-table.js";
import { checkOutput, EVERY } from "../ties.js";
import { MATRIX_AUDIO_COMMANDS, volumeOf, volumeTag } from "./audio-commands.js";
import {
  BAD_VALUE,
  guarded,
  harmless,
  NOT_POSSIBLE,
  padded,
  tagged,
  twoDigits,
  type Answer,
  type Command,
  type Sis,
} from "./command.js";
import { SisFraming } from "./framing.js";
import { TIE_COMMANDS, tieText } from "./matrix-ties.js";
import { lockMode, SHARED_COMMANDS, signalBits, syncRates } from "./shared-commands.js";

const MOST_DELAY = 10;

function mute({ unit, connection, model }: Sis, output: number, value: number, reply: string): Answer {
  if (value > model.highestMute) return BAD_VALUE;
  const outputs = output === EVERY ? range(1, unit.plan.outputs.length) : [output];
  return connection.confirm(
    { mutes: outputs.map((each) => ({ output: each, muted: value > 0 })) },
    `${reply}\r\n`,
  );
}

function unmuteAll({ unit, connection }: Sis): Answer {
  const mutes = [
    ...range(1, unit.plan.outputs.length).map((output) => ({ output, muted: false })),
    ...outputsWithAudio(unit).map((output) => ({ output, muted: false, level: "audio" as const })),
  ];
  return connection.confirm({ mutes }, "Zpz\r\n");
}

/** For each output: 1 for a muted picture, and 2 more for muted audio. */
function muteDigits({ unit }: Sis): string {
  const { mutes, soundMutes } = unit.switcher.state;
  return mutes
    .map((muted, output) => muted + (soundMutes[output] ? 2 : 0))
    .subarray(1)
    .join("");
}

function information(sis: Sis): string {
  const { inputs, outputs } = sis.unit.plan;
  const video = [inputs.length, outputs.length].map(twoDigits).join("X");
  const audio = hasAudio(sis.unit) ? audioSize(sis.unit).map(twoDigits).join("X") : video;
  return tagged(sis, sis.model.tagsIdentity ? "Info00*" : "", `V${video} A${audio}`);
}

/** The picture is never held back after a switch, so the only delay is 0. */
function delay(sis: Sis, [output, halfSeconds]: readonly (number | undefined)[]): Answer {
  const tag = `Out${padded(sis, output ?? 0)} Dly`;
  const missing = checkOutput(sis.unit, output ?? 0);
  if (missing || halfSeconds === undefined) return missing ?? tagged(sis, tag, "00");
  return halfSeconds > MOST_DELAY ? BAD_VALUE : halfSeconds ? NOT_POSSIBLE : `${tag}00`;
}

const COMMANDS = commandTable(
  TIE_COMMANDS,
  MATRIX_AUDIO_COMMANDS,
  SHARED_COMMANDS,
  freeze({
    "n*nB": guarded((sis, [output, value]) => mute(sis, output, value, `Vmt${output}*${value}`)),
    "n*B": guarded((sis, [value]) => mute(sis, EVERY, value, `Vmt${value}`)),
    nB: harmless(
      (sis, [output]) =>
        checkOutput(sis.unit, output) ?? tagged(sis, `Vmt${output}*`, sis.unit.switcher.state.mutes[output]),
    ),
    WVM: harmless((sis) => tagged(sis, "Mut", muteDigits(sis))),
    WZZ: guarded(unmuteAll),
    nLS: harmless((sis, [input]) =>
      input ? syncRates(sis, input) : tagged(sis, sis.model.signalsTag, signalBits(sis, "")),
    ),
    I: harmless(information),
    "Wn*nD WnD": harmless(delay),
    WZD: harmless(() => "Zpd"),
  }),
);

/** Extron SIS, matrix dialect. */
export class SisMatrix extends SisFraming {
  protected get commands(): CommandTable<Command> {
    return COMMANDS;
  }

  protected banner(identity: string): string {
    return `(c) Copyright 2026, ${identity}, ${this.unit.settings.get("part")}`;
  }

  protected reportText(topic: Topic, index: number, owed: boolean): string | undefined {
    const { mutes, soundMutes } = this.unit.switcher.state;
    switch (topic) {
      case Topic.Route:
      case Topic.Sound:
        return owed || this.connection.option("qik") !== "on"
          ? this.#tieReport(topic, index)
          : this.#quickReport();
      case Topic.Mute:
        return `Vmt${owed ? index : padded(this, index)}*${mutes[index]}`;
      case Topic.SoundMute:
        return `Amt${owed ? index : padded(this, index)}*${soundMutes[index]}`;
      case Topic.Control: {
        const output = outputOfGain(this.unit, index);
        return output ? volumeTag(this, output) + volumeOf(this, output) : undefined;
      }
      case Topic.Signal:
        return this.model.reportsSignals ? this.model.signalsTag + signalBits(this, "") : undefined;
      case Topic.Lock:
        return `Exe${lockMode(this)}`;
      case Topic.Saved:
        return `Spr${twoDigits(index)}`;
      case Topic.Recalled:
        return `Rpr${twoDigits(index)}`;
    }
    return undefined;
  }

  #tieReport(topic: Topic, output: number): string {
    const { routes, sounds } = this.unit.switcher.state;
    if (topic === Topic.Sound) return tieText(this, sounds[output], output, "$");
    return tieText(this, routes[output], output, isSplit(this.unit, output) ? "%" : "!");
  }

  /** One word stands for every tie that has changed. */
  #quickReport(): string {
    this.connection.reports.removeAll(Topic.Route);
    this.connection.reports.removeAll(Topic.Sound);
    return "Qik";
  }
}
