import type { PortPlan } from "../plan.js";
import { Connections } from "../ports/connections.js";
import { SerialPort } from "../ports/serial-port.js";
import { mostExportBytes } from "../settings/export-size.js";
import type { Unit } from "../unit.js";
import { createProtocol } from "./registry.js";

/** A thousand ties, or a hundred console lines. */
const RECEIVE_BUFFER_BYTES = 4096;

export interface Ports {
  readonly connections: Connections;
  readonly ports: readonly SerialPort[];
}

/** A paste outruns both the processor and its own echo, so a console needs room for a whole export. */
function receiveBuffer({ plan, settings }: Unit, port: PortPlan): number {
  const isConsole = port.name === "console" || settings.get("protocol", port.uart) === "console";
  return Math.max(RECEIVE_BUFFER_BYTES, isConsole ? mostExportBytes(plan) : 0);
}

export function openPorts(unit: Unit): Ports {
  const connections = new Connections(unit);
  const ports = unit.plan.ports
    .filter(({ name }) => name === "console" || !unit.safeMode)
    .map((port) => new SerialPort(connections, port, receiveBuffer(unit, port), createProtocol));
  return { connections, ports };
}
