import assert from "node:assert/strict";
import { test } from "node:test";
import { BareBoard, bytes } from "../support/bare-board.js";

function openStore() {
  const board = new BareBoard("ncs6416");
  return { board, store: board.platform.keyValue.open({ path: "test" }) };
}

test("the flash has NVS's limits, and a write that fails leaves the old value", () => {
  const { store } = openStore();
  assert.throws(() => store.write("sixteen-letters!", bytes(1)), /ESP_ERR_NVS_KEY_TOO_LONG/);
  // Five pages of 126 entries, less the namespace's, at three entries each.
  for (let n = 0; n < 209; n++) store.write(`key${n}`, bytes(n));
  assert.throws(() => store.write("key0", bytes(1)), /ESP_ERR_NVS_NOT_ENOUGH_SPACE/);
  assert.deepEqual([...new Uint8Array(store.read("key0"))], [0]);
  store.delete("key1");
  store.write("key0", bytes(1));
  assert.deepEqual([...new Uint8Array(store.read("key0"))], [1]);
});

test("once the blank pages are used up, each page's worth of writes costs an erase of 45 ms", () => {
  const { board, store } = openStore();
  const times = Array.from({ length: 300 }, (_, n) => board.took(() => store.write("key", bytes(n, n >> 8))));
  const erased = board.take("flash").flatMap((event, n) => (event.erased ? n : []));
  assert.deepEqual(erased, [209, 251, 293]);
  times.forEach((time, n) => assert.equal(Math.floor(time / 1000), erased.includes(n) ? 45 : 0));
  assert.ok(Math.min(...times) > 0);
});

test("a value that has not changed is not written", () => {
  const { board, store } = openStore();
  for (const byte of [1, 1, 2]) store.write("key", bytes(byte));
  assert.equal(board.take("flash").length, 2);
});

test("a write that a power cut interrupts is not made", () => {
  const { board, store } = openStore();
  store.write("key", bytes(1));
  board.simulation.world.after(100, () => board.simulation.powerCycle());
  store.write("key", bytes(2));
  assert.deepEqual(board.simulation.flash.records.get("test/key"), [1]);
});
