import { resetUnit } from "../../reset-unit.js";
import { checkIndex } from "../../settings/setting-specs.js";
import { ERASE_ALL_BUT_PORTS } from "../../settings/store.js";
import { AWAKE, STANDBY } from "../../state.js";
import { hex, toAscii } from "../../text.js";
import { PRODUCT, SHORT_VERSION } from "../../version.js";
import { checkInput } from "../ties.js";
import {
  BAD_VALUE,
  guarded,
  harmless,
  NOT_ALLOWED,
  NOT_POSSIBLE,
  padded,
  tagged,
  twoDigits,
  type Answer,
  type Command,
  type Sis,
} from "./command.js";
import { freeze } from "../../../drivers/freeze.js";

const LOCKS: readonly string[] = freeze(["off", "on", "menu"]);
const BUILD = `${SHORT_VERSION}.0000`;
/** The detectors cannot measure a rate, so a live input reads as standard definition at 60 Hz. */
const NOMINAL_RATES = "015.73,059.94";
const NO_RATES = "000.00,000.00";
const NAME_TAGS = freeze({ input: "Nmi", output: "Nmo", preset: "Nmg" });

type Named = keyof typeof NAME_TAGS;

export function lockMode({ unit }: Sis): number {
  return LOCKS.indexOf(unit.settings.get("lock"));
}

export function signalBits({ unit }: Sis, separator: string): string {
  return unit.plan.inputs.map((_, index) => unit.signals.presenceBit(index + 1)).join(separator);
}

export function syncRates({ unit }: Sis, input: number): Answer {
  return checkInput(unit, input) ?? (unit.signals.presenceBit(input) ? NOMINAL_RATES : NO_RATES);
}

/** The ports and the network keep their settings, or the client would lose the unit. */
export function reset({ unit, connection }: Sis, scope: number, reply: string): Answer {
  return connection.trusted ? (resetUnit(unit, scope, connection) ?? reply) : NOT_ALLOWED;
}

function identity(sis: Sis, tag: string, text: string): string {
  return sis.model.tagsIdentity ? tagged(sis, tag, text) : text;
}

function nameTag(sis: Sis, family: Named, index: number): string {
  return `${NAME_TAGS[family]}${family === "preset" ? twoDigits(index) : padded(sis, index)},`;
}

export function readName(sis: Sis, family: Named, index: number): Answer {
  const { plan, presets, settings } = sis.unit;
  const missing = checkIndex(plan, family, index);
  if (missing) return missing;
  const unused = family === "preset" && !presets.has(index) && !settings.isChanged(family, index);
  const name = unused ? "[unassigned]" : toAscii(settings.get(family, index)).slice(0, sis.model.nameLength);
  return identity(sis, nameTag(sis, family, index), name);
}

export function writeName(sis: Sis, family: Named, index: number, name: string): Answer {
  const { plan, settings } = sis.unit;
  const bad =
    name.length > sis.model.nameLength || (family === "preset" && /[+~,@=[\]{}<>;:\\?"']/.test(name));
  return (
    checkIndex(plan, family, index) ??
    (bad
      ? BAD_VALUE
      : (settings.set(family, index, name, sis.connection) ?? nameTag(sis, family, index) + name))
  );
}

function setPowerSave({ connection }: Sis, mode: number): Answer {
  if (mode > 2) return BAD_VALUE;
  return connection.confirm({ standby: mode ? STANDBY : AWAKE }, `Psav${mode}\r\n`);
}

function macAddress(sis: Sis): string {
  const mac = sis.unit.platform.network?.mac();
  return mac ? tagged(sis, "Iph ", Array.from(new Uint8Array(mac), hex).join("-")) : NOT_POSSIBLE;
}

function ipAddress(sis: Sis): string {
  const { network } = sis.unit;
  return network ? tagged(sis, "Ipi ", network.address ?? "0.0.0.0") : NOT_POSSIBLE;
}

function restart({ unit, connection }: Sis, value: number): string {
  if (value !== 1) return BAD_VALUE;
  if (!connection.trusted) return NOT_ALLOWED;
  unit.restarts.restart();
  return "Boot1";
}

function describe(sis: Sis): string {
  const { name, inputs, outputs } = sis.unit.plan;
  return identity(sis, "Inf02*", `${toAscii(name)} ${inputs.length}x${outputs.length} analog switcher`);
}

/** What both dialects answer alike. */
export const SHARED_COMMANDS: Readonly<Record<string, Command>> = freeze({
  X: harmless((sis) => tagged(sis, "Exe", lockMode(sis))),
  nX: guarded(
    ({ unit, connection }, [mode]) =>
      unit.settings.set("lock", 0, LOCKS[mode] ?? "", connection) ?? `Exe${mode}`,
  ),

  nI: harmless((sis, [item]) =>
    item === 1 ? identity(sis, "Inf01*", PRODUCT) : item === 2 ? describe(sis) : BAD_VALUE,
  ),
  N: harmless((sis) => identity(sis, "Pno", sis.unit.settings.get("part"))),
  Q: harmless((sis) => identity(sis, "Ver01*", SHORT_VERSION)),
  "*Q": harmless((sis) => identity(sis, "Bld", BUILD)),
  // 0 lists the loader, the factory's firmware and the one that runs, and 2 to 4 give each.
  nQ: harmless((sis, [item]) =>
    item > 4
      ? BAD_VALUE
      : identity(
          sis,
          `Ver0${item}*`,
          item ? (item > 2 ? BUILD : SHORT_VERSION) : `${SHORT_VERSION}-${BUILD}-${BUILD}*`,
        ),
  ),
  WCH: harmless(macAddress),
  WCI: harmless(ipAddress),
  WCN: harmless((sis) => tagged(sis, "Ipn ", toAscii(sis.unit.plan.name))),

  WCV: harmless((sis) => tagged(sis, "Vrb", sis.connection.option("verbose"))),
  WnCV: guarded(({ connection }, [mode]) =>
    mode > 3 ? BAD_VALUE : (connection.setOption("verbose", `${mode}`) ?? `Vrb${mode}`),
  ),
  WECHO: harmless((sis) => tagged(sis, "Echo", 0)),
  WnECHO: harmless((_, [on]) => (on ? NOT_POSSIBLE : "Echo0")),
  WPSAV: harmless((sis) => tagged(sis, "Psav", sis.unit.switcher.state.standby === AWAKE ? 0 : 1)),
  WnPSAV: guarded((sis, [mode]) => setPowerSave(sis, mode)),

  WnNI: harmless((sis, [input]) => readName(sis, "input", input)),
  WnNO: harmless((sis, [output]) => readName(sis, "output", output)),
  "Wn,NI_": guarded((sis, [input], name) => writeName(sis, "input", input, name)),
  "Wn,NO_": guarded((sis, [output], name) => writeName(sis, "output", output, name)),

  WnBOOT: guarded((sis, [value]) => restart(sis, value)),
  WZXXX: guarded((sis) => reset(sis, ERASE_ALL_BUT_PORTS, "Zpx")),
  WZY: guarded((sis) => reset(sis, ERASE_ALL_BUT_PORTS, "Zpy")),
  WZQQQ: guarded((sis) => reset(sis, ERASE_ALL_BUT_PORTS, "Zpq")),
});
