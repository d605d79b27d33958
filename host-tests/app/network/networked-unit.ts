import assert from "node:assert/strict";
import { Unit, variant } from "../../support/simulated-unit.js";

export const PASSWORD = "battery-staple";
export const ADDRESS = "192.0.2.10";

export const basic = (password, user = "admin") =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

export function requestText({ method = "GET", path = "/api/state", headers = {}, body } = {}) {
  const bytes = body === undefined ? "" : Buffer.from(body).toString("latin1");
  const all = {
    Host: ADDRESS,
    Authorization: basic(PASSWORD),
    ...(bytes && { "Content-Length": bytes.length }),
    ...headers,
  };
  const lines = Object.entries(all).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}: ${value}\r\n`,
  );
  return `${method} ${path} HTTP/1.1\r\n${lines.join("")}\r\n${bytes}`;
}

export function parseResponse(text) {
  const [, status, head, body] =
    /^HTTP\/1\.1 (\d+) [^\r]+\r\n([^]*?)\r\n\r\n([^]*)$/.exec(text) ?? assert.fail(`no response: ${text}`);
  const headers = new Headers(head.split("\r\n").map((line) => /^([^:]+): (.*)$/.exec(line).slice(1)));
  const bytes = Buffer.from(body, "latin1");
  const json = headers.get("content-type")?.startsWith("application/json")
    ? JSON.parse(bytes.toString())
    : undefined;
  return { status: Number(status), headers, bytes, json };
}

/** A peer of the simulated unit. */
class Client {
  closed = undefined;
  #text = "";

  constructor(unit, peer) {
    this.unit = unit;
    this.peer = peer;
    peer.onData = (text) => (this.#text += text);
    peer.onClose = (how) => {
      this.closed = how;
      this.closedAt = unit.now;
    };
  }

  /** What has come since it was last asked. */
  take() {
    const text = this.#text;
    this.#text = "";
    return text;
  }

  ask(text, ms = 50) {
    this.peer.send(text);
    this.unit.wait(ms);
    return this.take();
  }

  /** Runs until the unit has closed the connection. */
  rest(longestMs = 10_000) {
    for (let waited = 0; !this.closed && waited < longestMs; waited += 10) this.unit.wait(10);
    assert.ok(this.closed, "the connection is still open");
    return this.take();
  }
}

export class NetworkedUnit extends Unit {
  get lan() {
    return this.simulation.lan;
  }

  get now() {
    return this.simulation.world.now / 1000;
  }

  wait(ms) {
    return this.run(`@wait ${ms}`);
  }

  /** Connects, without letting any time pass. */
  dial(port, from) {
    return new Client(this, this.lan.connect(port, from) ?? assert.fail(`nothing listens on port ${port}`));
  }

  /** Connects, and takes the greeting. */
  connect(port, from) {
    const client = this.dial(port, from);
    client.greeting = client.ask("");
    return client;
  }

  logIn(port) {
    const client = this.connect(port);
    client.ask(`${PASSWORD}\r\n`);
    return client;
  }

  /** Sends a request, or text as it stands, and does not wait. */
  begin(request, from) {
    const client = this.dial(80, from);
    client.peer.send(typeof request === "string" ? request : requestText(request));
    return client;
  }

  fetch(request) {
    return parseResponse(this.begin(request).rest());
  }

  post(line) {
    return this.fetch({ method: "POST", path: "/api/command", body: line }).json;
  }
}

/** It has nothing to do at rest, so long waits are cheap. */
export const PLAIN_BOARD = variant("ncs6416", (json) =>
  Object.assign(json, { network: "wifi", refreshMs: 0 }),
);

/** A unit on its network, after these console lines. */
export function online(...lines) {
  return joined(PLAIN_BOARD, ...lines);
}

export function joined(board, ...lines) {
  const unit = new NetworkedUnit(board);
  assert.doesNotMatch(unit.run("wifi home correct-horse", ...lines).text, /error/);
  return unit;
}

export const withPassword = (...lines) => online(`password ${PASSWORD}`, ...lines);
