import { createServer, type Socket } from "node:net";
import { InputError } from "../planner/files.js";
import { MS } from "../simulator/esp32/world.js";
import { listenOnLoopback } from "./listen.js";
import { MOST_PENDING_BYTES, type Live } from "./live.js";

const MAX_CLIENTS = 8;
const MOST_UNREAD_BYTES = 1024 * 1024;
/** How long a client that has finished sending is given for its last replies. */
const LINGER_US = 300 * MS;

/** A networked Extron unit adds the date and time to its banner. */
function banner(greeting: string): string {
  if (!/^\(c\) Copyright/i.test(greeting)) return greeting;
  return `${greeting}${new Date().toUTCString().replace(" GMT", "")}\r\n`;
}

/** Offers the port that is not the console over TCP. Clients share it, as they would share one cable. */
export async function serveTcp(live: Live, port: number): Promise<number> {
  const { simulation } = live;
  const cable = simulation.cables.find(({ name }) => name !== "console");
  if (!cable) throw new InputError("--tcp needs a second port, and this board has only the console");
  /** Each client, with the time when it finished sending. */
  const clients = new Map<Socket, number>();

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    clients.set(socket, Infinity);
    socket.on("error", () => socket.destroy());
    socket.on("close", () => clients.delete(socket));
    socket.on("end", () => clients.has(socket) && clients.set(socket, simulation.world.now));
    socket.on("data", (data) => {
      const bytes = data.toString("latin1");
      // Any web page can send a request to a loopback port, and its text must not be taken for commands.
      if (socket.bytesRead === data.length && /^(GET|HEAD|POST|PUT|OPTIONS) \//.test(bytes))
        return void socket.destroy();
      cable.send(bytes);
      if (cable.pending > MOST_PENDING_BYTES) socket.pause();
    });
    socket.write(banner(simulation.greeting(cable.name)), "latin1");
  });
  server.maxConnections = MAX_CLIENTS;

  live.listen((event) => {
    if (event.type !== "serial" || event.port !== cable.name) return;
    for (const socket of clients.keys()) {
      if (socket.writableLength > MOST_UNREAD_BYTES) socket.destroy();
      else if (socket.writable) socket.write(event.text, "latin1");
    }
  });
  live.onTick(() => {
    for (const [socket, endedAt] of clients) {
      if (cable.pending <= MOST_PENDING_BYTES) socket.resume();
      if (simulation.world.now - Math.max(endedAt, cable.busyUntil) > LINGER_US) socket.end();
    }
  });
  return listenOnLoopback(server, port);
}
