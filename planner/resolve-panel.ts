import type { Action } from "../app/panel-plan.js";
import type { Board, BoardButton, BoardKnob, BoardLed } from "./board.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import { resolveAction } from "./resolve-action.js";
import type { Connectors } from "./resolve-connectors.js";
import type { PinBook } from "./resolve-pins.js";
import type { BoardFile } from "./schema.js";

type FilePanel = NonNullable<BoardFile["panel"]>;

/** The actions that leave something in force for an LED to show. */
const SHOWN: readonly Action["type"][] = [
  "input",
  "output",
  "route",
  "auto",
  "mute",
  "audio-mute",
  "standby",
  "preset",
  "lock",
];

/** The ids of the controls that make a factory reset. Unless one is named: the knob's push, or else any button. */
function resetControls({ reset, knob, buttons = [] }: FilePanel, problems: Problems): string[] {
  const ids = buttons.map(({ id }) => id);
  const pushes = knob?.push !== undefined;
  if (reset === undefined) return pushes ? ["knob"] : ids;
  const known = [...ids, ...(pushes ? ["knob"] : []), "none"];
  if (!known.includes(reset))
    problems.error(
      ["panel", "reset"],
      `there is no button or knob's push called "${reset}"; ${didYouMean(reset, known)}`,
    );
  return reset === "none" ? [] : [reset];
}

function resolveKnob(
  { a, b, push, countsPerDetent = 4 }: NonNullable<FilePanel["knob"]>,
  resets: boolean,
  pins: PinBook,
): BoardKnob {
  return {
    a: pins.takeGpio(a, "input", ["panel", "knob", "a"]),
    b: pins.takeGpio(b, "input", ["panel", "knob", "b"]),
    push: push === undefined ? undefined : pins.take(push, "switch", ["panel", "knob", "push"]),
    countsPerDetent,
    resets,
  };
}

export function resolvePanel(
  { panel = {} }: BoardFile,
  connectors: Connectors,
  pins: PinBook,
  problems: Problems,
): Pick<Board, "buttons" | "leds" | "knob" | "remote"> {
  const ids = new Set(["knob"]);
  const takeId = (id: string, place: Place): string => {
    if (ids.has(id)) problems.error([...place, "id"], `"${id}" is taken; choose another id`);
    ids.add(id);
    return id;
  };
  const action = (text: string | undefined, place: Place): Action | undefined =>
    text === undefined ? undefined : resolveAction(text, connectors, place, problems);
  const resets = resetControls(panel, problems);
  const leds: BoardLed[] = [];

  const buttons = (panel.buttons ?? []).map((given, index): BoardButton => {
    const place = ["panel", "buttons", index];
    const { id, pin, activeHigh = false, ledActiveLow: activeLow = false } = given;
    if (given.press === undefined && given.hold === undefined && (panel.reset !== id || "led" in given))
      problems.error(place, 'this button does nothing; give it a "press" or a "hold"');
    const at = pins.take(pin, activeHigh ? "input" : "switch", [...place, "pin"]);
    const press = action(given.press, [...place, "press"]);
    const hold = action(given.hold, [...place, "hold"]);
    const led = given.led === undefined ? undefined : pins.take(given.led, "output", [...place, "led"]);
    const shows = press ?? hold;
    if (led && shows) leds.push({ id, at: led, activeLow, shows });
    return {
      id: takeId(id, place),
      at,
      activeHigh,
      press,
      hold,
      resets: resets.includes(id),
    };
  });

  panel.leds?.forEach((given, index) => {
    const place = ["panel", "leds", index];
    const { id = `led${index + 1}`, activeLow = false } = given;
    const at = pins.take(given.pin, "output", [...place, "pin"]);
    const shows = action(given.shows, [...place, "shows"]);
    if (shows && !SHOWN.includes(shows.type))
      problems.error(
        [...place, "shows"],
        `"${shows.type}" leaves nothing for an LED to show; use one of ${SHOWN.join(", ")}`,
      );
    if (shows) leds.push({ id: takeId(id, place), at, activeLow, shows });
  });

  return {
    buttons,
    leds,
    knob: panel.knob && resolveKnob(panel.knob, resets.includes("knob"), pins),
    remote: panel.remote && { pin: pins.takeGpio(panel.remote.pin, "input", ["panel", "remote", "pin"]) },
  };
}
