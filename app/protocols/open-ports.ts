import { Port } from "../ports/port.js";
import type { Message } from "../ports/protocol.js";
import type { Unit } from "../unit.js";
import { PROTOCOLS } from "./registry.js";

export interface Ports {
  /** What a port's protocol says to a client that has just connected. */
  greeting(port: string): Message;
}

export function openPorts(unit: Unit): Ports {
  const ports = unit.plan.ports.map((port) => new Port(unit, port, PROTOCOLS));
  unit.scheduler.afterBlocking = () => {
    for (let i = 0; i < ports.length; i++) ports[i].uart.collect();
  };
  return { greeting: (name) => ports.find((port) => port.plan.name === name)?.greeting ?? "" };
}
