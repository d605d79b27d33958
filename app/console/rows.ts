import { freeze } from "../../drivers/freeze.js";
import { Topic, type Applied } from "../events.js";
import { AWAKE, DOZING } from "../state.js";
import { controlName } from "../settings/scene.js";
import { ERASE_ALL, ERASE_PRESETS } from "../settings/store.js";
import type { Unit } from "../unit.js";
import type { Caller, Reply, Row, Session } from "./command.js";
import { chipLabel, label, refuse } from "./explain.js";
import { lessonRow } from "./key-rows.js";

/** By topic. */
const TYPES: readonly string[] = freeze([
  "route",
  "mute",
  "control",
  "standby",
  "signal",
  "lock",
  "auto",
  "saved",
  "recalled",
  "fault",
  "line",
  "storage",
  "audio",
  "audio-mute",
  "network",
  "learnt",
  "reset",
]);

function routeRow(unit: Unit, output: number): Row {
  const { routes, mutes, standby } = unit.switcher.state;
  const input = routes[output];
  const muted = mutes[output] === 1;
  const note = muted ? ", muted" : standby !== AWAKE ? ", in standby" : "";
  return {
    text: `${label(unit, "output", output)}: ${input ? label(unit, "input", input) : "untied"}${note}`,
    output,
    input,
    muted,
  };
}

function soundRow(unit: Unit, output: number): Row {
  const { sounds, soundMutes, breakaways } = unit.switcher.state;
  const input = sounds[output];
  const muted = soundMutes[output] === 1;
  const follows = !breakaways[output];
  const source = input ? `audio from ${label(unit, "input", input)}` : "no audio";
  const text = `${label(unit, "output", output)}: ${source}${follows ? "" : ", broken away"}${muted ? ", muted" : ""}`;
  return { text, output, input, muted, follows };
}

function controlRow(unit: Unit, control: number): Row {
  const plan = unit.plan.controls[control];
  const index = unit.switcher.state.controls[control];
  const name = controlName(plan);
  const value = plan.values[index];
  if (plan.kind !== "gain" && plan.kind !== "audio-gain")
    return { text: `${name}: ${value}${plan.labels ? ` (${plan.labels[index]})` : ""}`, name, value };
  const outputs = unit.plan.outputs.flatMap(({ gain, sound }, at) =>
    gain === control || sound?.gain === control ? at + 1 : [],
  );
  return {
    text: `${plan.kind.replace("-", " ")} of ${outputs.map((output) => `output ${output}`).join(" and ")}: ${value} dB`,
    name,
    value,
    outputs,
  };
}

function lineRow(unit: Unit, index: number): Row {
  const chip = unit.hardware.chips[index];
  const plan = chip.plan.lines.mute ?? chip.plan.lines.ps;
  const { name = "", level: bit } = chip.controlLine ?? {};
  const unread =
    plan && "pin" in plan && plan.expander !== undefined && unit.hardware.chips[plan.expander].culprit;
  const level = bit === undefined || unread ? "unknown" : bit ? "high" : "low";
  const use = !plan || "strap" in plan ? "strapped" : plan.sense ? "sensed" : "driven";
  const effect =
    name === "MUTE"
      ? level === "low"
        ? ", every output muted"
        : ""
      : level === "high"
        ? ", kept awake"
        : "";
  return {
    text: `${chip.plan.id} ${name}: ${level} (${use})${effect}`,
    chip: chip.plan.id,
    line: name,
    level,
    use,
  };
}

function standbyRow(unit: Unit): Row {
  const { standby, routes } = unit.switcher.state;
  const lit: number[] = [];
  for (let output = 1; standby !== AWAKE && standby !== DOZING && output < routes.length; output++)
    if (unit.switcher.showing(output) !== 0) lit.push(output);
  const note =
    standby === DOZING
      ? ", until a source appears"
      : lit.length
        ? `; could not turn off output ${lit.join(", ")}`
        : "";
  return { text: `standby: ${standby === AWAKE ? "off" : "on"}${note}`, standby: standby !== AWAKE, lit };
}

function resetRow({ store }: Unit): Row {
  const { scope, origin } = store.erased ?? {};
  const port = typeof origin === "object" ? (origin as Caller).port : undefined;
  const by = origin === "panel" ? "the front panel" : port ? `port ${port.name}` : "the network";
  const erased =
    scope === ERASE_PRESETS
      ? "every preset"
      : `every preset, name and setting${scope === ERASE_ALL ? "" : ", but for those of the ports,"}`;
  return {
    text: `${scope === ERASE_PRESETS ? "preset" : "factory"} reset by ${by}: ${erased} was erased`,
    by,
  };
}

function describe(unit: Unit, topic: Topic, index: number): Row {
  const { settings } = unit;
  switch (topic) {
    case Topic.Route:
      return routeRow(unit, index);
    case Topic.Mute: {
      const muted = unit.switcher.state.mutes[index] === 1;
      return {
        text: `${label(unit, "output", index)}: ${muted ? "muted" : "unmuted"}`,
        output: index,
        muted,
      };
    }
    case Topic.Sound:
      return soundRow(unit, index);
    case Topic.SoundMute: {
      const muted = unit.switcher.state.soundMutes[index] === 1;
      return {
        text: `${label(unit, "output", index)}: audio ${muted ? "muted" : "unmuted"}`,
        output: index,
        muted,
      };
    }
    case Topic.Control:
      return controlRow(unit, index);
    case Topic.Standby:
      return standbyRow(unit);
    case Topic.Signal: {
      const signal = unit.signals.presence(index);
      return { text: `${label(unit, "input", index)}: signal ${signal}`, input: index, signal };
    }
    case Topic.Lock:
      return { text: `lock: ${settings.get("lock")}`, lock: settings.get("lock") };
    case Topic.Auto: {
      const mode = settings.get("auto", index);
      return { text: `${label(unit, "output", index)}: auto ${mode}`, output: index, mode };
    }
    case Topic.Saved:
    case Topic.Recalled:
      return { text: `${label(unit, "preset", index)}: ${TYPES[topic]}`, preset: index };
    case Topic.Fault: {
      const { culprit, plan } = unit.hardware.chips[index];
      return {
        text: `${chipLabel(unit, index)} ${culprit ? "does not answer" : "answers again"}`,
        chip: plan.id,
        answers: !culprit,
      };
    }
    case Topic.Line:
      return lineRow(unit, index);
    case Topic.Network:
      return unit.extension?.event(index) ?? { text: "" };
    case Topic.Learnt:
      return lessonRow(unit);
    case Topic.Erased:
      return resetRow(unit);
    default:
      return { text: `settings: ${unit.store.lastNote}` };
  }
}

/** The present state of one thing, in the same words whether it is asked for or reported. */
export function row(unit: Unit, topic: Topic, index = 0): Row {
  return { type: TYPES[topic], ...describe(unit, topic, index) };
}

/** An output whose audio has no route or mute of its own says it all in its other rows. */
export function isRepetition({ plan }: Unit, topic: Topic, index: number): boolean {
  return (topic === Topic.Sound || topic === Topic.SoundMute) && !!plan.outputs[index - 1].sound?.inline;
}

/** Rows for some subjects of one topic, which then need no report. */
export function* tell(unit: Unit, session: Session, topic: Topic, indexes: readonly number[]): Reply {
  for (const index of indexes) {
    session.connection.reports.remove(topic, index);
    yield row(unit, topic, index);
  }
}

/** Rows for all that a change did, and for the `routes` that were asked for even if they did not move. */
export function* tellChange(unit: Unit, session: Session, applied: Applied, routes = applied.moved): Reply {
  yield* tell(unit, session, Topic.Route, routes);
  yield* tell(unit, session, Topic.Mute, applied.muted);
  const { state } = unit.switcher;
  for (const output of applied.sounds) {
    // People need not be told that the audio went along with its picture.
    const wentAlong =
      applied.moved.includes(output) &&
      !state.breakaways[output] &&
      state.sounds[output] === state.routes[output];
    if (wentAlong && !session.json) session.connection.reports.remove(Topic.Sound, output);
    else yield* tell(unit, session, Topic.Sound, [output]);
  }
  const soundMuted = applied.soundMuted.filter(
    (output) => session.json || !isRepetition(unit, Topic.SoundMute, output),
  );
  yield* tell(unit, session, Topic.SoundMute, soundMuted);
  yield* tell(unit, session, Topic.Control, applied.controls);
  if (!applied.standby) return;
  yield* tell(unit, session, Topic.Standby, [0]);
  if (applied.missed !== undefined) throw refuse(unit, { refused: "chip", chip: applied.missed });
}

freeze([tell, tellChange]);
