import { start } from "../../app/start.js";
import { referenceBoards } from "../../planner/load.js";
import { Simulation } from "../../simulator/simulation.js";
import { withoutScanning } from "./boards.js";

const CHANGES_A_BOARD = 300;
const REST_MS = 20_000;

function boot({ board, plan }) {
  const transfers = [];
  const onEvent = (event) => event.type === "i2c" && transfers.push(event);
  const simulation = new Simulation({ board, onEvent, boot: (platform) => start(plan, platform) });
  simulation.run(1000);
  return { simulation, transfers };
}

/** Applies a write to a copy of a chip's registers, by the datasheets' framing. */
function store(part, registers, bytes) {
  if (part === "NCS6416") registers[bytes[0] >> 3] = bytes[0];
  else if (part === "NJW1320") Object.assign(registers, bytes);
  else bytes.slice(1).forEach((byte, index) => (registers[(bytes[0] + index) % 2] = byte));
}

/** The fewest bytes, counting addresses, that get a chip from one set of registers to another. */
function leastBytes(part, before, after) {
  const changed = after.filter((byte, index) => byte !== before[index]).length;
  return !changed ? 0 : part === "NCS6416" ? 2 * changed : part === "NJW1320" ? 4 : 2 + changed;
}

export function bytesOverLeast() {
  let seed = 1;
  const random = (count) => 1 + ((seed = (seed * 48271) % 0x7fffffff) % count);
  let [sent, least] = [0, 0];
  for (const name of referenceBoards()) {
    const loaded = withoutScanning(name, 0);
    const { inputs, outputs, chips } = loaded.board;
    const { simulation, transfers } = boot(loaded);
    const video = chips
      .filter(({ part }) => /^(NJW|NCS)/.test(part))
      .map((chip) => ({ ...chip, registers: [] }));
    const commands = [
      () => `route ${random(inputs.length)} ${random(outputs.length)}`,
      () => `route ${random(inputs.length)} all`,
      () => `${random(2) === 1 ? "mute" : "unmute"} ${random(outputs.length)}`,
      () => `gain ${random(outputs.length)} ${2 * random(4) - 2}`,
      () => `preset ${random(2) === 1 ? "save" : "recall"} ${random(4)}`,
      () => `standby ${random(4) === 1 ? "on" : "off"}`,
    ];
    for (let change = 0; change <= CHANGES_A_BOARD; change++) {
      for (const { part, i2c, registers } of video) {
        const before = [...registers];
        const writes = transfers
          .filter(({ bus, address }) => bus === i2c.bus && address === i2c.address)
          .map(({ write }) => write);
        for (const bytes of writes) store(part, registers, bytes);
        // The first round is the boot.
        if (!change) continue;
        sent += writes.reduce((sum, bytes) => sum + 1 + bytes.length, 0);
        least += leastBytes(part, before, registers);
      }
      transfers.length = 0;
      simulation.cable("console").send(`${commands[random(commands.length) - 1]()}\r`);
      simulation.settle();
    }
  }
  return sent / least;
}

/** The share of its time that the busiest bus of any reference board is in use, in per cent. */
export function useAtRest() {
  return Math.max(
    ...referenceBoards().flatMap((name) => {
      const loaded = withoutScanning(name);
      const { simulation, transfers } = boot(loaded);
      transfers.length = 0;
      simulation.run(REST_MS);
      return loaded.board.buses.map(({ hz }, index) => {
        const bits = transfers
          .filter(({ bus }) => bus === index)
          .reduce((sum, { write, read }) => sum + 2 + 9 * (1 + (write ?? read).length), 0);
        return (100 * bits) / hz / (REST_MS / 1000);
      });
    }),
  );
}
