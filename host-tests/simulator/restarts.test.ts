import assert from "node:assert/strict";
import { test } from "node:test";
import { BareBoard, bytes } from "../support/bare-board.js";

for (const [cause, reason, abort, keepsPins, keepsWord] of [
  ["", "Task WDT", undefined, true, true],
  ["exception", "Software", "unhandled exception", true, true],
  ["memory", "Software", "memory full", true, true],
  ["stack", "Software", "JavaScript stack overflow", true, true],
  ["panic", "Panic", undefined, true, true],
  ["brown-out", "Brownout", undefined, false, true],
  ["reset", "Power-On", undefined, false, false],
])
  test(`@restart ${cause} reads as ${abort ?? reason}, and the chips keep their registers`, () => {
    const board = new BareBoard("studio");
    board.output(23, 1);
    board.platform.retained.write(7);
    board.i2c(0x4a).write(bytes(0, 0, 0b11_00_00_00));
    assert.equal(
      board.took(() => board.run(`@restart ${cause}`)),
      1_000_000,
    );
    const { restartReason, crash, retained } = board.platform;
    assert.deepEqual([restartReason, crash?.abort, retained.read()], [reason, abort, keepsWord ? 7 : 0]);
    assert.deepEqual(
      [board.level(23), board.simulation.rig.lines()["njw1320.aux0"]],
      [keepsPins ? 1 : 0, "high"],
    );
    assert.equal(board.complaints(), "");
  });

test("an exception that escapes is a crash, which the next boot can read", () => {
  const board = new BareBoard("studio");
  board.output(23, 1);
  board.platform.Timer.set(() => {
    throw new RangeError("on purpose");
  }, 1);
  board.run("@wait 1000");
  assert.equal(board.complaints(), "RangeError: on purpose");
  assert.deepEqual(board.platform.crash, {
    abort: "unhandled exception",
    exception: "RangeError: on purpose",
  });
  assert.equal(board.level(23), 1);
  board.platform.restart();
  board.run("@wait 1000");
  assert.deepEqual([board.platform.restartReason, board.platform.crash], ["Software", undefined]);
});

test("a callback that holds the processor for 5 s meets the watchdog", () => {
  const board = new BareBoard("ncs6416");
  const chip = board.i2c(0x43);
  board.platform.Timer.set(() => [1, 2, 3, 4, 5, 6].forEach(() => chip.write(bytes())), 1);
  board.run("@fault bus0 shorted", "@wait 7000");
  assert.deepEqual(
    [board.complaints(), board.platform.restartReason],
    ["the task watchdog fired", "Task WDT"],
  );
});

test("after a restart in the middle of a callback, nothing more of it reaches the board", () => {
  const board = new BareBoard("studio");
  const { simulation } = board;
  const [chip, pin] = [board.i2c(0x4a), board.output(23)];
  simulation.world.after(100, () => simulation.restart());
  assert.throws(() => chip.write(bytes(0, 0, 0xff)));
  chip.write(bytes(0, 0, 0xff));
  pin.write(1);
  assert.deepEqual([simulation.rig.lines()["njw1320.aux0"], board.level(23)], ["low", 0]);
});
