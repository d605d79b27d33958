import type { Connections } from "../ports/connections.js";
import type { Unit } from "../unit.js";
import { NETWORK_COMMANDS } from "./commands/index.js";
import { mqttRow } from "./mqtt/command.js";
import { ABOUT_MQTT } from "./mqtt/service.js";
import { Network } from "./network.js";
import { diagnosisRows, exportedLines, linkRow, statusRows } from "./rows.js";

/** Returns at once. The interface is opened in a later callback, so nothing at boot waits for it. */
export function startNetwork(unit: Unit, connections: Connections): void {
  if (!unit.platform.network) throw new Error("the board has a network, and this build has none");
  const network = new Network(unit, unit.platform.network, connections);
  unit.network = network;
  unit.extension = {
    commands: NETWORK_COMMANDS,
    status: () => statusRows(network),
    diagnose: () => diagnosisRows(network),
    exported: (exact) => exportedLines(network, exact),
    event: (index) => (index === ABOUT_MQTT ? mqttRow : linkRow)(network),
  };
}
