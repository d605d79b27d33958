import type { PortPlan } from "../plan.js";
import { Connections } from "../ports/connections.js";
import { LEAST_RECEIVE_BUFFER, SerialPort } from "../ports/serial-port.js";
import { mostExportBytes } from "../settings/export-size.js";
import type { Unit } from "../unit.js";
import { createProtocol } from "./registry.js";

/** What the native heap can spare for the receive buffers, when no network needs it. */
const SPARE_HEAP_BYTES = 40_000;

export interface Ports {
  readonly connections: Connections;
  readonly ports: readonly SerialPort[];
}

/**
 * A paste outruns both the processor and its own echo, so a console needs room for a whole export. A buffer cannot
 * grow, so a port that may become a console gets as much if there is memory for it.
 */
function receiveBuffer({ plan, settings }: Unit, port: PortPlan): number {
  const forExport = Math.max(LEAST_RECEIVE_BUFFER, mostExportBytes(plan));
  const isConsole = port.name === "console" || settings.get("protocol", port.uart) === "console";
  const isAffordable = !plan.network && forExport * plan.ports.length <= SPARE_HEAP_BYTES;
  return isConsole || isAffordable ? forExport : LEAST_RECEIVE_BUFFER;
}

export function openPorts(unit: Unit): Ports {
  const connections = new Connections(unit);
  const ports = unit.plan.ports
    .filter(({ name }) => name === "console" || !unit.safeMode)
    .map((port) => new SerialPort(connections, port, receiveBuffer(unit, port), createProtocol));
  return { connections, ports };
}
