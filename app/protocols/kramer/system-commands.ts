import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { resetUnit } from "../../reset-unit.js";
import { checkIndex, PRESET_COUNT } from "../../settings/setting-specs.js";
import { ERASE_ALL_BUT_PORTS } from "../../settings/store.js";
import { AWAKE, STANDBY } from "../../state.js";
import { toAscii } from "../../text.js";
import { PRODUCT, RELEASE_DATE, VERSION } from "../../version.js";
import { hasAudio } from "../audio.js";
import { NOT_ALLOWED, type Answer, type Call, type Command } from "./command.js";
import { reportText } from "./reports.js";

/** The edition of Kramer's reference guide whose forms are used. */
const PROTOCOL_VERSION = "3000:2.10";
const SIDES = freeze(["input", "output"]);

function readLabel([side, index]: readonly number[], { unit }: Call): Answer {
  const family = SIDES.at(side);
  if (!family || checkIndex(unit.plan, family, index)) return false;
  const custom = unit.settings.isChanged(family, index) ? 1 : 0;
  return `LABEL ${side},${index},${custom},${toAscii(unit.settings.get(family, index))}`;
}

/** With `custom` 0, the board's own name comes back. */
function writeLabel([side, index, custom = 1]: readonly number[], { unit, connection, text }: Call): boolean {
  const family = SIDES.at(side);
  if (!family || custom > 1 || checkIndex(unit.plan, family, index)) return false;
  return !(custom
    ? unit.settings.set(family, index, text, connection)
    : unit.settings.clear(family, index, connection));
}

/** Identity, names, the lock and resets. */
export const SYSTEM_COMMANDS: Readonly<Record<string, Command>> = freeze({
  "INFO-IO?": {
    forms: [""],
    run: (_, { unit }) => `INFO-IO IN ${unit.plan.inputs.length},OUT ${unit.plan.outputs.length}`,
  },
  "INFO-PRST?": {
    forms: [""],
    run: (_, { unit }) => `INFO-PRST VID ${PRESET_COUNT},AUD ${hasAudio(unit) ? PRESET_COUNT : 0}`,
  },
  "MODEL?": { forms: [""], run: () => `MODEL ${PRODUCT}` },
  "NAME?": { forms: [""], run: (_, { unit }) => `NAME ${toAscii(unit.plan.name)}` },
  "VERSION?": { forms: [""], run: () => `VERSION ${VERSION}` },
  "PROT-VER?": { forms: [""], run: () => `PROT-VER ${PROTOCOL_VERSION}` },
  "BUILD-DATE?": { forms: [""], run: () => `BUILD-DATE ${RELEASE_DATE} 00:00:00` },
  "SN?": { forms: [""], run: (_, { unit }) => `SN ${unit.settings.get("serial")}` },
  IDV: {
    forms: [""],
    run(_, { unit, connection }) {
      unit.events.notify(Topic.Identify, 0, connection);
      return "IDV OK";
    },
  },
  LABEL: { forms: ["n,n,n,t", "n,n,t"], run: writeLabel },
  "LABEL?": { forms: ["n,n"], run: readLabel },
  "LOCK-FP": {
    forms: ["n"],
    run: ([lock], { unit, connection }) =>
      lock <= 1 && !unit.settings.set("lock", 0, lock ? "on" : "off", connection),
  },
  "LOCK-FP?": { forms: [""], run: (_, { unit }) => reportText(Topic.Lock, 0, unit) },
  STANDBY: {
    forms: ["n"],
    run: ([on], { unit, connection }) =>
      on <= 1 && !unit.switcher.apply({ standby: on ? STANDBY : AWAKE }, connection).refused,
  },
  "STANDBY?": {
    forms: [""],
    run: (_, { unit }) => `STANDBY ${unit.switcher.state.standby === AWAKE ? 0 : 1}`,
  },
  P2000: {
    forms: [""],
    run: (_, { connection }) => !connection.setOption("protocol", "kramer2000") && "P2000 OK",
  },
  // The ports and the network keep their settings, or the client would lose the unit.
  FACTORY: {
    forms: [""],
    run: (_, { unit, connection }) =>
      connection.trusted ? !resetUnit(unit, ERASE_ALL_BUT_PORTS, connection) && "FACTORY OK" : NOT_ALLOWED,
  },
  RESET: {
    forms: [""],
    run(_, { unit, connection }) {
      if (!connection.trusted) return NOT_ALLOWED;
      unit.restarts.restart();
      return "RESET OK";
    },
  },
} satisfies Record<string, Command>);
