import { freeze } from "../../drivers/freeze.js";
import { Console } from "../console/console.js";
import type { Connection, ProtocolClass } from "../ports/connection.js";
import type { Protocol } from "../ports/protocol.js";
import type { PROTOCOL_NAMES } from "../settings/setting-specs.js";
import type { Unit } from "../unit.js";
import { Kramer2000 } from "./kramer/kramer2000.js";
import { Kramer3000 } from "./kramer/kramer3000.js";
import { SisMatrix } from "./sis/matrix.js";
import { SisSwitcher } from "./sis/switcher.js";
import { Svs } from "./svs.js";

type ProtocolName = (typeof PROTOCOL_NAMES)[number];

const PROTOCOLS: Readonly<Record<ProtocolName, ProtocolClass>> = freeze({
  console: Console,
  sis: SisMatrix,
  "sis-sw": SisSwitcher,
  kramer2000: Kramer2000,
  kramer3000: Kramer3000,
  svs: Svs,
});

/** `name` is a setting's value, and so has been checked. */
export function createProtocol(name: string, connection: Connection, unit: Unit): Protocol {
  return new PROTOCOLS[name as ProtocolName](connection, unit);
}
