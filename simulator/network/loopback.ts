import { connect, createServer, type Server, type Socket } from "node:net";
import type { Lan } from "./lan.js";
import type { Peer } from "./wire.js";

const LOOPBACK = "127.0.0.1";
/** Beyond this much on its way in either direction, the sender is made to wait. */
const MOST_PENDING_BYTES = 16 * 1024;
const RESUME_MS = 10;
/** How long a client is given to close its side, once the unit has closed. */
const LINGER_MS = 2000;

/** Carries bytes, and the closing, between a real socket and a simulated one. */
function splice(socket: Socket, peer: Peer): void {
  const resume = (): void => {
    if (peer.pending <= MOST_PENDING_BYTES) socket.resume();
    else if (!socket.destroyed) setTimeout(resume, RESUME_MS);
  };
  socket.on("data", (data) => {
    peer.send(data.toString("latin1"));
    if (peer.pending <= MOST_PENDING_BYTES) return;
    socket.pause();
    resume();
  });
  socket.on("end", () => peer.end());
  socket.on("error", () => peer.reset());
  socket.on("drain", () => peer.pause(false));
  peer.onData = (bytes) => {
    // Node binds a port only after this callback, and the reply that says it is open must not come first.
    socket.cork();
    setImmediate(() => socket.uncork());
    if (!socket.write(bytes, "latin1")) peer.pause(true);
  };
  peer.onClose = (how) => {
    if (how !== "closed") return void (socket.connecting ? socket.destroy() : socket.resetAndDestroy());
    socket.end();
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
  };
}

/**
 * Puts the unit's TCP port N at 127.0.0.1:(base + N), and lets the unit reach servers on 127.0.0.1.
 * Nothing else is reached, and datagrams stay in the simulation.
 */
export function bridgeToLoopback(lan: Lan, base: number, warn: (message: string) => void): { close(): void } {
  const servers = new Map<number, Server>();
  const sockets = new Set<Socket>();
  const track = (socket: Socket, peer: Peer): void => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    splice(socket, peer);
  };

  function serve(port: number): Server {
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
      const peer = lan.connect(port, LOOPBACK);
      if (peer) track(socket, peer);
      else socket.destroy();
    });
    const fail = (cause: string): void =>
      warn(`the unit's port ${port} cannot be at ${LOOPBACK}:${base + port}: ${cause}`);
    server.on("error", ({ code, message }: NodeJS.ErrnoException) =>
      fail(code === "EADDRINUSE" ? "it is in use" : message),
    );
    if (base + port > 65535) fail("ports end at 65535");
    else server.listen(base + port, LOOPBACK);
    return server;
  }

  function offer(ports: readonly number[]): void {
    for (const [port, server] of servers) {
      if (ports.includes(port)) continue;
      server.close();
      servers.delete(port);
    }
    for (const port of ports) if (!servers.has(port)) servers.set(port, serve(port));
  }

  lan.lease = LOOPBACK;
  // Units that run side by side have different bases, and so different names.
  lan.mac = [0x02, 0x00, 0x00, 0x00, base >> 8, base & 0xff];
  lan.random = Math.random;
  lan.names.clear();
  lan.names.set("localhost", LOOPBACK);
  lan.onPorts = () => offer(lan.openPorts);
  lan.server = (peer, { address, port }, accept) => {
    if (address !== LOOPBACK) return peer.reset();
    track(connect({ host: LOOPBACK, port, allowHalfOpen: true, noDelay: true }, accept), peer);
  };
  lan.review();
  offer(lan.openPorts);

  return {
    close() {
      lan.onPorts = undefined;
      offer([]);
      for (const socket of sockets) socket.destroy();
    },
  };
}
