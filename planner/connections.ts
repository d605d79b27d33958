import type { Board, Pin } from "./board.js";
import { busConnections, lineConnections } from "./chip-connections.js";
import { levelOf, pull, voltsOf, type Connection } from "./connection.js";
import { isInputOnly } from "./esp32-pins.js";

function portConnections({ ports, network }: Board): Connection[] {
  const usb =
    network === "ethernet" ? "to a 3.3 V USB serial adapter" : "already wired to the module's USB bridge";
  return ports.flatMap(({ name, uart, receive, transmit }): Connection[] => {
    const notes = [receive === 3 && transmit === 1 ? usb : "3.3 V logic: RS-232 needs a transceiver"];
    const port = `port ${name} (UART ${uart})`;
    const sending = { at: { pin: transmit }, to: `${port}, transmit`, notes };
    if (receive === undefined) return [sending];
    const at = { pin: receive };
    const idle = isInputOnly(at) ? ["10k pull-up to 3.3 V"] : [];
    return [sending, { at, to: `${port}, receive`, notes: [...notes, ...idle], rests: "high" }];
  });
}

function switchConnection(board: Board, at: Pin, name: string, activeHigh: boolean): Connection {
  if (activeHigh)
    return {
      at,
      to: `${name}, which closes to ${voltsOf(board, at)} V`,
      notes: ["10k pull-down"],
      rests: "low",
    };
  return {
    at,
    to: `${name}, which closes to ground`,
    notes: isInputOnly(at) ? ["10k pull-up to 3.3 V"] : [],
  };
}

function panelConnections(board: Board): Connection[] {
  const { buttons, leds, knob, remote } = board;
  const connections = buttons.map(({ id, at, activeHigh }) =>
    switchConnection(board, at, `button ${id}`, activeHigh),
  );
  for (const { id, at, activeLow } of leds)
    connections.push({
      at,
      to: `LED ${buttons.some((button) => button.id === id) ? "of " : ""}${id}, through 1k to ${activeLow ? `${voltsOf(board, at)} V` : "ground"}`,
      notes: [],
      rests: levelOf(activeLow),
    });
  for (const [name, pin] of knob ? Object.entries({ A: knob.a, B: knob.b }) : [])
    connections.push({
      at: { pin },
      to: `knob ${name}`,
      notes: ["10k pull-up to 3.3 V"],
      rests: "high",
      wanders: true,
    });
  if (knob?.push) connections.push(switchConnection(board, knob.push, "the knob's switch", false));
  if (remote)
    connections.push({
      at: { pin: remote.pin },
      to: "the output of an infrared receiver, for 36 or 38 kHz",
      notes: ["supply the receiver from 3.3 V"],
      rests: "high",
    });
  return connections;
}

function presenceConnections(board: Board): Connection[] {
  return board.inputs.flatMap(({ name, presence }, index) => {
    if (!presence || !("at" in presence)) return [];
    const { at, activeLow } = presence;
    const rests = levelOf(activeLow);
    return {
      at,
      to: `presence of input ${index + 1} ${name}, ${levelOf(!activeLow)} with a source`,
      notes: [
        `a steady level, not sync pulses, of ${voltsOf(board, at)} V at most: SCART pin 8 needs a divider and a clamp`,
        `${pull(board, at, rests)}, if nothing always drives it`,
      ],
      rests,
      wanders: true,
    };
  });
}

function followerConnections(board: Board): Connection[] {
  return board.follows.flatMap((follow) => {
    if (!("at" in follow)) return [];
    const { at, output, safe } = follow;
    const restsSoThat = `it stays ${safe}`;
    return {
      at,
      to: `follows output ${output} ${board.outputs[output - 1].name}`,
      notes: [
        `${pull(board, at, safe)}, so that ${restsSoThat} while the ESP32 boots`,
        "a logic level: a relay, a 12 V trigger or a SCART pin needs a transistor",
      ],
      rests: safe,
      restsSoThat,
    };
  });
}

/** All that is wired to the ESP32 and the expanders, in the order of their pins. */
export function connectionsOf(board: Board): Connection[] {
  return [
    busConnections,
    lineConnections,
    portConnections,
    panelConnections,
    presenceConnections,
    followerConnections,
  ]
    .flatMap((list) => list(board))
    .sort((a, b) => (a.at.expander ?? "").localeCompare(b.at.expander ?? "") || a.at.pin - b.at.pin);
}
