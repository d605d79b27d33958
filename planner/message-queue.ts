import type { Board, Pin } from "./board.js";

/** The SDK's own length. */
const SHORTEST = 10;
/** For what the SDK posts by itself, such as promise jobs. */
const SPARE = 4;
/** Twice what TCP, UDP, DNS and the interface's events can have waiting. */
const FOR_NETWORK = 16;

/** Every pin whose edges wake the firmware. */
function watchedPins({ chips, inputs, buttons, knob }: Board): (Pin | undefined)[] {
  return [
    ...chips.flatMap(({ lines }) =>
      Object.values(lines).map((line) => (line?.use === "sense" ? line.at : undefined)),
    ),
    ...inputs.map(({ presence }) => (presence && "at" in presence ? presence.at : undefined)),
    ...buttons.map(({ at }) => at),
    ...(knob ? [{ pin: knob.a }, { pin: knob.b }, knob.push] : []),
  ];
}

/**
 * How long the machine's message queue must be. A GPIO, a port and the remote each have at most one message
 * waiting, and one whose message is lost never calls back again.
 */
export function messageQueueLength(board: Board): number {
  const gpios = watchedPins(board).filter((pin) => pin && !pin.expander).length;
  const others = board.ports.length + (board.remote ? 1 : 0) + (board.network ? FOR_NETWORK : 0);
  return Math.max(SHORTEST, gpios + others + SPARE);
}
