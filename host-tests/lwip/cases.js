/* global native */
import { LwipListener, LwipTCP } from "../../esp32/network/sockets.js";

const PORT = 23;

function print(line) {
  return native("host_print").call(this, line);
}
/** Lets time pass and packets move, with no callbacks. */
function carry(ms) {
  return native("host_carry").call(this, ms);
}
function deliver() {
  return native("host_deliver").call(this);
}
function cut(isCut) {
  return native("host_cut").call(this, isCut);
}
function interrupt(port, resets) {
  return native("host_interrupt").call(this, port, resets);
}
function allocated() {
  return native("host_allocated").call(this);
}

function run(ms = 300) {
  for (let step = 1; step <= (3 * ms) / 100; step++) {
    carry(step % 3 ? 0 : 100);
    deliver();
  }
}

function same(actual, expected) {
  if (String(actual) !== String(expected)) throw new Error(`got ${actual}, and not ${expected}`);
}

function throws(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
  return "nothing";
}

const bytes = (text) => new Uint8Array(ArrayBuffer.fromString(text));
const text = (buffer) => buffer && String.fromArrayBuffer(buffer);

/** A socket that notes its callbacks. `told()` gives those since it was last asked. */
function open(options) {
  const log = [];
  const socket = new LwipTCP({
    nodelay: true,
    onReadable: (count) => log.push(`readable ${count}`),
    onWritable: (room) => log.push(`writable ${room}`),
    onEnd: () => log.push("end"),
    onError: () => log.push("error"),
    ...options,
  });
  socket.told = () => log.splice(0);
  return socket;
}

const dial = (port = PORT) => open({ address: "127.0.0.1", port });

function pair(listener, options) {
  const peer = dial();
  run();
  const unit = open({ from: listener, ...options });
  run();
  same([peer.told(), unit.told(), unit.remoteAddress], ["writable 2872", "writable 2872", "127.0.0.1"]);
  return [unit, peer];
}

/** Each returns the sockets that it has left open. */
const CASES = Object.freeze({
  "unread input closes the window, and every byte comes in order"(listener) {
    const [unit, peer] = pair(listener);
    const sent = Array.from({ length: 2872 }, (_, index) => index % 251);
    for (let i = 0; i < 2; i++) {
      same(peer.write(Uint8Array.from(sent)), 0);
      same(
        throws(() => peer.write(bytes("x"))),
        "would block",
      );
      run();
    }
    same(unit.told().at(-1), "readable 2872");
    same(
      throws(() => unit.read(2873)),
      "invalid",
    );
    same([new Uint8Array(unit.read(100)), new Uint8Array(unit.read())], sent);
    run(3000);
    same(new Uint8Array(unit.read()), sent);
    return [unit, peer];
  },

  "three unacknowledged writes leave no room, and `more` joins them"(listener) {
    const [unit, peer] = pair(listener);
    same(
      [1, 2, 3].map(() => unit.write(bytes("a"))),
      [2871, 2870, 0],
    );
    run(600);
    same(
      [1, 2, 3, 4].map((count) => unit.write(bytes("b"), { more: count < 4 })),
      [2871, 2870, 2869, 2868],
    );
    run();
    peer.format = "number";
    same(peer.read(), 97);
    peer.format = "buffer";
    const into = new Uint8Array(3);
    same([peer.read(into), into, text(peer.read())], [3, 97, 97, 98, "bbb"]);
    return [unit, peer];
  },

  "a peer that has finished sending is told of after its last byte, and still gets its answer"(listener) {
    const [unit, peer] = pair(listener);
    peer.write(bytes("ask"));
    interrupt(PORT, false);
    run();
    same([unit.told(), text(unit.read())], ["readable 3", "ask"]);
    run();
    same(unit.told(), "end");
    unit.write(bytes("answer"));
    unit.close();
    run();
    same(text(peer.read()), "answer");
    return [peer];
  },

  "a reset that follows the peer's close is noticed"(listener) {
    const [unit, peer] = pair(listener);
    peer.close();
    unit.write(bytes("too late"));
    run();
    same([unit.told(), unit.write(bytes("x")), unit.remoteAddress], ["error", undefined, "127.0.0.1"]);
    return [unit];
  },

  "what came before it was accepted is kept, even through a reset"(listener) {
    const peer = dial();
    run();
    peer.write(bytes("early"));
    carry(0);
    interrupt(PORT, true);
    run();
    const unit = open({ from: listener });
    run();
    same(text(unit.read()), "early");
    run();
    same([unit.told().at(-1), throws(() => open({ from: listener }))], ["error", "no socket"]);
    return [unit, peer];
  },

  "closing with input unread still sends what was written"(listener) {
    const [unit, peer] = pair(listener);
    peer.write(bytes("unwanted"));
    run();
    unit.write(bytes("goodbye"), { more: true });
    unit.close();
    run();
    same(text(peer.read()), "goodbye");
    run();
    same(peer.told().at(-1), "end");
    return [peer];
  },

  "a silent peer is kept, and a vanished one fails within twice the keep-alive time"(listener) {
    const [unit, peer] = pair(listener, { keepAlive: 30_000 });
    run(200_000);
    same(unit.told(), []);
    cut(true);
    run(61_000);
    cut(false);
    same(unit.told(), "error");
    return [unit, peer];
  },

  "a port that is closed, or in use, is an error"() {
    const peer = dial(PORT + 1);
    run();
    same([peer.told(), throws(() => new LwipListener({ port: PORT }))], ["error", "no socket"]);
    return [peer];
  },

  "a listener keeps sixteen waiting, and may be closed with them and a message pending"(listener) {
    const peers = Array.from({ length: 18 }, () => dial());
    carry(0);
    listener.close();
    run();
    const last = peers.map((peer) => peer.told().at(-1));
    same(last, [...Array(16).fill("end"), "error", "error"]);
    return peers;
  },

  "10,000 connections that end in every way leave nothing behind"(listener) {
    for (let i = 0; i < 10_000; i++) {
      const peer = dial();
      carry(0);
      const unit = open({ from: listener, onReadable: () => i & 1 && unit.close() });
      if (i & 2) unit.write(bytes("banner"));
      peer.write(bytes("command"));
      if (i & 4) interrupt(PORT, i & 8);
      if (i & 16) peer.close();
      if (i & 32) run(100);
      unit.close();
      if (i & 64) run(100);
      peer.close();
    }
    return [];
  },
});

export default function main() {
  print("lwip  the native TCP class, on lwIP's own loopback, under the address sanitizer");
  for (const [name, check] of Object.entries(CASES)) {
    const before = allocated();
    const listener = new LwipListener({ port: PORT, onReadable() {} });
    for (const socket of [...check(listener), listener]) socket.close();
    run(150_000);
    same(`${allocated() - before} bytes held`, "0 bytes held");
    print(`      ${name}`);
  }
}
