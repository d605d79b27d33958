import { freeze } from "../../../drivers/freeze.js";
import { Topic, type Applied } from "../../events.js";
import type { Refusal } from "../../refusal.js";
import { joinAccents } from "../../settings/accents.js";
import type { Scene } from "../../settings/scene.js";
import { checkSetting } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import type { Command, Reply, Row, Session } from "../command.js";
import { label } from "../explain.js";
import { must, takeTurns } from "../requests.js";
import { row, tellChange } from "../rows.js";
import { presetCommands, readEntry } from "../scene-text.js";
import type { Words } from "../words.js";

const ACTIONS = freeze(["save", "recall", "list", "show", "delete", "set"]);

function* edit(preset: number, words: Words, unit: Unit, session: Session): Reply {
  const readEntries = (scene: Scene): Refusal | undefined => {
    let refusal: Refusal | undefined;
    while (!words.done && !refusal)
      refusal = readEntry(unit.plan, scene, words.word("an entry").toLowerCase());
    return refusal;
  };
  yield* takeTurns(session);
  must(unit, unit.presets.alter(preset, readEntries, session.connection));
  yield row(unit, Topic.Saved, preset);
}

function* save(preset: number, words: Words, unit: Unit, session: Session): Reply {
  const name = words.done ? undefined : joinAccents(words.text("the name"));
  if (name !== undefined) must(unit, checkSetting(unit.plan, "preset", preset, name));
  must(unit, unit.presets.save(preset, session.connection));
  if (name !== undefined) must(unit, unit.settings.set("preset", preset, name, session.connection));
  yield row(unit, Topic.Saved, preset);
}

export const PRESET_COMMAND: Command = freeze({
  name: "preset",
  usage: [
    "preset save <n> [<name>]",
    "preset recall|show|delete <n>",
    "preset list",
    "preset set <n> <entry>...",
  ],
  summary: "keep routes, mutes, gains, overlay and AUX under a number from 1 to 32",
  examples: ["preset save 1 Movie night", "preset recall 1", "preset set 2 1=3 2=4m gain2=4"],
  completions: [ACTIONS, []],
  *run(words, unit, session) {
    const { presets, settings } = unit;
    const action = words.choice(ACTIONS);
    if (action === "list") {
      words.end();
      const saved = presets.list();
      for (const preset of saved)
        yield {
          type: "preset",
          text: label(unit, "preset", preset),
          preset,
          name: settings.get("preset", preset),
        };
      if (!saved.length) yield { text: "no presets are saved" };
      return;
    }
    const preset = words.named("preset");
    if (action === "save") return yield* save(preset, words, unit, session);
    if (action === "set") return yield* edit(preset, words, unit, session);
    words.end();
    if (action === "delete") {
      must(unit, presets.delete(preset, session.connection));
      return yield { type: "deleted", text: `preset ${preset}: deleted`, preset };
    }
    if (action === "show") {
      for (const text of presetCommands(unit.plan, preset, must(unit, presets.read(preset))))
        yield { type: "command", text };
      return;
    }
    const recalled = (): Row => row(unit, Topic.Recalled, preset);
    const outcome = presets.recall(preset, session.connection, () => session.say?.(recalled()));
    const applied = must<Applied>(unit, outcome);
    if (!session.say) yield recalled();
    yield* tellChange(unit, session, applied);
  },
} satisfies Command);

freeze([edit, save]);
