import { freeze } from "../../drivers/freeze.js";
import { Console } from "../console/console.js";
import type { ProtocolClass } from "../ports/protocol.js";
import type { PROTOCOL_NAMES } from "../settings/setting-specs.js";
import { Kramer2000 } from "./kramer2000.js";
import { Kramer3000 } from "./kramer3000.js";
import { SisMatrix } from "./sis-matrix.js";
import { SisSwitcher } from "./sis-switcher.js";
import { Svs } from "./svs.js";

export const PROTOCOLS: Readonly<Record<(typeof PROTOCOL_NAMES)[number], ProtocolClass>> = freeze({
  console: Console,
  sis: SisMatrix,
  "sis-sw": SisSwitcher,
  kramer2000: Kramer2000,
  kramer3000: Kramer3000,
  svs: Svs,
});
