import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import type { Tie, TieLevel } from "../../routing/change.js";
import type { Family } from "../../settings/setting-specs.js";
import { range } from "../../text.js";
import { inputOf, routesOf } from "../audio.js";
import { EVERY, tiesFor } from "../ties.js";
import { confirm, message, type Answer, type Call, type Command } from "./command.js";
import { reportText, SWITCH_MODES, VIDEO_LAYER } from "./reports.js";

const AUDIO_LAYER = 2;
/** By AV-SW-TIMEOUT action: a signal is lost; a new one is found. */
const TIMEOUTS: readonly Family[] = freeze(["loss", "hold"]);
export const TIES = "n>*...";

/** The numbers that `index` stands for among 1 to `count`: none when it is out of range. */
function chosen(index: number, count: number): number[] {
  if (index === EVERY) return range(1, count);
  return index >= 1 && index <= count ? [index] : [];
}

/** Answers with a line for each input or output that was asked about. */
function lines({ connection }: Call, index: number, count: number, text: (index: number) => string): Answer {
  const indexes = chosen(index, count);
  return indexes.length > 0 && void connection.reply(indexes.map((each) => message(text(each))).join(""));
}

function states(call: Call, topic: Topic, index: number): Answer {
  const { inputs, outputs } = call.unit.plan;
  const { length } = topic === Topic.Signal ? inputs : outputs;
  return lines(call, index, length, (each) => reportText(topic, each, call.unit));
}

/** `numbers` are inputs and outputs by turns. */
function tie(numbers: readonly number[], level: TieLevel | undefined, call: Call): Answer {
  const requests: Tie[] = [];
  for (let i = 0; i < numbers.length; i += 2)
    requests.push({ input: numbers[i], output: numbers[i + 1], level });
  const ties = tiesFor(call.unit, requests);
  return !("refused" in ties) && confirm({ ties }, call);
}

/** Preset 0 is the present routing. */
function tieList(head: string, { unit }: Call, preset: number, output = EVERY): Answer {
  const routes = routesOf(unit, preset, head.includes("AUD"));
  const outputs = chosen(output, unit.plan.outputs.length);
  if ("refused" in routes || !outputs.length) return false;
  return `${head} ${outputs.map((each) => `${routes[each]}>${each}`).join(", ")}`;
}

/** Without a preset, it gives the present routing. */
function presetTies(name: string, numbers: readonly number[], call: Call): Answer {
  const [preset = 0, output] = numbers;
  return (preset > 0 || !numbers.length) && tieList(`${name} ${preset}:`, call, preset, output);
}

function isLayer(layer: number): boolean {
  return layer === VIDEO_LAYER || layer === AUDIO_LAYER;
}

/** Ties, presets, mutes, signals and auto mode. */
export const ROUTING_COMMANDS: Readonly<Record<string, Command>> = freeze({
  VID: { forms: [TIES], run: (numbers, call) => tie(numbers, "following", call) },
  "VID?": { forms: ["*", ""], run: ([output], call) => tieList("VID", call, 0, output) },
  AUD: { forms: [TIES], run: (numbers, call) => tie(numbers, "audio", call) },
  "AUD?": { forms: ["*", ""], run: ([output], call) => tieList("AUD", call, 0, output) },
  AV: { forms: [TIES], run: (numbers, call) => tie(numbers, undefined, call) },
  "AV?": { forms: ["*", ""], run: ([output], call) => tieList("AV", call, 0, output) },
  ROUTE: {
    forms: ["n,*,n"],
    run: ([layer, output, input], call) =>
      isLayer(layer) && tie([input, output], layer === VIDEO_LAYER ? "following" : "audio", call),
  },
  "ROUTE?": {
    forms: ["n,*", "n", ""],
    run([layer = VIDEO_LAYER, output = EVERY], call) {
      const text = (each: number): string =>
        `ROUTE ${layer},${each},${inputOf(call.unit, each, layer === AUDIO_LAYER)}`;
      return isLayer(layer) && lines(call, output, call.unit.plan.outputs.length, text);
    },
  },
  "PRST-STO": {
    forms: ["n"],
    run: ([preset], { unit, connection }) => !unit.presets.save(preset, connection),
  },
  "PRST-RCL": {
    forms: ["n"],
    run: ([preset], { connection, echo }) => (connection.recall(preset, message(echo)) ? false : undefined),
  },
  "PRST-DEL": {
    forms: ["n"],
    run: ([preset], { unit, connection }) => !unit.presets.delete(preset, connection),
  },
  "PRST-LST?": { forms: [""], run: (_, { unit }) => `PRST-LST ${unit.presets.list().join(",")}`.trim() },
  "PRST-VID?": {
    forms: ["n,*", "n", ""],
    run: (numbers, call) => presetTies("PRST-VID", numbers, call),
  },
  "PRST-AUD?": {
    forms: ["n,*", "n", ""],
    run: (numbers, call) => presetTies("PRST-AUD", numbers, call),
  },
  VMUTE: {
    forms: ["*,n"],
    run([output, flag], call) {
      const mutes = chosen(output, call.unit.plan.outputs.length).map((each) => ({
        output: each,
        muted: flag !== 1,
      }));
      return flag <= 2 && mutes.length > 0 && confirm({ mutes }, call);
    },
  },
  "VMUTE?": { forms: ["*", ""], run: ([output = EVERY], call) => states(call, Topic.Mute, output) },
  "SIGNAL?": { forms: ["*", ""], run: ([input = EVERY], call) => states(call, Topic.Signal, input) },
  // An analog output cannot sense a display, so it is valid while its chips answer.
  "DISPLAY?": {
    forms: ["*", ""],
    run([output = EVERY], call) {
      const { plan, switcher } = call.unit;
      return lines(
        call,
        output,
        plan.outputs.length,
        (each) => `DISPLAY ${each},${switcher.showing(each) === undefined ? 0 : 1}`,
      );
    },
  },
  "AV-SW-MODE": {
    forms: ["n,n,n"],
    run: ([layer, output, mode], { unit, connection }) =>
      layer === VIDEO_LAYER && !unit.settings.set("auto", output, SWITCH_MODES[mode] ?? "", connection),
  },
  "AV-SW-MODE?": {
    forms: ["n,*", "n", ""],
    run: ([layer = VIDEO_LAYER, output = EVERY], call) =>
      layer === VIDEO_LAYER && states(call, Topic.Auto, output),
  },
  "AV-SW-TIMEOUT": {
    forms: ["n,n"],
    run: ([action, seconds], { unit, connection }) =>
      action < TIMEOUTS.length && !unit.settings.set(TIMEOUTS[action], 0, String(seconds * 1000), connection),
  },
  "AV-SW-TIMEOUT?": {
    forms: ["n", ""],
    run: ([action = 0], { unit }) =>
      action < TIMEOUTS.length &&
      `AV-SW-TIMEOUT ${action},${Math.round(unit.settings.number(TIMEOUTS[action]) / 1000)}`,
  },
} satisfies Record<string, Command>);
