import { freeze } from "../../../drivers/freeze.js";
import { Topic, type Applied } from "../../events.js";
import type { Plan } from "../../plan.js";
import type { ControlValue, Tie } from "../../routing/change.js";
import { changeTo, controlName, type Scene } from "../../settings/scene.js";
import { checkSetting } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command, Reply, Session } from "../command.js";
import { label } from "../explain.js";
import { must } from "../requests.js";
import { row, tellChange } from "../rows.js";
import { cite, type Words } from "../words.js";

const ACTIONS = freeze(["save", "recall", "list", "show", "delete", "set"]);
const ENTRIES_A_LINE = 10;

/** The `preset set` commands that would make this preset. */
export function* presetCommands(plan: Plan, preset: number, scene: Scene): Generator<string, void> {
  const { ties, controls = [] } = changeTo(plan, scene);
  const entries = ties.map(({ input, output }) => `${output}=${input}${scene.mutes[output] ? "m" : ""}`);
  controls.forEach(({ control, value }, index) => {
    const { initial, values } = plan.controls[control];
    // Naming one control makes the preset hold them all, the others at their factory values.
    if (!index || value !== initial) entries.push(`${controlName(plan.controls[control])}=${values[value]}`);
  });
  let line = "";
  for (const [index, entry] of entries.entries()) {
    line += ` ${entry}`;
    if (index < entries.length - 1 && line.length < 120 && (index + 1) % ENTRIES_A_LINE) continue;
    yield `preset set ${preset}${line}`;
    line = "";
  }
  if (!entries.length) yield `preset set ${preset}`;
}

function* edit(preset: number, words: Words, unit: Unit, session: Session): Reply {
  const ties: (Tie & { muted: boolean })[] = [];
  const controls: ControlValue[] = [];
  while (!words.done) {
    const entry = words.word("an entry").toLowerCase();
    const tie = /^(\d{1,3})=(\d{1,3})(m?)$/.exec(entry);
    if (tie) ties.push({ output: Number(tie[1]), input: Number(tie[2]), muted: tie[3] === "m" });
    else controls.push(parseControl(entry, unit));
  }
  must(unit, unit.presets.edit(preset, ties, controls, session.connection));
  yield row(unit, Topic.Saved, preset);
}

function parseControl(entry: string, { plan }: Unit): ControlValue {
  const [name, text] = entry.split("=");
  const control = plan.controls.findIndex((each) => each.stored && controlName(each) === name);
  const value = plan.controls[control]?.values.indexOf(text) ?? -1;
  if (value >= 0) return { control, value };
  throw new CommandError(
    `${cite(entry)} is not <output>=<input>, nor a control of this board with one of its values`,
    "bad-value",
  );
}

function* save(preset: number, words: Words, unit: Unit, session: Session): Reply {
  const name = words.done ? undefined : words.text("the name");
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
    const applied = must<Applied>(unit, presets.recall(preset, session.connection));
    yield row(unit, Topic.Recalled, preset);
    yield* tellChange(unit, session, applied);
  },
} satisfies Command);

freeze([presetCommands, edit, save]);
