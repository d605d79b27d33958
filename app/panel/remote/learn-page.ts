import { ACTIONS, type Action } from "../../panel-plan.js";
import { ACTION_NAMES, actionText, type Lesson } from "../../settings/remote-keys.js";
import { PRESET_COUNT } from "../../settings/setting-specs.js";
import { range } from "../../text.js";
import type { Unit } from "../../unit.js";
import { listPage, type Choice, type Page } from "../page.js";
import { brief } from "../screen.js";

function isOffered({ plan: { outputs } }: Unit, type: Action["type"]): boolean {
  if (type === "output" || type === "route") return outputs.length > 1;
  if (type === "seek" || type === "auto") return outputs.some(({ canAuto }) => canAuto);
  return type !== "audio-mute" || outputs.some(({ sound }) => sound?.canMute);
}

/** Asks for whatever the action needs, and then for the key. */
function complete({ plan, settings, remoteKeys }: Unit, type: Action["type"]): Choice {
  const learn =
    (value: number, output?: number): Choice =>
    () =>
      void remoteKeys?.learn({ type, value, output });
  const pick = (
    what: "input" | "output" | "preset",
    numbers: readonly number[],
    then: (picked: number) => Choice,
  ): Page => listPage(what, numbers, (number) => `${number} ${settings.get(what, number)}`, then);
  const outputs = range(1, plan.outputs.length);
  switch (ACTIONS[type]) {
    case "input":
      return pick("input", range(1, plan.inputs.length), learn);
    case "output":
      return pick("output", outputs, learn);
    case "preset":
      return pick("preset", range(1, PRESET_COUNT), learn);
    case "route":
      return pick("output", outputs, (output) =>
        pick("input", plan.outputs[output - 1].inputs, (input) => learn(input, output)),
      );
    case "nothing":
      return learn(0);
  }
}

export function learnPage(unit: Unit): Page {
  return listPage(
    "Learn a key",
    ACTION_NAMES.filter((type) => isOffered(unit, type)),
    (type) => type,
    (type) => complete(unit, type),
  );
}

export function lessonMessage({ action, key, refusal }: Lesson): string {
  return refusal ? brief(refusal) : key ? `Key: ${actionText(action)}` : "No key was pressed";
}
