import { freeze } from "../../../drivers/freeze.js";
import { Topic, type Applied } from "../../events.js";
import { AWAKE } from "../../state.js";
import { AUTO_MODES, parseOrder } from "../../settings/setting-specs.js";
import type { Detector } from "../../signal/detector.js";
import { survey } from "../../signal/detector-survey.js";
import { range } from "../../text.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command, Row } from "../command.js";
import { label, refuse } from "../explain.js";
import { awaiting, must } from "../requests.js";
import { row, tell, tellChange } from "../rows.js";

const DIRECTIONS = freeze(["up", "down"]);
/** The line is sampled this often. */
const SURVEY_RESOLUTION_MS = 2;

export function detectorRow({ chip, plan, mode }: Detector): Row {
  const level = chip.hasSignal(plan.line) ? "low" : "high";
  const line = plan.line.toUpperCase();
  const meaning = !chip.sees(plan) ? "blind" : level === "low" ? "signal" : "no signal";
  return {
    type: "line",
    text: `${chip.plan.id} ${line}: ${level} (${meaning})${mode === "sweep" ? ", stepping through the inputs" : ""}`,
    chip: chip.plan.id,
    line,
    level,
  };
}

function selectorName(detector: Detector, selector: number): string {
  return detector.chip.plan.taps.flatMap((tap) => (tap.selector === selector ? tap.name : [])).join("/");
}

function detectorToSurvey(unit: Unit, input: number): Detector {
  const { state } = unit.switcher;
  const detector = unit.signals.detectors.find(({ plan }) => plan.inputs.includes(input));
  if (!detector) throw new CommandError(`no detector can see ${label(unit, "input", input)}`, "no-detector");
  if (detector.lent) throw refuse(unit, { refused: "busy" });
  if (detector.chip.culprit) throw refuse(unit, { refused: "chip", chip: detector.chip.culprit.index });
  const outputs = detector.plan.candidates.flatMap((selector) => unit.plan.selectors[selector].outputs);
  if (state.standby !== AWAKE || outputs.some((output) => unit.switcher.showing(output) === 0))
    throw new CommandError(
      `output ${outputs.join(", ")} must be showing an input: mute and standby may blind the detector`,
      "blind",
    );
  return detector;
}

export const SIGNAL_COMMANDS: readonly Command[] = freeze([
  {
    name: "signal",
    usage: ["signal"],
    summary: "list each input as present, absent or unknown",
    examples: ["signal"],
    *run(words, unit, session) {
      words.end();
      yield* tell(unit, session, Topic.Signal, range(1, unit.plan.inputs.length));
      for (const detector of unit.signals.detectors) yield detectorRow(detector);
    },
  },
  {
    name: "auto",
    usage: ["auto <output> off|last|priority|highest"],
    summary: "let an output choose its input: the newest source, or the first in an order",
    examples: ["auto 1 last"],
    completions: ["output", AUTO_MODES],
    *run(words, unit, session) {
      const output = words.named("output");
      const mode = words.choice(AUTO_MODES);
      words.end();
      must(unit, unit.settings.set("auto", output, mode, session.connection));
      yield row(unit, Topic.Auto, output);
    },
  },
  {
    name: "priority",
    usage: ["priority <output> [<input>...|default]"],
    summary: "show or set the order for auto mode priority; the rest follow by number",
    examples: ["priority 1 3 1"],
    completions: ["output", "input"],
    *run(words, unit, session) {
      const output = words.named("output");
      const { inputs } = unit.plan.outputs[output - 1];
      if (!words.done) {
        const order: number[] = [];
        if (words.skip("default")) words.end();
        while (!words.done) {
          const input = words.named("input");
          if (!inputs.includes(input)) throw refuse(unit, { refused: "no-path", input, output });
          if (!order.includes(input)) order.push(input);
        }
        must(unit, unit.settings.set("order", output, order.join(), session.connection));
      }
      const first = parseOrder(unit.settings.get("order", output));
      const order = [...new Set([...first.filter((input) => inputs.includes(input)), ...inputs])];
      yield {
        type: "priority",
        text: `${label(unit, "output", output)}: priority ${order.join(" ")}`,
        output,
        order,
      };
    },
  },
  {
    name: "seek",
    usage: ["seek <output> [up|down]"],
    summary: "move an output to the next input that has a signal",
    examples: ["seek 1"],
    completions: ["output", DIRECTIONS],
    *run(words, unit, session) {
      const output = words.named("output");
      const direction = !words.done && words.choice(DIRECTIONS) === "down" ? -1 : 1;
      words.end();
      const applied = yield* awaiting<Applied>(unit, session, (done) =>
        unit.signals.seek(output, direction, session.connection, done),
      );
      yield* tellChange(unit, session, applied, applied.tied);
    },
  },
  {
    name: "detect",
    usage: ["detect <input>"],
    summary: "with only this input live, test the board file's account of its detector",
    examples: ["detect 2"],
    completions: ["input"],
    *run(words, unit, session) {
      const input = words.named("input");
      words.end();
      const detector = detectorToSurvey(unit, input);
      const { selector, settleMs, line } = detector.plan;
      const name = `${detector.chip.plan.id} ${line.toUpperCase()}`;
      yield { text: `testing ${name}; pictures will flicker` };
      const finding = yield* survey(detector, input, unit.hardware, unit.scheduler, () =>
        session.connection.wake(),
      );
      if (finding.found !== "selector") {
        const cause =
          finding.found === "nothing"
            ? `never saw a signal; is ${label(unit, "input", input)} on, and the line wired?`
            : finding.found === "always-signal"
              ? "always shows a signal; turn off every other source, and check the line's pull-up"
              : "could not be tested: the routing or the signal changed meanwhile";
        throw new CommandError(`${name} ${cause}`, finding.found);
      }
      const follows = selectorName(detector, finding.selector);
      const agrees = finding.selector === selector && finding.settleMs <= settleMs + SURVEY_RESOLUTION_MS;
      const verdict = agrees
        ? "agrees"
        : `disagrees: it says ${selectorName(detector, selector)} and ${settleMs} ms`;
      const text = `${name} follows ${follows} and settles within ${finding.settleMs} ms; the board file ${verdict}`;
      yield { type: "detector", text, follows, settleMs: finding.settleMs, agrees };
    },
  },
] satisfies Command[]);
