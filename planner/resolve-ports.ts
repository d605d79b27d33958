import type { PortPlan } from "../app/plan.js";
import type { Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";
import type { BoardFile } from "./schema.js";

/** The pins that a module's USB bridge is on. */
const USB_CONSOLE: NonNullable<BoardFile["ports"]> = { console: { uart: 0, receive: 3, transmit: 1 } };

export function resolvePorts(file: BoardFile, pins: PinBook, problems: Problems): PortPlan[] {
  const ports: PortPlan[] = [];
  for (const [key, given] of Object.entries(file.ports ?? USB_CONSOLE)) {
    const place = ["ports", key];
    const name = key.trim().toLowerCase();
    const { uart, baud = uart ? 9600 : 115200, protocol = name === "console" ? "console" : "sis" } = given;
    if (!/^[a-z][\w-]{0,15}$/.test(name) || ports.some((port) => port.name === name))
      problems.error(
        place,
        "a port needs a name of its own: a letter, then up to 15 letters, digits, - or _",
      );
    if (ports.some((port) => port.uart === uart))
      problems.error([...place, "uart"], `UART ${uart} is used twice; give each port its own, from 0 to 2`);
    if (given.receive === undefined && (name === "console" || protocol === "console"))
      problems.error(
        place,
        'a console must be able to listen; add "receive", or give this port another "protocol"',
      );
    const receive =
      given.receive === undefined ? undefined : pins.takeGpio(given.receive, "input", [...place, "receive"]);
    ports.push({
      name,
      uart,
      baud,
      protocol,
      receive,
      transmit: pins.takeGpio(given.transmit, "output", [...place, "transmit"]),
    });
  }
  if (!ports.some(({ name }) => name === "console"))
    problems.error(["ports"], 'there is no port called "console"; add it, or leave "ports" out');
  return ports.sort((a, b) => a.uart - b.uart);
}
