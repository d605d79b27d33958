import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";
import { BREAK, CommandError, type Command, type Reply } from "../command.js";
import { row } from "../rows.js";
import { cite, suggestion } from "../words.js";
import { CONTROL_COMMANDS } from "./controls.js";
import { DIAGNOSTIC_COMMANDS, storageNotes } from "./diagnostics.js";
import { EXPORT_COMMAND } from "./export.js";
import { PRESET_COMMAND } from "./presets.js";
import { ROUTING_COMMANDS } from "./routing.js";
import { SETTING_COMMANDS } from "./settings.js";
import { SIGNAL_COMMANDS } from "./signal.js";
import { STATUS_COMMAND } from "./status.js";

const HELP_COMMAND: Command = freeze({
  name: "help",
  usage: ["help [<command>]"],
  summary: "list the commands, or show how to use one",
  examples: ["help route"],
  completions: ["command"],
  *run(words) {
    if (words.done) {
      for (const { name, summary } of COMMANDS)
        yield { type: "help", text: `${name.padEnd(14)}${summary}`, name };
      return yield { text: 'Try "route 3 to 1", or "help route". Inputs and outputs go by number or name.' };
    }
    const name = words.word("the command");
    words.end();
    yield BREAK;
    const { usage, summary, examples } = commandCalled(name);
    for (const form of usage) yield { type: "usage", text: form };
    yield { text: `  ${summary}` };
    for (const example of examples) yield { type: "example", text: `  example: ${example}` };
  },
} satisfies Command);

const COMMANDS: readonly Command[] = freeze([
  STATUS_COMMAND,
  ...ROUTING_COMMANDS,
  PRESET_COMMAND,
  ...SIGNAL_COMMANDS,
  ...CONTROL_COMMANDS,
  ...SETTING_COMMANDS,
  EXPORT_COMMAND,
  ...DIAGNOSTIC_COMMANDS,
  HELP_COMMAND,
]);

export const COMMAND_NAMES: readonly string[] = freeze(COMMANDS.map(({ name }) => name));

export function findCommand(name: string): Command | undefined {
  return COMMANDS[COMMAND_NAMES.indexOf(name.toLowerCase())];
}

export function commandCalled(name: string): Command {
  const command = findCommand(name);
  if (command) return command;
  throw new CommandError(
    `unknown command ${cite(name)}${suggestion(name, COMMAND_NAMES) || "; try help"}`,
    "unknown-command",
  );
}

/** What a console says when it starts: the set-up, and whatever is amiss. */
export function* welcome(unit: Unit): Reply {
  const { name, inputs, outputs } = unit.plan;
  yield {
    text: `${PRODUCT} ${VERSION} on ${name}: ${inputs.length} inputs, ${outputs.length} outputs. Type help.`,
  };
  for (const chip of unit.hardware.chips) if (chip.dead) yield row(unit, Topic.Fault, chip.index);
  yield* storageNotes(unit);
}

freeze(welcome);
