import { ACTIONS, type Action } from "../app/panel-plan.js";
import { PRESET_COUNT } from "../app/settings/setting-specs.js";
import { closest } from "../app/text.js";
import type { Place, Problems } from "./problems.js";
import { findConnector, type Connectors } from "./resolve-connectors.js";

const TYPES = Object.keys(ACTIONS) as Action["type"][];

/** A near spelling may be another action altogether, so they are all listed too. */
function unknown(text: string): string {
  const near =
    closest(text.toLowerCase().replace(/\s+/g, "-"), TYPES) ??
    closest(text.toLowerCase().split(/\s/)[0], TYPES);
  return `"${text}" is not an action; ${near ? `did you mean "${near}"? The` : "the"} actions are ${TYPES.join(", ")}`;
}

function resolveRoute(
  argument: string,
  { inputs, outputs }: Connectors,
  place: Place,
  problems: Problems,
): Action | undefined {
  const match = /^(.+) to (.+)$/i.exec(argument) ?? /^(\S+) (\S+)$/.exec(argument);
  if (!match)
    return problems.error(place, '"route" needs an input and an output; write it as "route 2 to 1"');
  const value = findConnector(inputs, "input", match[1], place, problems);
  const output = findConnector(outputs, "output", match[2], place, problems);
  return value && output ? { type: "route", value, output } : undefined;
}

export function resolveAction(
  text: string,
  connectors: Connectors,
  place: Place,
  problems: Problems,
): Action | undefined {
  const [word, ...rest] = text.split(/\s+/);
  const argument = rest.join(" ");
  const joined = [word, ...rest].join("-").toLowerCase();
  // Such as "next preset".
  const whole = TYPES.find((each) => each === joined && ACTIONS[each] === "nothing");
  if (whole === "audio-mute" && !connectors.outputs.some(({ audio }) => audio))
    return problems.error(place, 'no output has "audio", so there is none to mute; use "mute"');
  if (whole) return { type: whole, value: 0 };

  const type = TYPES.find((each) => each === word.toLowerCase());
  const takes = type ? ACTIONS[type] : "nothing";
  if (!type) return problems.error(place, unknown(text));
  if (takes === "nothing")
    return problems.error(
      place,
      `"${text}" is not an action, since "${type}" takes nothing after it; the actions are ${TYPES.join(", ")}`,
    );
  if (takes === "route") return resolveRoute(argument, connectors, place, problems);
  if (takes !== "preset") {
    const value = findConnector(connectors[`${takes}s`], takes, argument, place, problems);
    return value ? { type, value } : undefined;
  }
  const value = Number(argument);
  if (Number.isInteger(value) && value >= 1 && value <= PRESET_COUNT) return { type, value };
  return problems.error(place, `"${type}" needs a preset; add a number from 1 to ${PRESET_COUNT}`);
}
