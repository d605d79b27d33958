import { freeze } from "../../drivers/freeze.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { checkMute, checkTie, type Tie } from "../routing/change.js";
import { ENTRIES_A_LINE, FULL_LINE } from "../settings/export-size.js";
import {
  ABSENT,
  controlName,
  factoryControls,
  hasOwnSound,
  tieInScene,
  type Scene,
} from "../settings/scene.js";
import { CommandError } from "./command-error.js";
import { cite } from "./words.js";

// Scenes as the words of `routes` and `preset set`, and back.

/** What follows an output's input where its audio does not simply go along. */
function soundSuffix({ sounds, breakaways }: Scene, output: number): string {
  if (sounds[output] === ABSENT) return breakaways[output] ? "/-" : "";
  return `/${sounds[output]}${breakaways[output] ? "" : "f"}`;
}

/** The argument of `routes`. */
export function routeList(plan: Plan, scene: Scene): string {
  const items = plan.outputs.map((_, index) => {
    const input = scene.routes[index + 1];
    return `${input === ABSENT ? "-" : input}${soundSuffix(scene, index + 1)}`;
  });
  return items.join(",");
}

function entriesOf(plan: Plan, scene: Scene): string[] {
  const entries: string[] = [];
  for (let output = 1; output <= plan.outputs.length; output++) {
    const input = scene.routes[output];
    const sound = soundSuffix(scene, output);
    if (input !== ABSENT || sound)
      entries.push(`${output}=${input === ABSENT ? "-" : input}${scene.mutes[output] ? "m" : ""}${sound}`);
    if (scene.soundMutes[output]) entries.push(`audio-mute${output}=on`);
  }
  const first = plan.controls.findIndex(({ stored }) => stored);
  scene.controls?.forEach((value, index) => {
    const control = plan.controls[index];
    // Naming one control makes the preset hold them all, the others at their factory values.
    if (control.stored && (index === first || value !== control.initial))
      entries.push(`${controlName(control)}=${control.values[value]}`);
  });
  return entries;
}

/** The `preset set` commands that would make this preset. */
export function* presetCommands(plan: Plan, preset: number, scene: Scene): Generator<string, void> {
  const entries = entriesOf(plan, scene);
  do {
    let line = "";
    for (let count = 0; entries.length && count < ENTRIES_A_LINE && line.length < FULL_LINE; count++)
      line += ` ${entries.shift()}`;
    yield `preset set ${preset}${line}`;
  } while (entries.length);
}

/** Puts in a scene `<input>[m][/<audio input>[f]]`, where `-` names no input. False if the text is not that. */
export function readRoute(plan: Plan, scene: Scene, output: number, text: string): Refusal | boolean {
  const [, picture, muted, sound, follows] = /^(\d{1,9}|-)(m?)(?:\/(\d{1,9}|-)(f?))?$/.exec(text) ?? [];
  if (!picture || (picture === "-" && muted)) return false;
  const target = plan.outputs[output - 1];
  if (!target) return { refused: "no-output", output };
  if (sound && !hasOwnSound(target)) return { refused: target.sound ? "no-breakaway" : "no-audio", output };
  scene.routes[output] = scene.sounds[output] = ABSENT;
  scene.breakaways[output] = 0;
  scene.mutes[output] = muted ? 1 : 0;
  const ties: Tie[] = [];
  if (picture !== "-") ties.push({ input: Number(picture), output, level: sound ? "video" : undefined });
  if (sound && sound !== "-") ties.push({ input: Number(sound), output, level: "audio" });
  for (const tie of ties) {
    const refusal = checkTie(plan, tie.input, output, tie.level);
    if (refusal) return refusal;
    tieInScene(plan, scene, tie);
  }
  if (follows) scene.breakaways[output] = 0;
  return checkMute(plan, { output, muted: !!muted }) ?? true;
}

/** Puts one entry of `preset set` in a scene. */
export function readEntry(plan: Plan, scene: Scene, entry: string): Refusal | undefined {
  const [, name = "", text] = /^([^=]*)=(.*)$/.exec(entry) ?? [];
  const [, mute, digits] = /^(audio-mute)?(\d{1,3})$/.exec(name) ?? [];
  const output = Number(digits);
  if (mute && (text === "on" || text === "off")) {
    scene.soundMutes[output] = text === "on" ? 1 : 0;
    const isInline = plan.outputs[output - 1]?.sound?.inline;
    return isInline
      ? { refused: "no-breakaway", output }
      : checkMute(plan, { output, muted: text === "on", level: "audio" });
  }
  const route = !!digits && !mute && readRoute(plan, scene, output, text);
  if (route) return route === true ? undefined : route;
  const control = plan.controls.findIndex((each) => each.stored && controlName(each) === name);
  const value = plan.controls[control]?.values.indexOf(text) ?? -1;
  if (value < 0)
    throw new CommandError(
      `${cite(entry)} is not <output>=<input>, nor a control of this board with one of its values`,
      "bad-value",
    );
  (scene.controls ??= factoryControls(plan))[control] = value;
  return undefined;
}

freeze(presetCommands);
