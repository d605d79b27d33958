import { lookUpConnector, type Board } from "../../planner/board.js";
import { infoOf } from "../../planner/catalog.js";
import { InputError } from "../../planner/files.js";
import { utf8 } from "../esp32/bytes.js";
import { LINE_FAULTS } from "../esp32/cable.js";
import { RESTARTS } from "../esp32/restarts.js";
import { NETWORK_DIRECTIVES } from "../network/directives.js";
import { Arguments } from "./arguments.js";
import type { Action, Step } from "./steps.js";

export const MAX_SCRIPT_BYTES = 16 * 1024 * 1024;
const LONGEST_MS = 86_400_000;
const MOST_DETENTS = 1_000_000;

function send({ ports }: Board, port: string, bytes: string): Action {
  if (ports.some(({ name, receive }) => name === port && receive === undefined))
    throw new InputError(`port ${port} only transmits`);
  return { do: "send", port, bytes };
}

function parseSend(words: Arguments, board: Board): Action {
  const names = board.ports.map(({ name }) => name);
  return send(board, words.choice("a port", names), words.bytes());
}

function parseSignal(words: Arguments, { inputs }: Board): Action {
  const name = words.word("an input", Math.max(1, words.left - 1)).replace(/^"(.*)"$/, "$1");
  const input = lookUpConnector(inputs, "input", name);
  if (typeof input === "string") throw new InputError(input);
  return { do: "signal", input, state: words.choice("a state", ["on", "off", "chatter"]) };
}

function parseLine(words: Arguments, { chips }: Board): Action {
  const names = chips.flatMap(({ id, part, lines }) => {
    const sensed = Object.keys(lines).filter((name) => lines[name]?.use === "sense");
    return (part === "NJW1320" ? ["port0", "port1", "port2", "port3"] : sensed).map(
      (name) => `${id}.${name}`,
    );
  });
  const name = words.choice("a line that this board leaves to the outside", names);
  return {
    do: "line",
    name,
    level: words.choice(
      "a level of this line",
      /\.port\d$/.test(name) ? ["low", "mid", "high", "free"] : ["low", "high", "free"],
    ),
  };
}

function parseDetector(words: Arguments, { chips }: Board): Action {
  const detectors = chips.flatMap((chip) =>
    Object.keys(chip.lines)
      .filter((line) => chip.lines[line]?.detector)
      .map((line) => ({ name: `${chip.id}.${line}`, chip, line })),
  );
  const name = words.choice(
    "a LOS line",
    detectors.map((each) => each.name),
  );
  const { chip, line } = detectors.filter((each) => each.name === name)[0];
  const outputs = infoOf(chip).selectors.flatMap((selector) =>
    selector.detector === line ? selector.outputs : [],
  );
  return {
    do: "detector",
    name,
    follows: words.choice("an output of its chip", outputs),
    settleMs: words.number("the settling time", 0, 10_000),
  };
}

function parseFault(words: Arguments, board: Board): Action {
  const { chips, buses, ports, knob } = board;
  const onBus = chips.filter(({ i2c }) => i2c).map(({ id }) => id);
  const target = words.choice("a chip on a bus, a bus, a port, the knob or the flash", [
    ...onBus,
    ...buses.map((_, index) => `bus${index}`),
    ...ports.map(({ name }) => name),
    ...(knob ? ["knob"] : []),
    "flash",
  ]);
  if (target === "flash")
    return { do: "flash-fault", fault: words.choice("a fault of the flash", ["full", "clear"]) };
  if (onBus.includes(target))
    return {
      do: "chip-fault",
      chip: target,
      fault: words.choice("a fault of a chip", ["nack", "reset", "clear"]),
    };
  if (ports.some(({ name }) => name === target))
    return send(board, target, LINE_FAULTS[words.key("a fault of a port", LINE_FAULTS)]);
  if (target === "knob") {
    words.choice("a fault of the knob", ["slip"]);
    return { do: "knob-fault" };
  }
  return {
    do: "bus-fault",
    bus: Number(target.slice(3)),
    fault: words.choice("a fault of a bus", ["stuck", "shorted", "clear"]),
  };
}

function parseRemote(words: Arguments, { remote }: Board): Action {
  if (!remote) throw new InputError("this board has no remote");
  const protocol = words.choice("a protocol", ["nec", "rc5", "noise"]);
  const time = (): number => words.number("the time", 1, LONGEST_MS, 100);
  if (protocol === "noise") return { do: "ir-noise", ms: time() };
  const address = words.code("the address", protocol === "nec" ? 0xffff : 31);
  const command = words.code("the command", protocol === "nec" ? 0xff : 127);
  return { do: "ir", key: { protocol, address, command }, ms: time() };
}

function button(words: Arguments, { buttons, knob }: Board): string {
  return words.choice("a button", [...buttons.map(({ id }) => id), ...(knob?.push ? ["knob"] : [])]);
}

const DIRECTIVES: Readonly<Record<string, (words: Arguments, board: Board) => Action>> = {
  "@send": parseSend,
  "@wait": (words) => ({ do: "wait", ms: words.number("the time", 0, LONGEST_MS) }),
  "@press": (words, board) => ({
    do: "press",
    button: button(words, board),
    ms: words.number("the time", 1, LONGEST_MS, 80),
  }),
  "@hold": (words, board) => ({ do: "hold", button: button(words, board) }),
  "@release": (words, board) => ({ do: "release", button: button(words, board) }),
  "@turn"(words, { knob }) {
    if (!knob) throw new InputError("this board has no knob");
    const detents = words.number("the number of detents", -MOST_DETENTS, MOST_DETENTS);
    if (!Number.isInteger(detents)) throw new InputError("the number of detents must be whole");
    return {
      do: "turn",
      detents,
      ms: words.number(
        "the time of a detent",
        0.1,
        Math.floor(LONGEST_MS / Math.max(1, Math.abs(detents))),
        100,
      ),
    };
  },
  "@ir": parseRemote,
  "@signal": parseSignal,
  "@line": parseLine,
  "@detector": parseDetector,
  "@fault": parseFault,
  "@restart": (words) => ({
    do: "restart",
    cause: words.left ? words.key("a cause of a restart", RESTARTS) : "watchdog",
  }),
  "@power-cycle": () => ({ do: "power-cycle" }),
  ...NETWORK_DIRECTIVES,
};

/** Undefined for a blank line or a comment. */
export function parseAction(line: string, board: Board): Action | undefined {
  const text = line.trim();
  if (!text || text.startsWith("#")) return undefined;
  if (!text.startsWith("@")) return { do: "send", port: "console", bytes: `${utf8(line)}\r\n` };
  const words = new Arguments(text);
  const directive = words.key("a directive", DIRECTIVES);
  if (directive in NETWORK_DIRECTIVES && !board.network)
    throw new InputError(`${directive} needs a board with a network`);
  const action = DIRECTIVES[directive](words, board);
  if (words.left) throw new InputError(`"${words.word("")}" was not expected after ${directive}`);
  return action;
}

/** The whole script is checked before any of it runs. */
export function parseScript(text: string, board: Board, name = "script"): Step[] {
  return text.split(/\r\n|\r|\n/).flatMap((source, index) => {
    try {
      const action = parseAction(source, board);
      return action ? { line: index + 1, ...action } : [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${name}, line ${index + 1}: ${error.message}`);
    }
  });
}
