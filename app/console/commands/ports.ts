import { freeze } from "../../../drivers/freeze.js";
import type { PortPlan } from "../../plan.js";
import { BAUD_RATES, MODEL_NAMES, PROTOCOL_NAMES } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import type { Command, Row } from "../command.js";
import { must } from "../requests.js";

const BAUD_WORDS = freeze(BAUD_RATES.map(String));

function portRow(unit: Unit, { name, uart }: PortPlan): Row {
  const protocol = unit.settings.get("protocol", uart);
  const baud = unit.settings.number("baud", uart);
  return { type: "protocol", text: `port ${name}: ${protocol} at ${baud} baud`, port: name, protocol, baud };
}

function modelRow(unit: Unit, { name, uart }: PortPlan): Row {
  const model = unit.settings.get("model", uart);
  return { type: "model", text: `port ${name}: model ${model}`, port: name, model };
}

export const MODEL_COMMAND: Command = freeze({
  name: "model",
  usage: ["model [<port> crosspoint|dxp]"],
  summary: "show or choose which Extron matrix a port that speaks sis answers as",
  examples: ["model control dxp"],
  completions: ["port", MODEL_NAMES],
  *run(words, unit, session) {
    if (words.done) return yield* unit.plan.ports.map((port) => modelRow(unit, port));
    const port = words.port();
    if (!words.done) {
      const model = words.choice(MODEL_NAMES);
      words.end();
      must(unit, unit.settings.set("model", port.uart, model, session.connection));
    }
    yield modelRow(unit, port);
  },
} satisfies Command);

export const PORT_COMMANDS: readonly Command[] = freeze([
  {
    name: "protocol",
    usage: ["protocol [<port> console|sis|sis-sw|kramer2000|kramer3000|svs [<baud>]]"],
    summary: "show or choose what each port speaks; +++ between pauses comes back",
    examples: ["protocol control kramer3000 115200"],
    completions: ["port", PROTOCOL_NAMES, BAUD_WORDS],
    *run(words, unit, { connection }) {
      if (words.done) return yield* unit.plan.ports.map((port) => portRow(unit, port));
      const port = words.port();
      const protocol = words.choice(PROTOCOL_NAMES);
      const baud = words.done ? undefined : words.choice(BAUD_WORDS);
      words.end();
      must(unit, unit.settings.set("protocol", port.uart, protocol, connection));
      if (baud) must(unit, unit.settings.set("baud", port.uart, baud, connection));
      yield portRow(unit, port);
      if (port === connection.port && protocol !== "console")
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
      must(unit, unit.settings.set("baud", port.uart, baud, session.connection));
      yield portRow(unit, port);
    },
  },
  MODEL_COMMAND,
] satisfies Command[]);
