import { freeze } from "../../../drivers/freeze.js";
import type { Plan } from "../../plan.js";
import { hasStandby } from "../../routing/change-planner.js";
import { checkMute, type ControlValue } from "../../routing/change.js";
import { readRecords } from "../../settings/open-settings.js";
import { actionText } from "../../settings/remote-keys.js";
import { decodeScene } from "../../settings/scene-record.js";
import { changeTo, type Scene } from "../../settings/scene.js";
import { FAMILIES, indexesOf, parseOrder, SPECS, type Family } from "../../settings/setting-specs.js";
import { STATE_KEY } from "../../settings/wear.js";
import { STANDBY } from "../../state.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";
import type { Caller, Command } from "../command.js";
import { keyText } from "../key-rows.js";
import { presetCommands, routeList } from "../scene-text.js";
import { quote } from "../words.js";
import { settingRow } from "./settings.js";

type Lines = Generator<string, void>;

/** Unless the export is exact, these are left out while they have the board's own value. */
const ONLY_IF_CHANGED: readonly Family[] = freeze([
  "input",
  "output",
  "preset",
  "order",
  "blank",
  "knob",
  "start",
  "skip",
  "model",
]);

function controlCommand({ controls, chips }: Plan, { control, value: index }: ControlValue): string {
  const { kind, unit, values, targets } = controls[control];
  const value = values[index];
  if (kind === "gain" || kind === "audio-gain") return `${kind.replace("-", " ")} ${unit} ${value}`;
  const { id, part } = chips[targets[0].chip];
  const isOwnCommand = kind === "blackout" || kind === "overlay";
  const words = isOwnCommand ? [value] : [kind === "aux" ? unit % 4 : kind, value];
  // A first word that is also the chip's id would be taken for that.
  if (words[0] === id || chips.filter((chip) => chip.part === part).length > 1) words.unshift(id);
  return `${isOwnCommand || kind === "aux" ? kind : "overlay"} ${words.join(" ")}`;
}

function* stateCommands(plan: Plan, state: Scene): Lines {
  const { mutes, controls } = changeTo(plan, state);
  // One change, since routes made one by one could run out of links on the way.
  yield `routes ${routeList(plan, state)}`;
  for (const { output, muted, level } of mutes)
    if (!checkMute(plan, { output, muted: true, level }))
      yield `${level ? "audio " : ""}${muted ? "mute" : "unmute"} ${output}`;
  for (const control of controls) yield controlCommand(plan, control);
  if (hasStandby(plan)) yield `standby ${state.standby === STANDBY ? "on" : "off"}`;
}

function settingCommand(unit: Unit, family: Family, index: number): string | undefined {
  const { plan, settings } = unit;
  const value = settings.get(family, index);
  switch (family) {
    case "input":
    case "output":
    case "preset":
      return `name ${family} ${index} ${settings.isChanged(family, index) ? quote(value) : "default"}`;
    case "order": {
      // The board may have changed since the order was stored.
      const order = parseOrder(value).filter((input) => plan.outputs[index - 1].inputs.includes(input));
      return `priority ${index} ${order.join(" ") || "default"}`;
    }
    case "auto":
      return plan.outputs[index - 1].canAuto ? `auto ${index} ${value}` : undefined;
    case "lock":
      return `lock ${value}`;
    case "model":
      return `model ${plan.ports.find(({ uart }) => uart === index)?.name} ${value}`;
    case "protocol":
    case "baud":
      return undefined;
    default:
      return settingRow(unit, family, index).text;
  }
}

function* storedCommands(unit: Unit, exact: boolean): Lines {
  const { plan, settings, presets, remoteKeys } = unit;
  for (const preset of indexesOf("preset", plan)) {
    const scene = presets.read(preset);
    if (exact || !("refused" in scene)) yield `preset delete ${preset}`;
    if (!("refused" in scene)) yield* presetCommands(plan, preset, scene);
  }
  for (const family of FAMILIES)
    for (const index of indexesOf(SPECS[family].scope, plan)) {
      const wanted = exact || settings.isChanged(family, index) || !ONLY_IF_CHANGED.includes(family);
      const command = wanted && settingCommand(unit, family, index);
      if (command) yield command;
    }
  if (exact && remoteKeys) yield "forget all";
  for (const { key, action } of remoteKeys?.list() ?? []) yield `learn ${actionText(action)} ${keyText(key)}`;
}

function* exportLines(running: Unit, exact: boolean, caller: Caller): Lines {
  const { plan, store, safeMode } = running;
  // Safe mode runs on factory settings, and it is the stored ones that are wanted.
  const unit = safeMode ? { ...running, ...readRecords(running, store) } : running;
  const state = (safeMode && store.read(STATE_KEY)) || unit.stateSaver.encode();
  yield `# ${PRODUCT} ${VERSION} settings of ${plan.name}`;
  yield* stateCommands(plan, decodeScene(plan, state));
  yield* storedCommands(unit, exact);
  // The port that takes the paste goes last, in case its rate changes.
  const isLast = (port: Caller["port"]): number => Number(port === (caller.port ?? plan.ports[0]));
  const ports = plan.ports.slice().sort((a, b) => isLast(a) - isLast(b));
  yield* unit.extension?.exported(exact) ?? [];
  for (const { name, uart } of ports)
    yield `protocol ${name} ${unit.settings.get("protocol", uart)} ${unit.settings.get("baud", uart)}`;
}

export const EXPORT_COMMAND: Command = freeze({
  name: "export",
  usage: ["export [exact]"],
  summary: "print the settings as commands to paste; exact ones also clear whatever else a unit has",
  examples: ["export", "export exact"],
  completions: [["exact"]],
  *run(words, unit, session) {
    const exact = words.skip("exact");
    words.end();
    for (const text of exportLines(unit, exact, session.connection)) yield { type: "command", text };
  },
} satisfies Command);

freeze([stateCommands, storedCommands, exportLines]);
