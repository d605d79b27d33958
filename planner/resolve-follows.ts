import {
  formFor,
  samePin,
  type Board,
  type ChipPin,
  type Follow,
  type OutputRule,
  type PinFollow,
  type PortFollow,
} from "./board.js";
import { controlsOf, portLines } from "./catalog.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import { findConnector } from "./resolve-connectors.js";
import type { PinBook } from "./resolve-pins.js";
import type { BoardFile } from "./schema.js";

type FileFollow = NonNullable<BoardFile["follow"]>[number];
type Parts = Pick<Board, "chips" | "inputs" | "outputs">;

/** The values that something can take. `labels` are other words for them. */
interface Values {
  readonly values: readonly string[];
  readonly labels: readonly string[];
  readonly initial: string;
}

const PIN_VALUES: Values = { values: ["low", "high"], labels: [], initial: "low" };
const RULE_KEYS = ["inputs", "kinds", "tied", "muted", "standby"];

function split(reference: string): ChipPin {
  const [chip, pin] = reference.split(".");
  return { chip, pin };
}

function resolveRule(
  given: FileFollow,
  { values, labels, initial }: Values,
  { inputs, outputs }: Parts,
  place: Place,
  problems: Problems,
): OutputRule | undefined {
  if (given.port !== undefined || given.output === undefined || !RULE_KEYS.some((key) => key in given))
    return problems.error(
      place,
      `give "output" and some of "${RULE_KEYS.join('", "')}", or for an AUX line just "port"`,
    );
  const output = findConnector(outputs, "output", given.output, [...place, "output"], problems);
  if (!output) return undefined;
  const words = [...values, ...labels.map((label) => label.toLowerCase())];
  const valueAt = (word: string, ...at: Place): string => {
    if (!words.includes(word))
      problems.error(
        [...place, ...at],
        `"${word}" is not a value of ${given.set}; ${didYouMean(word, words)}`,
      );
    return values[words.indexOf(word) % values.length];
  };
  const [otherwise = initial, tied = otherwise, muted, standby] = (
    ["otherwise", "tied", "muted", "standby"] as const
  ).map((key) => (given[key] === undefined ? undefined : valueAt(given[key], key)));

  const kinds: string[] = inputs.map((input) => (formFor(input, outputs[output - 1]) ?? input).kind);
  const byKind = new Map<string, string>();
  for (const [key, word] of Object.entries(given.kinds ?? {})) {
    const kind = key.trim().toLowerCase();
    if (!kinds.includes(kind))
      problems.error(
        [...place, "kinds", key],
        `no input comes as "${key}"; ${didYouMean(key, [...new Set(kinds)])}`,
      );
    byKind.set(kind, valueAt(word, "kinds", key));
  }
  const byInput = [otherwise, ...kinds.map((kind) => byKind.get(kind) ?? tied)];
  for (const [key, word] of Object.entries(given.inputs ?? {}))
    byInput[findConnector(inputs, "input", key, [...place, "inputs", key], problems) ?? 0] = valueAt(
      word,
      "inputs",
      key,
    );
  return { output, values: byInput, muted, standby };
}

function resolvePinFollow(
  given: FileFollow,
  parts: Parts,
  pins: PinBook,
  place: Place,
  problems: Problems,
): PinFollow | undefined {
  const at = pins.take(given.set, "output", [...place, "set"]);
  const rule = resolveRule(given, PIN_VALUES, parts, place, problems);
  return (
    rule && {
      ...rule,
      at,
      safe: given.safe ?? ((rule.standby ?? rule.values[0]) === "high" ? "high" : "low"),
    }
  );
}

function resolvePortFollow(
  set: ChipPin,
  port: string,
  { chips }: Parts,
  place: Place,
  problems: Problems,
): PortFollow | undefined {
  const ports = portLines(chips);
  if (ports.includes(port)) return { set, port: split(port) };
  return problems.error([...place, "port"], `"${port}" is not a PORT line; ${didYouMean(port, ports)}`);
}

export function resolveFollows(file: BoardFile, parts: Parts, pins: PinBook, problems: Problems): Follow[] {
  const settable = new Map<string, Values & { kind: string }>(
    parts.chips.flatMap((chip) =>
      controlsOf(chip)
        .filter(({ kind }) => kind === "aux" || kind === "colour")
        .map(
          (control) =>
            [`${chip.id}.${control.name}`, { ...control, labels: chip.labels[control.name] ?? [] }] as const,
        ),
    ),
  );
  const follows: Follow[] = [];
  const resolveOne = (given: FileFollow, place: Place): Follow | undefined => {
    if (pins.isPin(given.set)) return resolvePinFollow(given, parts, pins, place, problems);
    const name = String(given.set);
    const control = settable.get(name);
    const set = split(name);
    if (!control)
      return problems.error(
        [...place, "set"],
        `"${name}" is neither a pin nor something that can follow; ${settable.size ? didYouMean(name, [...settable.keys()]) : "give a GPIO or a line of an expander"}`,
      );
    if (follows.some((other) => "set" in other && samePin(other.set, set)))
      return problems.error([...place, "set"], `"${name}" already follows something; remove one rule`);
    if (given.safe && (control.kind !== "aux" || given.safe !== "low"))
      return problems.error(
        [...place, "safe"],
        '"safe" is for pins, since an AUX line always starts low; remove it',
      );
    if (given.port !== undefined && Object.keys(given).length === 2 && control.kind === "aux")
      return resolvePortFollow(set, given.port, parts, place, problems);
    const rule = resolveRule(given, control, parts, place, problems);
    return rule && { ...rule, set };
  };
  file.follow?.forEach((given, index) => {
    const follow = resolveOne(given, ["follow", index]);
    if (follow) follows.push(follow);
  });
  return follows;
}
