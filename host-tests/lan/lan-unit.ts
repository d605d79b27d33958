import { once } from "node:events";
import { connect, createServer } from "node:net";
import { launchSimulator, reader } from "../support/process.js";

export const PASSWORD = "battery-staple";
export const LOOPBACK = "127.0.0.1";
/** The tests keep the unit's ports below this. */
const PORTS = 100;

async function isFree(port) {
  const server = createServer().listen(port, LOOPBACK);
  const free = await once(server, "listening").then(
    () => true,
    () => false,
  );
  await new Promise((resolve) => server.close(resolve));
  return free;
}

/** A block of ports that nothing uses, below those that the system gives out. */
export async function freeBase() {
  search: for (let block = process.pid; ; block++) {
    const base = 20_000 + (block % 100) * PORTS;
    for (let port = 1; port < PORTS; port++) if (!(await isFree(base + port))) continue search;
    return base;
  }
}

/** `switchyard sim --lan`, on its network and with a password, after these console lines. */
export async function launchOnLan(t, board, ...lines) {
  const base = await freeBase();
  const simulator = launchSimulator(t, "--board", board, "--lan", String(base));
  /** Types a line or a directive, and waits for a pattern. */
  const type = (line, pattern = /\n> /) => {
    simulator.child.stdin.write(`${line}\n`);
    return simulator.until(pattern);
  };
  if (board.endsWith("wifi")) await type("wifi home correct-horse", /network: 127\.0\.0\.1/);
  for (const line of lines) simulator.child.stdin.write(`${line}\n`);
  await type(`password ${PASSWORD}`, /password: set/);

  async function dial(port) {
    const socket = connect({ host: LOOPBACK, port: base + port, noDelay: true });
    t.after(() => socket.destroy());
    const closed = new Promise((resolve) => socket.on("close", resolve));
    const { until } = reader(socket);
    await once(socket, "connect");
    socket.on("error", () => {});
    return { socket, closed, until, ask: (text, pattern) => (socket.write(text, "latin1"), until(pattern)) };
  }

  return {
    ...simulator,
    base,
    type,
    dial,
    host: `${LOOPBACK}:${base + 80}`,
    url: `http://${LOOPBACK}:${base + 80}`,
  };
}
