import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage } from "node:http";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { WebSocketServer, type WebSocket } from "ws";
import { listenOnLoopback, LOOPBACK } from "../listen.js";
import type { Live } from "../live.js";
import { MS } from "../esp32/world.js";
import type { ToPage } from "./messages.js";
import { Observer } from "./observer.js";
import { BrowserSession } from "./browser-session.js";

const FRAME_US = 25 * MS;
const MAX_PAGES = 8;
const MAX_MESSAGE_BYTES = 16 * 1024;
const MOST_UNREAD_BYTES = 4 * 1024 * 1024;
const POLICY_VIOLATION = 1008;
const HEADERS = {
  // xterm.js sets styles of its own.
  "Content-Security-Policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

/** The whole site, by path. Nothing else on the disk can be asked for. */
async function bundleSite(): Promise<Map<string, { type: string; body: Uint8Array }>> {
  const page = (name: string): string => fileURLToPath(new URL(`page/${name}`, import.meta.url));
  const { outputFiles } = await build({
    entryPoints: [page("main.ts"), page("style.css")],
    bundle: true,
    write: false,
    outdir: "site",
    format: "esm",
    tsconfigRaw: {},
  });
  const site = new Map([["/", { type: "text/html", body: readFileSync(page("index.html")) as Uint8Array }]]);
  for (const { path, contents } of outputFiles)
    site.set(`/${basename(path)}`, {
      type: path.endsWith(".css") ? "text/css" : "text/javascript",
      body: contents,
    });
  return site;
}

/** The Host check stops a foreign name that resolves to loopback, and the Origin check a foreign page. */
function isOwn({ headers: { host = "", origin }, socket }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, "localhost"].map((name) =>
    socket.localPort === 80 ? name : `${name}:${socket.localPort}`,
  );
  return hosts.includes(host) && (origin === undefined || origin === `http://${host}`);
}

function send(socket: WebSocket, messages: readonly ToPage[]): void {
  if (socket.bufferedAmount > MOST_UNREAD_BYTES) socket.terminate();
  else for (const message of messages) socket.send(JSON.stringify(message));
}

/** Serves the front panel on loopback, and returns the port. */
export async function serveWeb(live: Live, port: number): Promise<number> {
  const site = await bundleSite();
  const observer = new Observer(live);
  const server = createServer((request, response) => {
    const file = site.get(request.url?.split("?")[0] ?? "");
    if (!isOwn(request)) response.writeHead(403, HEADERS).end("This server answers only its own page.\n");
    else if (!file || request.method !== "GET") response.writeHead(404, HEADERS).end("Not found.\n");
    else
      response.writeHead(200, { ...HEADERS, "Content-Type": `${file.type}; charset=utf-8` }).end(file.body);
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  server.on("upgrade", (request, connection, head) => {
    connection.on("error", () => connection.destroy());
    if (!isOwn(request) || sockets.clients.size >= MAX_PAGES)
      return void connection.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
    sockets.handleUpgrade(request, connection, head, (socket) => {
      const session = new BrowserSession(live.simulation);
      socket.on("error", () => socket.terminate());
      socket.on("close", () => session.leave());
      socket.on("message", (data) => {
        try {
          session.act(String(data));
        } catch {
          socket.close(POLICY_VIOLATION, "not a message of the front panel");
        }
      });
      send(socket, observer.everything());
    });
  });

  let nextFrame = 0;
  live.onTick(() => {
    if (live.simulation.world.now < nextFrame) return;
    nextFrame = live.simulation.world.now + FRAME_US;
    const news = observer.news();
    for (const socket of sockets.clients) send(socket, news);
  });
  return listenOnLoopback(server, port);
}
