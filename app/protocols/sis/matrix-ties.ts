import { freeze } from "../../../drivers/freeze.js";
import type { Refusal } from "../../refusal.js";
import type { Tie, TieLevel } from "../../routing/change.js";
import { checkPreset } from "../../settings/setting-specs.js";
import { ERASE_PRESETS } from "../../settings/store.js";
import { range } from "../../text.js";
import { inputOf, routesOf } from "../audio.js";
import { checkOutput, EVERY, tiesFor } from "../ties.js";
import {
  BAD_COMMAND,
  BAD_VALUE,
  guarded,
  harmless,
  padded,
  tagged,
  twoDigits,
  type Answer,
  type Command,
  type Sis,
} from "./command.js";
import { readName, reset, writeName } from "./shared-commands.js";

const VIEW_FIELDS = 16;
const LEVELS: Readonly<Record<string, { level?: TieLevel; word: string }>> = freeze({
  "!": { word: "All" },
  "&": { level: "video", word: "RGB" },
  "%": { level: "video", word: "Vid" },
  $: { level: "audio", word: "Aud" },
});

export function tieText(sis: Sis, input: number, output: number, sign: string): string {
  const { digits } = sis.model;
  const tail = `In${`${input}`.padStart(digits, "0")} ${LEVELS[sign].word}`;
  return output === EVERY ? tail : `Out${`${output}`.padStart(digits, "0")} ${tail}`;
}

function tie(sis: Sis, [input, output = EVERY]: readonly number[], sign: string): Answer {
  const ties = tiesFor(sis.unit, [{ input, output, level: LEVELS[sign].level }]);
  return "refused" in ties
    ? ties
    : sis.connection.confirm({ ties }, `${tieText(sis, input, output, sign)}\r\n`);
}

function readTie(sis: Sis, [output]: readonly number[], sign: string): Answer {
  const input = inputOf(sis.unit, output, sign === "$");
  return (
    checkOutput(sis.unit, output) ?? (sis.tagged ? tieText(sis, input, output, sign) : padded(sis, input))
  );
}

/** A list such as `3*4!3*5%`. */
function parseTies({ unit }: Sis, text: string): Tie[] | Refusal | typeof BAD_COMMAND {
  const requests: Tie[] = [];
  const pattern = / *(\d{1,3})\*(\d{0,3})([!&%$]) */y;
  do {
    const match = pattern.exec(text);
    if (!match) return BAD_COMMAND;
    const [, input, output, sign] = match;
    requests.push({
      input: Number(input),
      output: output ? Number(output) : EVERY,
      level: LEVELS[sign].level,
    });
  } while (pattern.lastIndex < text.length);
  return tiesFor(unit, requests);
}

function multiTie(sis: Sis, _: readonly number[], text: string): Answer {
  const ties = parseTies(sis, text);
  return Array.isArray(ties) ? sis.connection.confirm({ ties }, "Qik\r\n") : ties;
}

function writePreset(sis: Sis, preset: number, text: string): Answer {
  const { unit, connection } = sis;
  const reply = `Spr${twoDigits(preset)}`;
  if (text === "0*!") return unit.presets.empty(preset, connection) ?? reply;
  const ties = checkPreset(preset) ?? parseTies(sis, text);
  return Array.isArray(ties) ? (unit.presets.tie(preset, ties, connection) ?? reply) : ties;
}

function viewTies(sis: Sis, [preset, first, level]: readonly number[]): Answer {
  const { plan } = sis.unit;
  const missing = checkOutput(sis.unit, first);
  if (missing) return missing;
  if (level !== 1 && level !== 2) return BAD_VALUE;
  const routes = routesOf(sis.unit, preset, level === 2);
  if ("refused" in routes) return routes;
  const fields = range(first, VIEW_FIELDS).map((output) =>
    output > plan.outputs.length ? "--" : twoDigits(routes[output]),
  );
  const tag = `Vgp${twoDigits(preset)}${sis.model.tiesTagGap}Out${twoDigits(first)} `;
  return tagged(sis, tag, `${fields.join(" ")} ${level === 1 ? "Vid" : "Aud"}`);
}

function save({ unit, connection }: Sis, preset: number, tag: string): Answer {
  return unit.presets.save(preset, connection) ?? tag + twoDigits(preset);
}

function recall({ connection }: Sis, preset: number, tag: string): Answer {
  return connection.recall(preset, `${tag}${twoDigits(preset)}\r\n`);
}

/** The matrix dialect's ties and presets. */
export const TIE_COMMANDS: Readonly<Record<string, Command>> = freeze({
  // Text does not hold a whole tie by chance.
  "n*n! n*n& n*n% n*n$": harmless(tie),
  "n*! n*& n*% n*$": guarded(tie),
  "n! n& n% n$": harmless(readTie),
  "W+Q_": guarded(multiTie),
  "Wn*n*nVC": harmless(viewTies),

  "n,": guarded((sis, [preset]) => save(sis, preset, "Spr")),
  "n.": guarded((sis, [preset]) => recall(sis, preset, "Rpr")),
  WSnPRST: guarded((sis, [preset]) => save(sis, preset, "PrstS")),
  WRnPRST: guarded((sis, [preset]) => recall(sis, preset, "PrstR")),
  "W+nP_": guarded((sis, [preset], text) => writePreset(sis, preset, text)),
  WnNG: harmless((sis, [preset]) => readName(sis, "preset", preset)),
  "Wn,NG_": guarded((sis, [preset], name) => writeName(sis, "preset", preset, name)),
  WnZG: guarded(
    ({ unit, connection }, [preset]) => unit.presets.delete(preset, connection) ?? `Zpg${twoDigits(preset)}`,
  ),
  WZG: guarded((sis) => reset(sis, ERASE_PRESETS, "Zpg")),
});
