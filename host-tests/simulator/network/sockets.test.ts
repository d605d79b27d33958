import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { loadBoard } from "../../../planner/load.js";
import { sha256 } from "../../../simulator/network/sha256.js";
import { Simulation } from "../../../simulator/simulation.js";

/** A bare machine with one accepted connection, and a log of its callbacks. */
function connected() {
  const log = [];
  let network, tcp;
  const simulation = new Simulation({
    board: loadBoard("ncs6416-ethernet").board,
    boot: (platform) => void ({ network } = platform),
    onEvent() {},
  });
  simulation.run(500);
  assert.throws(() => new network.Listener({ port: 23, onReadable() {} }), /no network/);
  new network.Ethernet({ onChanged() {} });
  const listener = new network.Listener({
    port: 23,
    onReadable() {
      tcp = new network.TCP({
        from: listener,
        keepAlive: 100,
        onReadable: (count) => log.push(`readable ${count}`),
        onWritable: (room) => log.push(`writable ${room}`),
        onEnd: () => log.push("end"),
        onError: () => log.push("error"),
      });
    },
  });
  simulation.run(50);
  const peer = simulation.lan.connect(23);
  const after = (ms = 1) => (simulation.run(ms), log.splice(0));
  assert.deepEqual(after(), ["writable 2872"]);
  return { tcp, peer, after };
}

test("unread input closes the window, and a read may not ask for more than waits", () => {
  const { tcp, peer, after } = connected();
  peer.send("x".repeat(3000));
  assert.deepEqual([after(), peer.pending, after()], [["readable 2872"], 128, []]);
  assert.throws(() => tcp.read(2873), /invalid/);
  tcp.read(100);
  assert.deepEqual(after(), ["readable 2872"]);
});

test("the end is told only after the last byte is read, and an answer still arrives", () => {
  const { tcp, peer, after } = connected();
  const seen = [];
  peer.onData = peer.onClose = (what) => seen.push(what);
  peer.send("abc");
  peer.end();
  assert.deepEqual(after(), ["readable 3"]);
  tcp.read();
  assert.deepEqual(after(), ["end"]);
  tcp.write(Uint8Array.of(1));
  tcp.close();
  assert.deepEqual([after(), seen], [[], ["\x01", "closed"]]);
  assert.throws(() => tcp.read(), SyntaxError);
});

test("a write is all or nothing, and three that are not acknowledged leave no room", () => {
  const { tcp, peer, after } = connected();
  assert.throws(() => tcp.write(new Uint8Array(2873)), /would block/);
  peer.pause(true);
  assert.deepEqual(
    [1, 2, 3].map(() => tcp.write(Uint8Array.of(1))),
    [2871, 2870, 0],
  );
  assert.deepEqual(after(), []);
  peer.pause(false);
  assert.deepEqual(after(), ["writable 2872"]);
});

test("a vanished peer is noticed only by the keep-alive", () => {
  const { tcp, peer, after } = connected();
  peer.vanish();
  assert.deepEqual([after(199), after(2), tcp.write(Uint8Array.of(1))], [[], ["error"], undefined]);
});

test("SHA-256 agrees with Node's, at each length round a block's end", () => {
  for (let length = 0; length <= 130; length++) {
    const bytes = Uint8Array.from({ length }, (_, index) => index * 37 + length);
    assert.deepEqual(Buffer.from(sha256(bytes)), createHash("sha256").update(bytes).digest());
  }
});
