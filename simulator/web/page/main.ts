import { Terminal } from "@xterm/xterm";
import { MAX_KEYS_A_MESSAGE, type BusRow, type FromPage, type Snapshot, type ToPage } from "../messages.js";
import { byId, element } from "./dom.js";
import { Panel } from "./panel.js";
import { Video } from "./video.js";

const BUS_ROWS_KEPT = 300;
const RECONNECT_MS = 1000;

const terminal = new Terminal({ cols: 80, rows: 16, fontSize: 13, screenReaderMode: true });
let socket: WebSocket | undefined;
let panel: Panel | undefined;
let video: Video | undefined;

function send(message: FromPage): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function showBus(rows: readonly BusRow[]): void {
  const list = byId("bus");
  const following = list.scrollTop + list.clientHeight >= list.scrollHeight - 20;
  const { checked } = byId<HTMLInputElement>("routine");
  list.append(
    ...rows.filter(({ routine }) => checked || !routine).map(({ text }) => element("li", "", text)),
  );
  while (list.childElementCount > BUS_ROWS_KEPT) list.firstElementChild?.remove();
  if (following) list.scrollTop = list.scrollHeight;
}

function showLines(lines: Snapshot["lines"]): void {
  const items = Object.entries(lines).map(([name, level]) => element("li", level, `${name}: ${level}`));
  byId("lines").replaceChildren(...items);
}

function receive(message: ToPage): void {
  switch (message.type) {
    case "layout":
      byId("board").textContent = message.name;
      byId("connection").textContent = "Simulated";
      panel = new Panel(byId("panel"), message, send);
      video = new Video(byId("sources"), byId("monitors"), message, send);
      return terminal.reset();
    case "snapshot":
      panel?.showLeds(message.leds);
      showLines(message.lines);
      return video?.show(message);
    case "screen":
      return panel?.showScreen(message.pixels, message.contrast);
    case "console":
      return terminal.write(Uint8Array.from(message.bytes, (character) => character.charCodeAt(0)));
    case "bus":
      return showBus(message.rows);
  }
}

function connect(): void {
  socket = new WebSocket(`ws://${location.host}/`);
  socket.addEventListener("message", ({ data }: MessageEvent<string>) => receive(JSON.parse(data) as ToPage));
  socket.addEventListener("close", () => {
    byId("connection").textContent = "The simulator has stopped; waiting for it";
    setTimeout(connect, RECONNECT_MS);
  });
}

terminal.open(byId("console"));
// Tab completes, so Shift+Tab is the way out by keyboard.
terminal.attachCustomKeyEventHandler(({ key, shiftKey }) => !(key === "Tab" && shiftKey));
terminal.onData((text) => {
  const characters = [...text];
  for (let at = 0; at < characters.length; at += MAX_KEYS_A_MESSAGE)
    send({ type: "keys", text: characters.slice(at, at + MAX_KEYS_A_MESSAGE).join("") });
});
byId("power").addEventListener("click", () => send({ type: "power-cycle" }));
connect();
