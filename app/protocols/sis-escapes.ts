import { freeze } from "../../drivers/freeze.js";
import type { Port } from "../ports/port.js";
import { addTie, checkTie, type Tie } from "../routing/router.js";
import type { Job } from "../scheduler.js";
import { resetUnit } from "../reset-unit.js";
import { checkIndex, checkPreset } from "../settings/setting-specs.js";
import { ERASE_ALL_BUT_PORTS, ERASE_PRESETS } from "../settings/store.js";
import { range, toAscii } from "../text.js";
import type { Unit } from "../unit.js";
import { BAD_COMMAND, BAD_VALUE, errorCode, errorLine, NOT_POSSIBLE, twoDigits } from "./sis.js";

/** Returns the reply, unless it has seen to that itself. */
type EscapeWork = Job<string | undefined>;

const NAME_LENGTH = 12;
const VIEW_FIELDS = 16;
const TIES_A_TURN = 6;
const NAMES = freeze({
  I: { family: "input", tag: "Nmi" },
  O: { family: "output", tag: "Nmo" },
  G: { family: "preset", tag: "Nmg" },
});

/** The escape commands of the matrix dialect. `text` is what came between ESC and CR. */
export function* runEscape(text: string, port: Port, unit: Unit, tagged: boolean): EscapeWork {
  const upper = text.toUpperCase();
  if (upper.startsWith("+Q")) return yield* multiTie(upper.slice(2), port, unit);
  const direct = /^\+(\d{1,3})P/.exec(upper);
  if (direct) return yield* writePreset(Number(direct[1]), upper.slice(direct[0].length), port, unit);

  const ending = upper.slice(-2);
  const body = text.slice(0, -2);
  if (ending[0] === "N" && "IOG".includes(ending[1] ?? "-"))
    return name(ending[1] as keyof typeof NAMES, body, port, unit);
  if (ending === "VC") return viewTies(body, unit, tagged);
  if (ending === "CV") return verbose(body, port, unit, tagged);
  if (upper === "VM") return (tagged ? "Mut" : "") + unit.switcher.state.mutes.subarray(1).join("");
  if (upper[0] === "Z") return reset(upper, port, unit);
  const delay = /^(\d{1,3})\*(\d{1,3})D$/.exec(upper);
  if (!delay) return BAD_COMMAND;
  const output = Number(delay[1]);
  if (!unit.plan.outputs[output - 1]) return errorCode({ refused: "no-output", output });
  const halfSeconds = Number(delay[2]);
  return halfSeconds > 10 ? BAD_VALUE : halfSeconds ? NOT_POSSIBLE : `Out${twoDigits(output)} Dly00`;
}

/** The video ties in a list such as `3*4!3*5%`, or an error code. Audio ties are only checked. */
function* parseTies(text: string, unit: Unit): Job<Tie[] | string> {
  const ties: Tie[] = [];
  const pattern = /(\d{1,3})\*(\d{0,3})([!&%$])/y;
  let count = 0;
  do {
    const match = pattern.exec(text);
    if (!match) return BAD_COMMAND;
    const input = Number(match[1]);
    for (const tie of match[2] ? [{ input, output: Number(match[2]) }] : unit.switcher.tiesToAll(input)) {
      const refusal = checkTie(unit.plan, input, tie.output);
      const error = refusal && errorCode(refusal);
      if (error && (match[3] !== "$" || error !== NOT_POSSIBLE)) return error;
      if (match[3] !== "$") addTie(ties, tie);
    }
    if (++count % TIES_A_TURN === 0 || !match[2]) yield;
  } while (pattern.lastIndex < text.length);
  yield;
  return ties;
}

function* multiTie(text: string, port: Port, unit: Unit): EscapeWork {
  const ties = yield* parseTies(text, unit);
  if (typeof ties === "string") return ties;
  port.request({ ties }, () => "Qik\r\n", errorLine);
  return undefined;
}

function* writePreset(preset: number, text: string, port: Port, unit: Unit): EscapeWork {
  const missing = checkPreset(preset);
  if (missing) return errorCode(missing);
  const ties = text === "0*!" ? undefined : yield* parseTies(text, unit);
  if (typeof ties === "string") return ties;
  const refusal = ties ? yield* unit.presets.edit(preset, ties, [], port) : unit.presets.empty(preset, port);
  return refusal ? errorCode(refusal) : `Spr${twoDigits(preset)}`;
}

function name(letter: keyof typeof NAMES, body: string, port: Port, unit: Unit): string {
  const { family, tag } = NAMES[letter];
  const match = /^(\d{1,3})(,|$)/.exec(body);
  if (!match) return BAD_COMMAND;
  const index = Number(match[1]);
  const missing = checkIndex(unit.plan, family, index);
  if (missing) return errorCode(missing);
  if (!match[2]) {
    if (family === "preset" && !unit.presets.has(index) && !unit.settings.isChanged(family, index))
      return "[unassigned]";
    return toAscii(unit.settings.get(family, index)).slice(0, NAME_LENGTH);
  }
  const text = body.slice(match[0].length);
  if (text.length > NAME_LENGTH || (family === "preset" && /[+~,@=[\]{}<>;:\\?"']/.test(text)))
    return BAD_VALUE;
  const refusal = unit.settings.set(family, index, text, port);
  return refusal ? errorCode(refusal) : `${tag}${twoDigits(index)},${text}`;
}

function viewTies(body: string, unit: Unit, tagged: boolean): string {
  const match = /^(\d{1,3})\*(\d{1,3})\*(\d{1,3})$/.exec(body);
  if (!match) return BAD_COMMAND;
  const [, preset, first, level] = match.map(Number);
  const { outputs } = unit.plan;
  if (!outputs[first - 1]) return errorCode({ refused: "no-output", output: first });
  if (level !== 1 && level !== 2) return BAD_VALUE;
  const routes = unit.presets.routes(preset);
  if ("refused" in routes) return errorCode(routes);
  const fields = range(first, VIEW_FIELDS).map((output) =>
    output > outputs.length ? "--" : twoDigits(routes[output]),
  );
  const tag = tagged ? `Vgp${twoDigits(preset)} Out${twoDigits(first)} ` : "";
  return `${tag}${fields.join(" ")} ${level === 1 ? "Vid" : "Aud"}`;
}

function verbose(body: string, port: Port, unit: Unit, tagged: boolean): string {
  const { uart } = port.plan;
  if (!/^\d{0,3}$/.test(body)) return BAD_COMMAND;
  const refusal = body ? unit.settings.set("verbose", uart, String(Number(body)), port) : undefined;
  return refusal ? errorCode(refusal) : `${body || tagged ? "Vrb" : ""}${unit.settings.get("verbose", uart)}`;
}

function reset(command: string, port: Port, unit: Unit): string | undefined {
  if (command === "ZZ") {
    const mutes = range(1, unit.plan.outputs.length).map((output) => ({ output, muted: false }));
    return void port.request({ mutes }, () => "Zpz\r\n", errorLine);
  }
  if (command !== "ZG" && command !== "ZXXX") return BAD_COMMAND;
  // The ports keep their protocol and rate, or the client would lose the unit.
  const [scope, reply] = command === "ZG" ? [ERASE_PRESETS, "Zpg\r\n"] : [ERASE_ALL_BUT_PORTS, "Zpx\r\n"];
  unit.scheduler.run(resetUnit(unit, scope, port), (refusal) =>
    port.reply(refusal ? errorLine(refusal) : reply),
  );
  return undefined;
}

freeze([runEscape, parseTies, multiTie, writePreset]);
