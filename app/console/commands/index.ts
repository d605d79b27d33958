import { freeze } from "../../../drivers/freeze.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command } from "../command.js";
import { cite, suggestion } from "../words.js";
import { AUDIO_COMMAND } from "./audio.js";
import { CONTROL_COMMANDS } from "./controls.js";
import { DIAGNOSTIC_COMMANDS } from "./diagnostics.js";
import { EXPORT_COMMAND } from "./export.js";
import { PORT_COMMANDS } from "./ports.js";
import { PRESET_COMMAND } from "./presets.js";
import { REMOTE_COMMANDS } from "./remote.js";
import { RESET_COMMANDS } from "./resets.js";
import { ROUTING_COMMANDS } from "./routing.js";
import { SETTING_COMMANDS } from "./settings.js";
import { SIGNAL_COMMANDS } from "./signal.js";
import { STATUS_COMMAND } from "./status.js";

/** What the network adds. */
const NETWORK_WORDS: readonly string[] = freeze(["network", "wifi", "password", "listen", "mqtt"]);

const HELP_COMMAND: Command = freeze({
  name: "help",
  usage: ["help [<command>]"],
  summary: "list the commands, or show how to use one",
  examples: ["help route"],
  completions: ["command"],
  *run(words, unit) {
    if (words.done) {
      for (const { name, summary } of commandsFor(unit))
        yield { type: "help", text: `${name.padEnd(14)}${summary}`, name };
      return yield { text: 'Try "route 3 to 1", or "help route". Inputs and outputs go by number or name.' };
    }
    const name = words.word("the command");
    words.end();
    const { usage, summary, examples } = commandCalled(unit, name);
    for (const form of usage) yield { type: "usage", text: form };
    yield { text: `  ${summary}` };
    for (const example of examples) yield { type: "example", text: `  example: ${example}` };
  },
} satisfies Command);

const COMMANDS: readonly Command[] = freeze([
  STATUS_COMMAND,
  ...ROUTING_COMMANDS,
  AUDIO_COMMAND,
  PRESET_COMMAND,
  ...SIGNAL_COMMANDS,
  ...CONTROL_COMMANDS,
  ...SETTING_COMMANDS,
  ...REMOTE_COMMANDS,
  ...PORT_COMMANDS,
  EXPORT_COMMAND,
  ...RESET_COMMANDS,
  ...DIAGNOSTIC_COMMANDS,
  HELP_COMMAND,
]);

export const COMMAND_NAMES: readonly string[] = freeze(COMMANDS.map(({ name }) => name));

function findCommand(unit: Unit, name: string): Command | undefined {
  return unit.extension?.commands.find((each) => each.name === name) ?? COMMANDS[COMMAND_NAMES.indexOf(name)];
}

/** Those that are of use on this board. */
export function commandsFor(unit: Unit): Command[] {
  const own = COMMANDS.filter((command) => command.suits?.(unit.plan) !== false);
  const names = new Set([...own, ...(unit.extension?.commands ?? [])].map(({ name }) => name));
  return [...names].map((name) => commandCalled(unit, name));
}

export function firstWord(line: string): string {
  return line.trimStart().split(" ", 1)[0].replaceAll('"', "").toLowerCase();
}

/** The command that a line begins with. */
export function commandOf(unit: Unit, line: string): Command | undefined {
  return findCommand(unit, firstWord(line));
}

export function commandCalled(unit: Unit, name: string): Command {
  const command = findCommand(unit, name.toLowerCase());
  if (command) return command;
  if (NETWORK_WORDS.includes(name.toLowerCase()))
    throw new CommandError(
      unit.plan.network ? "the network is off in safe mode" : "this board has no network",
      "no-network",
    );
  const names = commandsFor(unit).map((each) => each.name);
  throw new CommandError(
    `unknown command ${cite(name)}${suggestion(name, names) || "; try help"}`,
    "unknown-command",
  );
}
