import { indexesOf } from "../settings/setting-specs.js";
import type { Unit } from "../unit.js";
import type { Completion } from "./command.js";
import { COMMAND_NAMES, findCommand } from "./commands/index.js";
import { quote } from "./words.js";

function candidates(completion: Completion | undefined, unit: Unit): readonly string[] {
  if (typeof completion !== "string") return completion ?? [];
  if (completion === "command") return COMMAND_NAMES;
  if (completion === "port") return unit.plan.ports.map((port) => port.name);
  if (completion === "chip") return unit.plan.chips.map((chip) => chip.id);
  const names = indexesOf(completion, unit.plan).map((index) => unit.settings.get(completion, index));
  return names.map((name) => (name.includes(" ") || name.includes('"') ? quote(name) : name));
}

/** What the last word of `line` could become, and how long that word is so far. */
export function complete(line: string, unit: Unit): { typed: number; matches: string[] } {
  const words = line.trimStart().toLowerCase().split(" ");
  const typed = words.pop() ?? "";
  const [name, ...rest] = words.filter((word) => word && word !== "to");
  const completions = name === undefined ? (["command"] as const) : (findCommand(name)?.completions ?? []);
  const known = candidates(completions[Math.min(rest.length, completions.length - 1)], unit);
  const matches = known.filter(
    (each) => each.toLowerCase().startsWith(typed) || each.toLowerCase().startsWith(`"${typed}`),
  );
  // A tab after a whole word is a space, which lets pasted text use tabs.
  const whole = typed === "to" || matches.some((each) => each.toLowerCase() === typed);
  return { typed: typed.length, matches: whole ? [] : matches };
}
