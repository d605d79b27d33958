import assert from "node:assert/strict";
import { test } from "node:test";
import { LINE_FAULTS } from "../../simulator/esp32/cable.js";
import { BareBoard } from "../support/bare-board.js";

/** At 115200 baud a byte takes 86.8 µs. */
function openUart(options) {
  const board = new BareBoard("ncs6416");
  const calls = [];
  const serial = new board.platform.Serial({
    port: 0,
    receive: 3,
    transmit: 1,
    baud: 115200,
    onReadable: (count) => calls.push(`readable ${count}`),
    onWritable: (room) => calls.push(`writable ${room}`),
    onError: (cause) => calls.push(cause),
    ...options,
  });
  const run = (ms) => {
    board.simulation.run(ms);
    return calls.splice(0);
  };
  assert.deepEqual(run(1), ["writable 128"]);
  const read = (most) => Buffer.from(serial.read(most) ?? []).toString("latin1");
  return { board, serial, run, read, cable: board.simulation.cable("console") };
}

test("a write must fit the room, which comes back when the FIFO is nearly empty", () => {
  const { serial, run } = openUart();
  serial.write(new Uint8Array(100));
  assert.throws(() => serial.write(new Uint8Array(29)), new Error("output full"));
  assert.deepEqual([run(7), run(1)], [[], ["writable 112"]]);
});

test("bytes are told of by the millisecond, or once the line is idle, and only once", () => {
  const { cable, run, read } = openUart();
  cable.send("abcdefghijklmn");
  assert.deepEqual([run(1), run(0.1), run(0.2), run(0.1)], [[], ["readable 12"], [], ["readable 14"]]);
  assert.deepEqual([read(3), run(10), read(), read()], ["abc", [], "defghijklmn", ""]);
});

test("it receives through a flash erase", () => {
  const { board, cable, run, read } = openUart({ receiveBuffer: 1024 });
  const store = board.platform.keyValue.open({ path: "test" });
  for (let n = 0; n < 209; n++) store.write("key", Uint8Array.of(n));
  cable.send("x".repeat(500));
  store.write("key", Uint8Array.of(255));
  assert.equal(board.take("flash").at(-1).erased, true);
  assert.deepEqual([run(1), read()], [["readable 500"], "x".repeat(500)]);
});

test("an overflow is told at its place among the bytes", () => {
  const { cable, run, read } = openUart({ receiveBuffer: 200 });
  cable.send("a".repeat(300));
  assert.equal(run(30).at(-1), "readable 200");
  assert.equal(read(50).length, 50);
  cable.send("after");
  assert.deepEqual([run(1), read(), read()], [["readable 155"], "a".repeat(150), ""]);
  assert.deepEqual([run(1), read()], [["overflow", "readable 5"], "after"]);
});

test("a framing error takes the bytes that share the FIFO with it", () => {
  const { cable, run, read } = openUart();
  cable.send(`123456789012lost${LINE_FAULTS.framing}kept`);
  run(5);
  assert.deepEqual([read(), run(1), read()], ["123456789012", ["framing", "readable 4"], "kept"]);
});

test("a script can send a break, and a fault that nothing is told of is a violation", () => {
  const { board, run } = openUart();
  board.run("@fault console break");
  assert.deepEqual(run(1), ["break"]);
  const deaf = openUart({ onError: undefined });
  deaf.board.run("@fault console overflow", "@wait 1");
  assert.match(deaf.board.complaints(), /input was lost to overflow/);
});

test("the baud rate changes once all has been sent, and waiting input stays", () => {
  const { serial, cable, run, read } = openUart();
  cable.send("kept");
  run(1);
  serial.write(new Uint8Array(100));
  serial.setBaud(9600);
  assert.throws(() => serial.write(new Uint8Array(1)), new Error("output full"));
  assert.deepEqual([run(8.6), run(0.2), read()], [[], ["writable 128"], "kept"]);
  cable.send("ab");
  assert.deepEqual([run(1), run(0.1), run(1)], [[], ["readable 1"], ["readable 2"]]);
});
