import { indexesOf } from "../settings/setting-specs.js";
import type { Unit } from "../unit.js";
import type { Completion } from "./command.js";
import { commandOf, commandsFor } from "./commands/index.js";
import type { Line } from "./line.js";
import { quote } from "./words.js";

const LONGEST_LIST = 160;

function candidates(completion: Completion | undefined, unit: Unit): readonly string[] {
  if (typeof completion !== "string") return completion ?? [];
  if (completion === "command") return commandsFor(unit).map(({ name }) => name);
  if (completion === "port") return unit.plan.ports.map((port) => port.name);
  if (completion === "chip") return unit.plan.chips.map((chip) => chip.id);
  const names = indexesOf(completion, unit.plan).map((index) => unit.settings.get(completion, index));
  return names.map((name) => (name.includes(" ") || name.includes('"') ? quote(name) : name));
}

/** What the last word of `text` could become. */
function matchesFor(text: string, unit: Unit): string[] {
  const words = text.trimStart().toLowerCase().split(" ");
  const typed = words.pop() ?? "";
  const [name, ...rest] = words.filter((word) => word && word !== "to");
  const completions =
    name === undefined ? (["command"] as const) : (commandOf(unit, name)?.completions ?? []);
  const known = candidates(completions[Math.min(rest.length, completions.length - 1)], unit);
  const matches = known.filter(
    (each) => each.toLowerCase().startsWith(typed) || each.toLowerCase().startsWith(`"${typed}`),
  );
  // A tab after a whole word is a space, which lets pasted text use tabs.
  return typed === "to" || matches.some((each) => each.toLowerCase() === typed) ? [] : matches;
}

/** Completes the word before the cursor as far as it can be. If that is no further, it returns the choices. */
export function complete(line: Line, unit: Unit): string | undefined {
  const typed = line.before.length - line.before.lastIndexOf(" ") - 1;
  const matches = line.echo ? matchesFor(line.before, unit) : [];
  if (!matches.length) return void line.replace(0, typed || !line.echo ? " " : "");
  if (matches.length === 1) return void line.replace(typed, `${matches[0]} `);
  let common = matches[0].toLowerCase();
  for (const match of matches) while (!match.toLowerCase().startsWith(common)) common = common.slice(0, -1);
  if (common.length > typed && /^[!-~]+$/.test(common))
    return void line.replace(typed, matches[0].slice(0, common.length));
  let listed = "";
  for (const match of matches) {
    if (listed.length >= LONGEST_LIST) return `${listed}...`;
    listed += `${match}  `;
  }
  return listed;
}
