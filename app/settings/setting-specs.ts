import { freeze } from "../../drivers/freeze.js";
import type { Plan, PortPlan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { isPlainText, range } from "../text.js";

export const PRESET_COUNT = 32;
export const MAX_NAME_LENGTH = 20;
export const PROTOCOL_NAMES = freeze(["console", "sis", "sis-sw", "kramer2000", "kramer3000", "svs"]);
export const BAUD_RATES = freeze([1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200]);
export const MODEL_NAMES = freeze(["crosspoint", "dxp"]);
export const AUTO_MODES = freeze(["off", "last", "priority", "highest"]);

/** What there is one of a setting for. Ports go by their UART's number, and the unit as a whole is 0. */
export type Scope = "unit" | "input" | "output" | "preset" | "port";

/** Data, and no closures over it, so that all of it stays in flash. */
export interface Spec {
  readonly scope: Scope;
  readonly initial: string | ((plan: Plan, index: number) => string);
  /** What a good value is, in words. */
  readonly expected: string;
  readonly choices?: readonly string[];
  /** The highest number, or the most characters. */
  readonly limit?: number;
  accepts(this: Spec, text: string, plan: Plan): boolean;
}

function isWhole(text: string, lowest: number, highest = 0): boolean {
  const value = Number(text);
  return String(value) === text && Number.isInteger(value) && value >= lowest && value <= highest;
}

function choice(scope: Scope, initial: Spec["initial"], choices: readonly string[]): Spec {
  return {
    scope,
    initial,
    choices,
    expected: `one of ${choices.join(", ")}`,
    accepts(text) {
      return this.choices?.includes(text) === true;
    },
  };
}

function duration(initial: number, limit: number, unit: string): Spec {
  return {
    scope: "unit",
    initial: String(initial),
    limit,
    expected: `0 to ${limit} ${unit}`,
    accepts(text) {
      return isWhole(text, 0, this.limit);
    },
  };
}

function name(scope: Scope, initial: Spec["initial"]): Spec {
  const expected = `1 to ${MAX_NAME_LENGTH} printable characters`;
  return {
    scope,
    initial,
    expected,
    accepts: (text) => text.trim() !== "" && isPlainText(text, MAX_NAME_LENGTH),
  };
}

function identity(initial: string, limit: number): Spec {
  return {
    scope: "unit",
    initial,
    limit,
    expected: `at most ${limit} printable ASCII characters`,
    accepts(text) {
      return text.length <= (this.limit ?? 0) && /^[ -~]*$/.test(text);
    },
  };
}

function special(scope: Scope, initial: string, expected: string, accepts: Spec["accepts"]): Spec {
  return { scope, initial, expected, accepts };
}

function port(plan: Plan, uart: number): PortPlan {
  return plan.ports.find((each) => each.uart === uart) ?? plan.ports[0];
}

/** Every setting. The names are keys in flash, so none may ever change its meaning. */
export const SPECS = freeze({
  input: name("input", (plan, input) => plan.inputs[input - 1].name),
  output: name("output", (plan, output) => plan.outputs[output - 1].name),
  preset: name("preset", (_, preset) => `Preset ${preset}`),
  order: special("output", "", "up to 16 input numbers", (text) => /^(\d\d?(,\d\d?){0,15})?$/.test(text)),
  auto: choice("output", (plan, output) => plan.outputs[output - 1].auto, AUTO_MODES),
  hold: duration(500, 10_000, "ms"),
  loss: duration(5000, 600_000, "ms"),
  sleep: duration(0, 86_400, "s"),
  dim: duration(60, 86_400, "s"),
  blank: duration(600, 86_400, "s"),
  knob: choice("unit", "normal", ["normal", "reversed"]),
  start: special(
    "unit",
    "last",
    "a preset, or last",
    (text) => text === "last" || isWhole(text, 1, PRESET_COUNT),
  ),
  skip: choice("input", "off", ["off", "on"]),
  lock: choice("unit", "off", ["off", "on", "menu"]),
  banner: identity("", 100),
  part: identity("60-000-00", 16),
  serial: identity("0", 16),
  target: special("port", "1", "an output's number", (text, plan) => isWhole(text, 1, plan.outputs.length)),
  verbose: choice("port", "1", ["0", "1", "2", "3"]),
  qik: choice("port", "off", ["off", "on"]),
  model: choice("port", "crosspoint", MODEL_NAMES),
  protocol: choice("port", (plan, uart) => port(plan, uart).protocol, PROTOCOL_NAMES),
  baud: choice("port", (plan, uart) => String(port(plan, uart).baud), BAUD_RATES.map(String)),
});

export type Family = keyof typeof SPECS;

export const FAMILIES = freeze(Object.keys(SPECS) as Family[]);

export function initialValue(plan: Plan, family: Family, index: number): string {
  const { initial } = SPECS[family];
  return typeof initial === "string" ? initial : initial(plan, index);
}

/** The inputs in the value of an `order` setting. */
export function parseOrder(text: string): number[] {
  return text ? text.split(",").map(Number) : [];
}

export function indexesOf(scope: Scope, plan: Plan): number[] {
  if (scope === "unit") return [0];
  if (scope === "port") return plan.ports.map((each) => each.uart);
  return range(
    1,
    scope === "preset" ? PRESET_COUNT : (scope === "input" ? plan.inputs : plan.outputs).length,
  );
}

export function checkPreset(preset: number): Refusal | undefined {
  return preset >= 1 && preset <= PRESET_COUNT ? undefined : { refused: "no-preset", preset };
}

/** Refuses an input, output, preset or port that this board does not have. */
export function checkIndex(plan: Plan, scope: Scope, index: number): Refusal | undefined {
  if (scope === "input") return plan.inputs[index - 1] ? undefined : { refused: "no-input", input: index };
  if (scope === "output")
    return plan.outputs[index - 1] ? undefined : { refused: "no-output", output: index };
  if (scope === "preset") return checkPreset(index);
  return indexesOf(scope, plan).includes(index)
    ? undefined
    : { refused: "bad-value", expected: "a port of this board" };
}

export function checkSetting(plan: Plan, family: Family, index: number, text: string): Refusal | undefined {
  const spec: Spec = SPECS[family];
  const missing = checkIndex(plan, spec.scope, index);
  if (missing) return missing;
  if (!spec.accepts(text, plan)) return { refused: "bad-value", expected: spec.expected };
  if (family === "auto" && text !== "off" && !plan.outputs[index - 1].canAuto)
    return { refused: "no-detector", output: index };
  return undefined;
}
