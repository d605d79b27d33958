import { freeze } from "../../../drivers/freeze.js";
import type { ControlPlan } from "../../plan.js";
import { STANDBY } from "../../state.js";
import { changeTo } from "../../settings/scene.js";
import { indexesOf, PRESET_COUNT, SPECS, type Family } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";
import { BREAK, type Command, type Reply, type Row } from "../command.js";
import { presetCommands } from "./presets.js";
import { settingRow } from "./settings.js";
import { quote } from "../words.js";

function command(text: string): Row {
  return { type: "command", text };
}

function controlCommand(unit: Unit, control: number): string {
  const plan: ControlPlan = unit.plan.controls[control];
  const value = plan.values[unit.switcher.state.controls[control]];
  if (plan.kind === "gain") return `gain ${plan.unit} ${value}`;
  const chip = unit.plan.chips[plan.targets[0].chip];
  const twins = unit.plan.chips.filter(({ part }) => part === chip.part).length > 1;
  const id = twins ? `${chip.id} ` : "";
  if (plan.kind === "aux") return `aux ${id}${plan.unit % 4} ${value}`;
  if (plan.kind === "blackout" || plan.kind === "overlay") return `${plan.kind} ${id}${value}`;
  return `overlay ${id}${plan.kind} ${value}`;
}

function* stateCommands(unit: Unit): Reply {
  const { plan, switcher } = unit;
  const { ties, mutes = [], controls = [] } = changeTo(plan, switcher.state);
  yield BREAK;
  // One change, since routes made one by one could run out of links on the way.
  yield command(`routes ${ties.map(({ input }) => input).join(",")}`);
  for (const { output, muted } of mutes)
    if (plan.outputs[output - 1].canMute) yield command(`${muted ? "mute" : "unmute"} ${output}`);
  for (const { control } of controls) yield command(controlCommand(unit, control));
  if (plan.outputs.some((output) => output.canMute))
    yield command(`standby ${switcher.state.standby === STANDBY ? "on" : "off"}`);
}

function* settingCommands(unit: Unit, family: Family): Reply {
  const { plan, settings } = unit;
  const { scope } = SPECS[family];
  for (const index of indexesOf(scope, plan)) {
    const value = settings.get(family, index);
    if (family === "input" || family === "output" || family === "preset")
      yield settings.isChanged(family, index) ? command(`name ${family} ${index} ${quote(value)}`) : BREAK;
    else if (scope !== "output") {
      const port = scope === "port" ? plan.ports.find(({ uart }) => uart === index) : undefined;
      yield command(family === "lock" ? `lock ${value}` : settingRow(unit, family, port).text);
    } else if (family === "order")
      yield value ? command(`priority ${index} ${value.replaceAll(",", " ")}`) : BREAK;
    else if (plan.outputs[index - 1].detector !== undefined) yield command(`auto ${index} ${value}`);
  }
}

export const EXPORT_COMMAND: Command = freeze({
  name: "export",
  usage: ["export"],
  summary: "print the settings as commands, to paste into this unit or another",
  examples: ["export"],
  *run(words, unit, session) {
    const { plan, settings, presets } = unit;
    words.end();
    yield command(`# ${PRODUCT} ${VERSION} settings of ${plan.name}`);
    yield* stateCommands(unit);
    for (let preset = 1; preset <= PRESET_COUNT; preset++) {
      const scene = presets.read(preset);
      if ("refused" in scene) continue;
      yield command(`preset delete ${preset}`);
      yield* presetCommands(unit, preset, scene);
    }
    for (const family of Object.keys(SPECS) as Family[])
      if (family !== "protocol" && family !== "baud") yield* settingCommands(unit, family);
    // The port that takes the paste goes last, in case its rate changes.
    const ports = plan.ports.filter((port) => port !== session.port.plan);
    for (const { name, uart } of [...ports, session.port.plan])
      yield command(`protocol ${name} ${settings.get("protocol", uart)} ${settings.get("baud", uart)}`);
  },
} satisfies Command);

freeze([stateCommands, settingCommands]);
