import type { Action, PortPlan } from "../app/plan.js";
import { PRESET_COUNT } from "../app/settings/setting-specs.js";
import { samePin, type Board, type BoardChip, type ChipPin, type Follow } from "./board.js";
import { CATALOG, type ControlInfo } from "./catalog.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";
import { findConnector } from "./resolve-video.js";
import type { BoardFile } from "./schema.js";

type Connectors = Pick<Board, "inputs" | "outputs">;

const ACTIONS: readonly Action["type"][] = [
  "input",
  "output",
  "next",
  "seek",
  "mute",
  "standby",
  "preset",
  "save",
  "lock",
];
/** The pins that a module's USB bridge is on. */
const USB_CONSOLE: NonNullable<BoardFile["ports"]> = { console: { uart: 0, receive: 3, transmit: 1 } };

export function resolvePorts(file: BoardFile, pins: PinBook, problems: Problems): PortPlan[] {
  const ports: PortPlan[] = [];
  for (const [key, given] of Object.entries(file.ports ?? USB_CONSOLE)) {
    const place = ["ports", key];
    const name = key.trim().toLowerCase();
    const { uart, baud = uart ? 9600 : 115200, protocol = name === "console" ? "console" : "sis" } = given;
    if (!/^[a-z][\w-]{0,15}$/.test(name) || ports.some((port) => port.name === name))
      problems.error(
        place,
        "a port needs a name of its own: a letter, then up to 15 letters, digits, - or _",
      );
    if (ports.some((port) => port.uart === uart))
      problems.error([...place, "uart"], `UART ${uart} is used twice; give each port its own, from 0 to 2`);
    const receive = pins.takeGpio(given.receive, "input", [...place, "receive"]);
    ports.push({
      name,
      uart,
      baud,
      protocol,
      receive,
      transmit: pins.takeGpio(given.transmit, "output", [...place, "transmit"]),
    });
  }
  if (!ports.some(({ name }) => name === "console"))
    problems.error(["ports"], 'there is no port called "console"; add it, or leave "ports" out');
  return ports.sort((a, b) => a.uart - b.uart);
}

function resolveAction(
  text: string | undefined,
  connectors: Connectors,
  place: Place,
  problems: Problems,
): Action | undefined {
  if (text === undefined) return undefined;
  const [word, ...rest] = text.split(/\s+/);
  const argument = rest.join(" ");
  const type = ACTIONS.find((each) => each === word.toLowerCase());
  if (!type) return problems.error(place, `"${word}" is not an action; ${didYouMean(word, ACTIONS)}`);
  if (type === "input" || type === "output")
    return { type, value: findConnector(connectors[`${type}s`], type, argument, place, problems) ?? 0 };
  if (type !== "preset" && type !== "save")
    return argument
      ? problems.error(place, `"${type}" takes nothing after it; remove "${argument}"`)
      : { type, value: 0 };
  const value = Number(argument);
  if (Number.isInteger(value) && value >= 1 && value <= PRESET_COUNT) return { type, value };
  return problems.error(place, `"${type}" needs a preset; add a number from 1 to ${PRESET_COUNT}`);
}

export function resolvePanel(
  { panel = {} }: BoardFile,
  connectors: Connectors,
  pins: PinBook,
  problems: Problems,
): Pick<Board, "buttons" | "leds" | "knob"> {
  const ids = ["knob"];
  const buttons = (panel.buttons ?? []).map(({ id, pin, press, hold, led, ledActiveLow = false }, index) => {
    const place = ["panel", "buttons", index];
    if (ids.includes(id)) problems.error([...place, "id"], `"${id}" is taken; choose another id`);
    if (press === undefined && hold === undefined)
      problems.error(place, 'this button does nothing; give it a "press" or a "hold"');
    ids.push(id);
    return {
      id,
      at: pins.take(pin, "switch", [...place, "pin"]),
      activeHigh: false,
      resets: panel.knob?.push === undefined,
      press: resolveAction(press, connectors, [...place, "press"], problems),
      hold: resolveAction(hold, connectors, [...place, "hold"], problems),
      led:
        led === undefined
          ? undefined
          : { ...pins.take(led, "output", [...place, "led"]), activeLow: ledActiveLow },
    };
  });
  const leds = buttons.flatMap(({ id, led, press, hold }) => {
    const shows = press ?? hold;
    return led && shows ? { id, at: led, activeLow: led.activeLow, shows } : [];
  });
  if (!panel.knob) return { buttons, leds };
  const { a, b, push, countsPerDetent = 4 } = panel.knob;
  const knob = {
    a: pins.takeGpio(a, "input", ["panel", "knob", "a"]),
    b: pins.takeGpio(b, "input", ["panel", "knob", "b"]),
    push: push === undefined ? undefined : pins.take(push, "switch", ["panel", "knob", "push"]),
    countsPerDetent,
    resets: push !== undefined,
  };
  return { buttons, leds, knob };
}

/** The controls that a chip has on this board. */
export function controlsOf({ part, lines }: BoardChip): ControlInfo[] {
  return CATALOG[part].controls.filter(({ needs }) => needs.every((line) => lines[line]?.use === "drive"));
}

function split(reference: string): ChipPin {
  const [chip, pin] = reference.split(".");
  return { chip, pin };
}

export function resolveFollows(
  file: BoardFile,
  chips: readonly BoardChip[],
  connectors: Connectors,
  problems: Problems,
): Follow[] {
  const settable = new Map<string, ControlInfo>(
    chips.flatMap((chip) =>
      controlsOf(chip)
        .filter(({ kind }) => kind === "aux" || kind === "colour")
        .map((control) => [`${chip.id}.${control.name}`, control] as const),
    ),
  );
  const ports = chips
    .filter(({ part }) => part === "NJW1320")
    .flatMap(({ id }) => [0, 1, 2, 3].map((n) => `${id}.port${n}`));
  const follows: Follow[] = [];
  file.follow?.forEach((given, index) => {
    const place = ["follow", index];
    const control = settable.get(given.set);
    const set = split(given.set);
    if (!control)
      return problems.error(
        [...place, "set"],
        `"${given.set}" cannot follow anything; ${didYouMean(given.set, [...settable.keys()])}`,
      );
    if (follows.some((other) => samePin(other.set, set)))
      return problems.error([...place, "set"], `"${given.set}" already follows something; remove one rule`);
    if (given.port !== undefined && Object.keys(given).length === 2 && control.kind === "aux") {
      if (ports.includes(given.port)) follows.push({ set, port: split(given.port) });
      else
        problems.error(
          [...place, "port"],
          `"${given.port}" is not a PORT line; ${didYouMean(given.port, ports)}`,
        );
      return;
    }
    if (given.port !== undefined || given.output === undefined || !given.inputs)
      return problems.error(place, 'give "output" and "inputs", or for an AUX line just "port"');

    const labels = chips.find(({ id }) => id === set.chip)?.labels[set.pin] ?? [];
    const words = [...control.values, ...labels.map((label) => label.toLowerCase())];
    const checked = (value: string, at: Place): string => {
      if (!words.includes(value))
        problems.error(at, `"${value}" is not a value of ${given.set}; ${didYouMean(value, words)}`);
      return control.values[words.indexOf(value) % control.values.length];
    };
    const values = new Array<string>(connectors.inputs.length + 1).fill(
      checked(given.otherwise ?? control.initial, [...place, "otherwise"]),
    );
    for (const [input, value] of Object.entries(given.inputs)) {
      const at = [...place, "inputs", input];
      values[findConnector(connectors.inputs, "input", input, at, problems) ?? 0] = checked(value, at);
    }
    follows.push({
      set,
      values,
      output: findConnector(connectors.outputs, "output", given.output, [...place, "output"], problems) ?? 1,
    });
  });
  return follows;
}
