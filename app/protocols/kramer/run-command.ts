import { freeze } from "../../../drivers/freeze.js";
import type { Connection } from "../../ports/connection.js";
import type { Unit } from "../../unit.js";
import { commandTable, lookUp } from "../command-table.js";
import { EVERY } from "../ties.js";
import { AUDIO_COMMANDS } from "./audio-commands.js";
import {
  NOT_AVAILABLE,
  OUT_OF_RANGE,
  STEP_DOWN,
  STEP_UP,
  SYNTAX_ERROR,
  type Answer,
  type Command,
} from "./command.js";
import { ROUTING_COMMANDS, TIES } from "./routing-commands.js";
import { SYSTEM_COMMANDS } from "./system-commands.js";

const OTHER_NAMES = commandTable({ V: "VID", A: "AUD", LCK: "LOCK-FP", BUILDDATE: "BUILD-DATE" });
/** Words that clients send for 0 and 1. */
const VALUES = commandTable({ "OFF AFV IN": 0, "ON BRK OUT": 1 });

function help(word: string): Answer {
  if (!word) return `Device available protocol 3000 commands:\r\n#,${COMMANDS.names.join(",")}`;
  const name = word.toUpperCase();
  const form = lookUp(COMMANDS, name)?.forms[0];
  if (form === undefined) return NOT_AVAILABLE;
  const usage = form.replace(/[nd*t]/g, (field) =>
    field === "t" ? "text" : field === "*" ? "number|*" : "number",
  );
  return `${name}:\r\nUSAGE: #${name} ${usage}`.trim();
}

const COMMANDS = commandTable<Command>(
  ROUTING_COMMANDS,
  AUDIO_COMMANDS,
  SYSTEM_COMMANDS,
  freeze({ HELP: { forms: ["t", ""], run: (_, { text }) => help(text) } } satisfies Record<string, Command>),
);

function numberIn(field: string, kind: string): number | undefined {
  if (field === "*") return kind === "*" ? EVERY : undefined;
  if (kind === "d")
    return field === "++"
      ? STEP_UP
      : field === "--"
        ? STEP_DOWN
        : /^[+-]?\d+$/.test(field)
          ? Number(field)
          : undefined;
  return /^\d+$/.test(field) ? Number(field) : lookUp(VALUES, field.toUpperCase());
}

/** The numbers among the parameters, if they have this form. */
function match(fields: readonly string[], form: string): number[] | undefined {
  const kinds = form ? form.split(",") : [];
  const takesText = form.endsWith("t");
  if (takesText ? fields.length < kinds.length : fields.length !== kinds.length) return undefined;
  const numbers = (takesText ? kinds.slice(0, -1) : kinds).map((kind, index) =>
    numberIn(fields[index].trim(), kind),
  );
  return numbers.includes(undefined) ? undefined : (numbers as number[]);
}

function parse(
  parameters: string,
  { forms }: Command,
): { numbers: number[]; text: string; echo: string } | undefined {
  if (forms[0] === TIES) {
    const echo = parameters.replace(/ *([,>]) */g, "$1");
    if (!/^\d+>(\d+|\*)(,\d+>(\d+|\*))*$/.test(echo)) return undefined;
    const fields = echo.replaceAll(">", ",").split(",");
    return { numbers: fields.map((field) => (field === "*" ? EVERY : Number(field))), text: "", echo };
  }
  const fields = parameters ? parameters.split(",") : [];
  for (const form of forms) {
    const numbers = match(fields, form);
    if (!numbers) continue;
    const text = fields.slice(numbers.length).join(",").trim();
    const given = fields.slice(0, numbers.length).map((field) => field.trim().toUpperCase());
    return { numbers, text, echo: [...given, ...(text ? [text] : [])].join(",") };
  }
  return undefined;
}

/** Returns the reply to one command of a chain, unless it has been sent. After stray text, only ties and reads are run. */
export function runCommand(
  line: string,
  stray: boolean,
  connection: Connection,
  unit: Unit,
): string | undefined {
  if (!line.trim()) return " OK";
  // The space before the parameters is often left out.
  const parts = /^ *(P2000|[A-Z][A-Z-]*) *(\??) *(.*?) *$/i.exec(line);
  if (!parts) return SYNTAX_ERROR;
  const upper = parts[1].toUpperCase();
  const mark = parts[2];
  const name = (lookUp(OTHER_NAMES, upper) ?? upper) + mark;
  const command = lookUp(COMMANDS, name);
  if (!command) return /^ *[\w-]+\??( |$)/.test(line) ? NOT_AVAILABLE : SYNTAX_ERROR;
  const parsed = parse(parts[3], command);
  if (!parsed) return SYNTAX_ERROR;
  const { numbers, text } = parsed;
  if (stray && !mark && ((command.forms[0] !== TIES && name !== "ROUTE") || numbers.includes(EVERY)))
    return SYNTAX_ERROR;
  const echo = `${name} ${parsed.echo}`;
  const answer = command.run(numbers, { unit, connection, echo, text });
  return answer === true ? echo : answer === false ? OUT_OF_RANGE : answer;
}
