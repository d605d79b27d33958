import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import type { TieLevel } from "../../routing/change.js";
import { inputOf, isSplit, outputOfGain } from "../audio.js";
import { commandTable, type CommandTable } from "../command-table.js";
import { checkInput, tiesFor } from "../ties.js";
import { SWITCHER_AUDIO_COMMANDS, volumeOf } from "./audio-commands.js";
import { BAD_VALUE, guarded, harmless, tagged, type Answer, type Command, type Sis } from "./command.js";
import { SisFraming } from "./framing.js";
import { SHARED_COMMANDS, signalBits, syncRates } from "./shared-commands.js";

const REFUSED_IN_AUTO_MODE = "E06";
const BAD_MODE = "E09";
const MANUAL = 1;
const AUTO = 2;
/** By AUSW value. The second is the lowest input, unless another order has been set. */
const AUTO_MODES: readonly string[] = freeze(["off", "highest", "priority"]);
const LEVELS: Readonly<Record<string, { level?: TieLevel; word: string }>> = freeze({
  "!": { word: "All" },
  "&": { level: "video", word: "Vid" },
  "%": { level: "video", word: "Vid" },
  $: { level: "audio", word: "Aud" },
});

function autoMode({ unit, connection }: Sis): string {
  return unit.settings.get("auto", connection.target);
}

function switchMode(sis: Sis): number {
  return autoMode(sis) === "off" ? MANUAL : AUTO;
}

function setAutoMode({ unit, connection }: Sis, mode: string, reply: string): Answer {
  return unit.settings.set("auto", connection.target, mode, connection) ?? reply;
}

function select(sis: Sis, [input]: readonly number[], sign: string): Answer {
  const { unit, connection } = sis;
  const { level, word } = LEVELS[sign];
  if (level !== "audio" && switchMode(sis) === AUTO && input <= unit.plan.inputs.length)
    return REFUSED_IN_AUTO_MODE;
  const ties = tiesFor(unit, [{ input, output: connection.target, level }]);
  return "refused" in ties ? ties : connection.confirm({ ties }, `In${input} ${word}\r\n`);
}

function readInput(sis: Sis, sign: string): string {
  const input = inputOf(sis.unit, sis.connection.target, sign === "$");
  return sis.tagged ? `In${input} ${LEVELS[sign].word}` : `${input}`;
}

function mute({ connection }: Sis, value: number): Answer {
  if (value > 1) return BAD_VALUE;
  return connection.confirm(
    { mutes: [{ output: connection.target, muted: value === 1 }] },
    `Vmt${value}\r\n`,
  );
}

function information(sis: Sis): string {
  const { routes, mutes, soundMutes } = sis.unit.switcher.state;
  const output = sis.connection.target;
  return `V${routes[output]} A${inputOf(sis.unit, output, true)} F${switchMode(sis)} Vmt${mutes[output]} Amt${soundMutes[output] ? 1 : 0}`;
}

function signalList(sis: Sis): string {
  return `Sig ${signalBits(sis, " ")}`;
}

const COMMANDS = commandTable(
  SWITCHER_AUDIO_COMMANDS,
  SHARED_COMMANDS,
  freeze({
    // Text can hold "404!" or "5%" by chance.
    "n! n& n% n$": guarded(select),
    "! & % $": harmless((sis, _, sign) => readInput(sis, sign)),
    nB: guarded((sis, [value]) => mute(sis, value)),
    B: harmless((sis) => tagged(sis, "Vmt", sis.unit.switcher.state.mutes[sis.connection.target])),
    "n#": guarded((sis, [mode]) =>
      mode === MANUAL || mode === AUTO
        ? setAutoMode(sis, mode === AUTO ? "highest" : "off", `F${mode}`)
        : BAD_MODE,
    ),
    "#": harmless((sis) => tagged(sis, "F", switchMode(sis))),
    WnAUSW: guarded((sis, [mode]) => setAutoMode(sis, AUTO_MODES[mode] ?? "", `Ausw${mode}`)),
    WAUSW: harmless((sis) =>
      tagged(sis, "Ausw", autoMode(sis) === "last" ? 1 : AUTO_MODES.indexOf(autoMode(sis))),
    ),
    nS: harmless((sis, [input]) =>
      input ? (checkInput(sis.unit, input) ?? `${sis.unit.signals.presenceBit(input)}`) : signalList(sis),
    ),
    nLS: harmless((sis, [input]) => (input ? syncRates(sis, input) : signalList(sis))),
    I: harmless(information),
  }),
);

/** Extron SIS, single-output dialect, acting on the connection's target output. */
export class SisSwitcher extends SisFraming {
  protected get commands(): CommandTable<Command> {
    return COMMANDS;
  }

  protected banner(identity: string): string {
    return `(C) Copyright 2026, ${identity}`;
  }

  protected reportText(topic: Topic, index: number): string | undefined {
    const { routes, mutes, sounds, soundMutes } = this.unit.switcher.state;
    const { target } = this.connection;
    if (topic === Topic.Signal) return signalList(this);
    if (topic === Topic.Control)
      return outputOfGain(this.unit, index) === target ? `Vol${volumeOf(this, target)}` : undefined;
    if (index !== target) return undefined;
    if (topic === Topic.Route) return `In${routes[index]} ${isSplit(this.unit, index) ? "Vid" : "All"}`;
    if (topic === Topic.Sound) return `In${sounds[index]} Aud`;
    if (topic === Topic.SoundMute) return `Amt${soundMutes[index]}`;
    if (topic === Topic.Mute) return `Vmt${mutes[index]}`;
    return topic === Topic.Auto ? `F${switchMode(this)}` : undefined;
  }
}
