import assert from "node:assert/strict";
import { test } from "node:test";
import { messageQueueLength } from "../../planner/message-queue.js";
import { BareBoard, bytes } from "../support/bare-board.js";

test("I2C throws what the ESP32's does", () => {
  const board = new BareBoard("ncs6416");
  const chip = board.i2c(0x43);
  assert.throws(() => new board.platform.I2C({ clock: 22, address: 1 }), new RangeError("data required"));
  assert.throws(() => board.i2c(undefined), new Error("invalid"));
  assert.throws(() => board.i2c(0x86), new RangeError("invalid address"));
  assert.throws(() => board.i2c(0x43), new RangeError("duplicate address"));
  assert.throws(() => board.i2c(1, { data: 4 }), new RangeError("inUse"));
  assert.throws(() => board.i2c(1, { data: 34, clock: 35 }), new RangeError("unusable pins"));
  assert.throws(() => board.i2c(1, { hz: 0 }), new RangeError("invalid hz"));
  assert.throws(() => chip.write([0x25]), new TypeError("invalid buffer"));
  assert.throws(() => board.i2c(0x03).write(bytes(0)), new Error("write failed"));
  assert.deepEqual([chip.write(bytes()), board.i2c(0x44).write(bytes())], [undefined, 1]);
  chip.close();
  assert.throws(() => chip.write(bytes(0)), SyntaxError);
});

test("a transfer takes its time on the wire, and a stuck bus its whole timeout", () => {
  const board = new BareBoard("ncs6416");
  const chip = board.i2c(0x43);
  const times = [board.took(() => chip.write(bytes(0x25)))];
  board.run("@fault bus0 shorted");
  times.push(board.took(() => assert.throws(() => chip.write(bytes(0x25)))));
  times.push(board.took(() => chip.write(bytes())));
  assert.deepEqual(times, [200, 400_000, 1_000_000]);
});

test("a clock that overflows the IDF's timing fields is a violation", () => {
  const board = new BareBoard("ncs6416");
  const overflows = (hz) => {
    board.i2c(0x43, { hz }).close();
    return /overflows/.test(board.complaints());
  };
  assert.deepEqual(
    [10_000, 20_000, 28_000, 30_000, 39_000, 40_000, 100_000].filter(overflows),
    [10_000, 30_000, 39_000],
  );
});

test("Digital throws what the ESP32's does, and may not be read while it floats", () => {
  const board = new BareBoard("studio");
  const { Digital } = board.platform;
  assert.throws(() => new Digital({ pin: 24, mode: Digital.Input }), new Error("invalid pin"));
  assert.throws(() => board.output(34), new RangeError("input only"));
  assert.throws(() => new Digital({ pin: 4, mode: 16 }), new RangeError("invalid mode"));
  assert.throws(
    () => new Digital({ pin: 4, mode: Digital.Input, onReadable() {} }),
    new RangeError("invalid edges"),
  );
  assert.throws(() => board.output(23).read(), new Error("can't read output"));
  new Digital({ pin: 4, mode: Digital.Input }).read();
  assert.match(board.complaints(), /GPIO 4 was read while it floats/);
  assert.throws(() => new Digital({ pin: 4, mode: Digital.Input }), new Error("in use"));
});

test("edges that come while the processor is held are one callback", () => {
  const { platform, simulation } = new BareBoard("studio");
  const { Digital } = platform;
  const calls = { both: 0, rising: 0 };
  const watch = (pin, edge, name) =>
    new Digital({ pin, mode: Digital.InputPullUp, edge, onReadable: () => calls[name]++ });
  watch(4, Digital.Rising | Digital.Falling, "both");
  watch(13, Digital.Rising, "rising");
  simulation.contacts.setButton("next", true);
  simulation.world.block(10_000);
  simulation.contacts.spike("mute", 5000);
  simulation.run(1);
  assert.deepEqual(calls, { both: 1, rising: 0 });
  simulation.run(5);
  assert.deepEqual(calls, { both: 1, rising: 1 });
});

test("the message queue is as long as the planner says", () => {
  const board = new BareBoard("studio");
  const { machine } = board.simulation;
  for (let n = 0; n < messageQueueLength(board.simulation.board); n++) machine.post(() => {});
  assert.equal(board.complaints(), "");
  machine.post(() => {});
  assert.match(board.complaints(), /queue overflowed/);
});

test("PulseCount counts four to a cycle, calls back again only after a read, and can lose an edge", () => {
  const board = new BareBoard("studio");
  let calls = 0;
  const counter = new board.platform.PulseCount({ signal: 32, control: 33, onReadable: () => calls++ });
  board.run("@turn 2");
  assert.deepEqual([calls, counter.read()], [1, 8]);
  board.run("@fault knob slip", "@turn -1");
  assert.deepEqual([calls, counter.read()], [2, 5]);
});

test("ticks are signed 32 bits, and missed repeats fire back to back", () => {
  const { platform, simulation } = new BareBoard("ncs6416", { uptime: 2 ** 31 - 5 });
  simulation.run(9);
  assert.equal(platform.ticks(), -(2 ** 31) + 5);
  let fired = 0;
  platform.Timer.set(() => fired++, 10, 10);
  simulation.world.block(50_000);
  simulation.run(0.5);
  assert.equal(fired, 5);
});
