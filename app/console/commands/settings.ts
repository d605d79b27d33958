import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { resetUnit } from "../../reset-unit.js";
import { BAUD_RATES, PROTOCOL_NAMES, SPECS, type Family } from "../../settings/setting-specs.js";
import { ERASE_ALL } from "../../settings/store.js";
import type { PortPlan } from "../../plan.js";
import type { Unit } from "../../unit.js";
import { BREAK, CommandError, type Command, type Row } from "../command.js";
import { label } from "../explain.js";
import { must, runJob } from "../requests.js";
import { row } from "../rows.js";
import { quote } from "../words.js";

const NAMED = freeze(["input", "output", "preset"]);
const LOCKS = freeze(["on", "off", "menu"]);
const UNIT_SETTINGS = freeze(["hold", "loss", "sleep", "dim", "banner", "part", "serial"]);
const PORT_SETTINGS = freeze(["target", "verbose", "qik"]);
const BAUD_WORDS = freeze(BAUD_RATES.map(String));

/** A setting as the command that sets it. */
export function settingRow(unit: Unit, family: Family, port?: PortPlan): Row {
  const value = unit.settings.get(family, port?.uart);
  const text = `set ${family} ${port ? `${port.name} ` : ""}${/^[\w-]+$/.test(value) ? value : quote(value)}`;
  return { type: "setting", text, name: family, port: port?.name, value };
}

function portRow(unit: Unit, { name, uart }: PortPlan): Row {
  const protocol = unit.settings.get("protocol", uart);
  const baud = unit.settings.number("baud", uart);
  return { type: "protocol", text: `port ${name}: ${protocol} at ${baud} baud`, port: name, protocol, baud };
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
      yield BREAK;
      must(
        unit,
        name === undefined
          ? unit.settings.clear(kind, index, session.port)
          : unit.settings.set(kind, index, name, session.port),
      );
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
      must(unit, unit.settings.set("lock", 0, lock, session.port));
      yield row(unit, Topic.Lock);
    },
  },
  {
    name: "set",
    usage: [
      "set",
      "set hold|loss <ms>",
      "set sleep|dim <s>",
      "set banner|part|serial <text>",
      "set target|verbose|qik <port> <value>",
    ],
    summary: "list or change the timing and protocol settings; default restores one",
    examples: ["set loss 8000", "set sleep 600", "set target control 2"],
    completions: [[...UNIT_SETTINGS, ...PORT_SETTINGS], "port", []],
    *run(words, unit, session) {
      if (words.done) {
        for (const family of UNIT_SETTINGS) yield settingRow(unit, family);
        for (const port of unit.plan.ports)
          for (const family of PORT_SETTINGS) yield settingRow(unit, family, port);
        return;
      }
      const family = words.choice([...UNIT_SETTINGS, ...PORT_SETTINGS]);
      const port = SPECS[family].scope === "port" ? words.port() : undefined;
      const index = port?.uart ?? 0;
      const text = words.isLast("default")
        ? undefined
        : family === "target"
          ? String(words.named("output"))
          : words.text("the value");
      words.end();
      yield BREAK;
      const { settings } = unit;
      must(
        unit,
        text === undefined
          ? settings.clear(family, index, session.port)
          : settings.set(family, index, port ? text.toLowerCase() : text, session.port),
      );
      yield BREAK;
      yield settingRow(unit, family, port);
    },
  },
  {
    name: "protocol",
    usage: ["protocol [<port> console|sis|sis-sw|kramer2000|kramer3000|svs [<baud>]]"],
    summary: "show or choose what each port speaks; +++ between pauses comes back",
    examples: ["protocol control kramer3000 115200"],
    completions: ["port", PROTOCOL_NAMES, BAUD_WORDS],
    *run(words, unit, session) {
      if (words.done) {
        for (const port of unit.plan.ports) yield portRow(unit, port);
        return;
      }
      const port = words.port();
      const protocol = words.choice(PROTOCOL_NAMES);
      const baud = words.done ? undefined : words.choice(BAUD_WORDS);
      words.end();
      yield BREAK;
      must(unit, unit.settings.set("protocol", port.uart, protocol, session.port));
      if (baud) must(unit, unit.settings.set("baud", port.uart, baud, session.port));
      yield portRow(unit, port);
      if (port === session.port.plan && protocol !== "console")
        yield { text: "to come back: wait a second, send +++ and wait a second" };
    },
  },
  {
    name: "baud",
    usage: ["baud <port> <rate>"],
    summary: "set a port's rate, from 1200 to 115200",
    examples: ["baud control 19200"],
    completions: ["port", BAUD_WORDS],
    *run(words, unit, session) {
      const port = words.port();
      const baud = words.choice(BAUD_WORDS);
      words.end();
      must(unit, unit.settings.set("baud", port.uart, baud, session.port));
      yield portRow(unit, port);
    },
  },
  {
    name: "factory-reset",
    usage: ["factory-reset", "factory-reset confirm"],
    summary: "erase every preset, name and setting; it asks first",
    examples: ["factory-reset"],
    *run(words, unit, session) {
      const confirmed = words.skip("confirm");
      words.end();
      if (!confirmed)
        return yield {
          text: "this erases every preset, name and setting; to go on, type: factory-reset confirm",
        };
      if (session.previous !== "factory-reset")
        throw new CommandError("nothing to confirm; type factory-reset first", "unconfirmed");
      yield BREAK;
      yield* runJob(unit, resetUnit(unit, ERASE_ALL, session.port));
      yield { text: "back to factory settings" };
    },
  },
] satisfies Command[]);
