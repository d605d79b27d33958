import { freeze } from "../../drivers/freeze.js";
import { Topic } from "../events.js";
import type { Port } from "../ports/port.js";
import { addTie, checkTie, type Tie } from "../routing/router.js";
import type { Job } from "../scheduler.js";
import { PRESET_COUNT, type Family } from "../settings/setting-specs.js";
import { range } from "../text.js";
import type { Unit } from "../unit.js";
import { PRODUCT, VERSION } from "../version.js";

export const SYNTAX_ERROR = "ERR001";
const NOT_AVAILABLE = "ERR002";
const OUT_OF_RANGE = "ERR003";

/** Stands for `*` among a command's numbers. */
const EVERY = -1;
const VIDEO_LAYER = 1;
const SWITCH_MODES: readonly string[] = freeze(["off", "priority", "last"]);
/** By AV-SW-TIMEOUT action: a signal is lost; a new one is found. */
const TIMEOUTS: readonly Family[] = freeze(["loss", "hold"]);

interface Command {
  /** Its parameters, with `n` for a number and `*` for a number or a star. */
  readonly shape: string;
  /** Returns the reply, true for an echo, false for out of range, or nothing when it has answered. */
  run(numbers: readonly number[], unit: Unit, port: Port, echo: string): string | boolean | undefined;
}

export function message(text: string): string {
  return `~01@${text}\r\n`;
}

export function reportText(
  topic: Topic,
  index: number,
  { switcher, signals, settings }: Unit,
): string | undefined {
  switch (topic) {
    case Topic.Route:
      return `VID ${switcher.state.routes[index]}>${index}`;
    // The flag is "video on", so 0 is muted.
    case Topic.Mute:
      return `VMUTE ${index},${1 - switcher.state.mutes[index]}`;
    case Topic.Signal:
      return `SIGNAL ${index},${signals.presenceBit(index)}`;
    case Topic.Lock:
      return `LOCK-FP ${settings.get("lock") === "on" ? 1 : 0}`;
    case Topic.Auto: {
      const mode = settings.get("auto", index);
      return `AV-SW-MODE ${VIDEO_LAYER},${index},${SWITCH_MODES.indexOf(mode === "highest" ? "priority" : mode)}`;
    }
    case Topic.Saved:
      return `PRST-STO ${index}`;
    case Topic.Recalled:
      return `PRST-RCL ${index}`;
  }
  return undefined;
}

function outOfRange(): string {
  return message(OUT_OF_RANGE);
}

/** `numbers` are inputs and outputs by turns. Undefined if any of the ties cannot be made. */
function* collectTies(numbers: readonly number[], { plan, switcher }: Unit): Job<Tie[] | undefined> {
  const ties: Tie[] = [];
  for (let i = 0; i < numbers.length; i += 2) {
    const input = numbers[i];
    for (const each of numbers[i + 1] === EVERY
      ? switcher.tiesToAll(input)
      : [{ input, output: numbers[i + 1] }]) {
      if (checkTie(plan, input, each.output)) return undefined;
      addTie(ties, each);
    }
    yield;
  }
  return ties;
}

function tie(numbers: readonly number[], unit: Unit, port: Port, echo: string): undefined {
  unit.scheduler.run(collectTies(numbers, unit), (ties) =>
    ties ? port.request({ ties }, () => message(echo), outOfRange) : port.reply(outOfRange()),
  );
}

function tieList(routes: Uint8Array, output: number): string | false {
  if (output !== EVERY && !(output >= 1 && output < routes.length)) return false;
  return (output === EVERY ? range(1, routes.length - 1) : [output])
    .map((each) => `${routes[each]}>${each}`)
    .join(", ");
}

function readTies(name: string, output: number, { switcher }: Unit): string | false {
  const list = tieList(switcher.state.routes, output);
  return list && `${name} ${list}`;
}

const COMMANDS: Readonly<Record<string, Command>> = freeze({
  VID: { shape: "ties", run: tie },
  AV: { shape: "ties", run: tie },
  "VID?": { shape: "*", run: ([output], unit) => readTies("VID", output, unit) },
  "AV?": { shape: "*", run: ([output], unit) => readTies("AV", output, unit) },
  ROUTE: {
    shape: "n,*,n",
    run: ([layer, output, input], unit, port, echo) =>
      layer === VIDEO_LAYER && tie([input, output], unit, port, echo),
  },
  "ROUTE?": {
    shape: "n,n",
    run: ([layer, output], { plan, switcher }) =>
      layer === VIDEO_LAYER &&
      !!plan.outputs[output - 1] &&
      `ROUTE ${layer},${output},${switcher.state.routes[output]}`,
  },
  "PRST-STO": { shape: "n", run: ([preset], { presets }, port) => !presets.save(preset, port) },
  "PRST-RCL": {
    shape: "n",
    run: ([preset], { presets, scheduler }, port, echo) =>
      void scheduler.run(presets.recall(preset, port), ({ refused }) =>
        port.reply(refused ? outOfRange() : message(echo)),
      ),
  },
  "PRST-DEL": { shape: "n", run: ([preset], { presets }, port) => !presets.delete(preset, port) },
  "PRST-LST?": { shape: "", run: (_, { presets }) => `PRST-LST ${presets.list().join(",")}`.trim() },
  "PRST-VID?": {
    shape: "n,*",
    run([preset, output], { presets }) {
      const routes = presets.routes(preset);
      const list = preset > 0 && !("refused" in routes) && tieList(routes, output);
      return list && `PRST-VID ${preset}: ${list}`;
    },
  },
  "SIGNAL?": {
    shape: "*",
    run([input], unit, port) {
      if (input !== EVERY) return !!unit.plan.inputs[input - 1] && reportText(Topic.Signal, input, unit);
      for (let each = 1; each <= unit.plan.inputs.length; each++)
        port.reply(message(reportText(Topic.Signal, each, unit) ?? ""));
      return undefined;
    },
  },
  "LOCK-FP": {
    shape: "n",
    run: ([lock], { settings }, port) => lock <= 1 && !settings.set("lock", 0, lock ? "on" : "off", port),
  },
  "LOCK-FP?": { shape: "", run: (_, unit) => reportText(Topic.Lock, 0, unit) },
  VMUTE: {
    shape: "n,n",
    run: ([output, flag], _, port, echo) =>
      flag <= 2 &&
      void port.request({ mutes: [{ output, muted: flag !== 1 }] }, () => message(echo), outOfRange),
  },
  "VMUTE?": {
    shape: "n",
    run: ([output], unit) => !!unit.plan.outputs[output - 1] && reportText(Topic.Mute, output, unit),
  },
  "INFO-IO?": {
    shape: "",
    run: (_, { plan }) => `INFO-IO IN ${plan.inputs.length},OUT ${plan.outputs.length}`,
  },
  "INFO-PRST?": { shape: "", run: () => `INFO-PRST VID ${PRESET_COUNT},AUD 0` },
  "MODEL?": { shape: "", run: () => `MODEL ${PRODUCT}` },
  "VERSION?": { shape: "", run: () => `VERSION ${VERSION}` },
  "SN?": { shape: "", run: (_, { settings }) => `SN ${settings.get("serial")}` },
  "AV-SW-MODE": {
    shape: "n,n,n",
    run: ([layer, output, mode], { settings }, port) =>
      layer === VIDEO_LAYER && !settings.set("auto", output, SWITCH_MODES[mode] ?? "", port),
  },
  "AV-SW-MODE?": {
    shape: "n,n",
    run: ([layer, output], unit) =>
      layer === VIDEO_LAYER && !!unit.plan.outputs[output - 1] && reportText(Topic.Auto, output, unit),
  },
  "AV-SW-TIMEOUT": {
    shape: "n,n",
    run: ([action, seconds], { settings }, port) =>
      action < TIMEOUTS.length && !settings.set(TIMEOUTS[action], 0, String(seconds * 1000), port),
  },
  "AV-SW-TIMEOUT?": {
    shape: "n",
    run: ([action], { settings }) =>
      action < TIMEOUTS.length &&
      `AV-SW-TIMEOUT ${action},${Math.round(settings.number(TIMEOUTS[action]) / 1000)}`,
  },
  P2000: {
    shape: "",
    run: (_, { settings }, port) =>
      !settings.set("protocol", port.plan.uart, "kramer2000", port) && "P2000 OK",
  },
} satisfies Record<string, Command>);

const COMMAND_NAMES = freeze(Object.keys(COMMANDS));

function parse(parameters: string, shape: string): number[] | undefined {
  const fields = parameters ? parameters.replaceAll(">", ",").split(",") : [];
  if (shape === "ties") {
    if (!/^\d+>(\d+|\*)(,\d+>(\d+|\*))*$/.test(parameters)) return undefined;
  } else if (parameters.replace(/\d+/g, "n").replaceAll("*", "n") !== shape.replaceAll("*", "n"))
    return undefined;
  else if (fields.some((field, index) => field === "*" && shape[2 * index] !== "*")) return undefined;
  return fields.map((field) => (field === "*" ? EVERY : Number(field)));
}

/** Returns the reply to one command of a chain, unless it has been sent. */
export function runCommand(text: string, port: Port, unit: Unit): string | undefined {
  const [word, ...rest] = text.trim().split(" ");
  if (!word) return " OK";
  const name = word === "V" ? "VID" : word === "V?" ? "VID?" : word;
  // Looked up in a list first: a property name made from a client's text would stay in XS for good.
  if (!COMMAND_NAMES.includes(name)) return /^[A-Z][A-Z0-9-]*\??$/.test(name) ? NOT_AVAILABLE : SYNTAX_ERROR;
  const parameters = rest
    .join(" ")
    .trim()
    .replace(/ *([,>]) */g, "$1");
  const numbers = parse(parameters, COMMANDS[name].shape);
  if (!numbers) return SYNTAX_ERROR;
  const echo = `${name} ${parameters}`;
  const reply = COMMANDS[name].run(numbers, unit, port, echo);
  return reply === true ? echo : reply === false ? OUT_OF_RANGE : reply;
}

freeze(collectTies);
