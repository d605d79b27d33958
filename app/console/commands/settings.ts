import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { indexesOf, SPECS, type Family } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import type { Command, Row } from "../command.js";
import { label } from "../explain.js";
import { must } from "../requests.js";
import { row } from "../rows.js";
import { quote, type Words } from "../words.js";

const NAMED = freeze(["input", "output", "preset"]);
const LOCKS = freeze(["on", "off", "menu"]);
const UNIT_SETTINGS = freeze([
  "hold",
  "loss",
  "sleep",
  "dim",
  "blank",
  "knob",
  "start",
  "banner",
  "part",
  "serial",
]);
const PORT_SETTINGS = freeze(["target", "verbose", "qik"]);
const SETTINGS = freeze([...UNIT_SETTINGS, "skip", ...PORT_SETTINGS]);

/** A setting as the command that sets it. */
export function settingRow({ plan, settings }: Unit, family: Family, index: number): Row {
  const value = settings.get(family, index);
  const { scope } = SPECS[family];
  const port = scope === "port" ? plan.ports.find(({ uart }) => uart === index)?.name : undefined;
  const input = scope === "input" ? index : undefined;
  const subject = scope === "unit" ? "" : `${port ?? input} `;
  const isPlain = /^[\w-]+$/.test(value) && value.toLowerCase() !== "default";
  return {
    type: "setting",
    text: `set ${family} ${subject}${isPlain ? value : quote(value)}`,
    name: family,
    port,
    input,
    value,
  };
}

function takeValue(words: Words, family: Family): string {
  if (family === "target") return String(words.named("output"));
  if (family === "start") return words.skip("last") ? "last" : String(words.named("preset"));
  const text = words.text("the value");
  return SPECS[family].choices ? text.toLowerCase() : text;
}

export const SETTING_COMMANDS: readonly Command[] = freeze([
  {
    name: "name",
    usage: ["name input|output|preset <n> <name>|default"],
    summary: "give a name of up to 20 characters",
    examples: ['name input 3 "Game console"', "name output 1 default"],
    completions: [NAMED, []],
    *run(words, unit, session) {
      const kind = words.choice(NAMED);
      const index = words.named(kind);
      const name = words.isLast("default") ? undefined : words.text("the name");
      must(unit, unit.settings.set(kind, index, name, session.connection));
      yield {
        type: "name",
        text: label(unit, kind, index),
        kind,
        index,
        name: unit.settings.get(kind, index),
      };
    },
  },
  {
    name: "lock",
    usage: ["lock on|off|menu"],
    summary: "lock the front panel, or only its menu; holding the knob in unlocks it",
    examples: ["lock on"],
    completions: [LOCKS],
    *run(words, unit, session) {
      const lock = words.choice(LOCKS);
      words.end();
      must(unit, unit.settings.set("lock", 0, lock, session.connection));
      yield row(unit, Topic.Lock);
    },
  },
  {
    name: "set",
    usage: [
      "set",
      "set hold|loss <ms>",
      "set sleep|dim|blank <s>",
      "set knob normal|reversed",
      "set start <preset>|last",
      "set skip <input> on|off",
      "set banner|part|serial <text>",
      "set target|verbose|qik <port> <value>",
    ],
    summary: "list or change the timing, panel and protocol settings; default restores one",
    examples: ["set loss 8000", "set sleep 600", "set skip 3 on", "set target control 2"],
    completions: [SETTINGS, "port", []],
    long: true,
    *run(words, unit, session) {
      const { plan, settings } = unit;
      if (words.done) {
        for (const family of UNIT_SETTINGS) yield settingRow(unit, family, 0);
        for (const input of indexesOf("input", plan))
          if (settings.isChanged("skip", input)) yield settingRow(unit, "skip", input);
        for (const { uart } of plan.ports)
          for (const family of PORT_SETTINGS) yield settingRow(unit, family, uart);
        return;
      }
      const family = words.choice(SETTINGS);
      const { scope } = SPECS[family];
      const index = scope === "port" ? words.port().uart : scope === "input" ? words.named(scope) : 0;
      const text = words.isLast("default") ? undefined : takeValue(words, family);
      words.end();
      must(unit, settings.set(family, index, text, session.connection));
      yield settingRow(unit, family, index);
    },
  },
] satisfies Command[]);
