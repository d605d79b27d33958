import assert from "node:assert/strict";
import { test } from "node:test";
import LineSelector from "../../drivers/line-selector.js";
import MCP23017 from "../../drivers/mcp23017.js";
import { bench } from "./recording-io.js";

const ENABLE = 9;

function written(b, action) {
  b.pinWrites = [];
  action();
  return b.pinWrites.map(([pin, level]) => `${pin}=${level}`).join(" ");
}

test("a multiplexer is disabled while its address changes", () => {
  const b = bench();
  const selector = new LineSelector({
    code: "binary",
    lines: [0, 1, 2].map((n) => b.pin(n)),
    enable: b.pin(ENABLE),
  });
  const set = (settings) => written(b, () => selector.configure(settings));
  assert.equal(b.levels[ENABLE], 0);
  assert.equal(set({ mute: false }), "9=0 0=0 1=0 2=0 9=1");
  assert.equal(set({ input: 7 }), "9=0 0=0 1=1 2=1 9=1");
  assert.equal(set({ input: 7 }), "");
  assert.equal(set({ mute: true }), "9=0");
  assert.equal(set({ input: 2 }), "0=1 1=0 2=0");
  assert.throws(() => selector.configure({ input: 9 }), /input must be a whole number from 1 to 8/);
});

test("without an enable it cannot mute, and on an expander its address is one transfer", () => {
  const b = bench();
  const expander = new MCP23017({ i2c: b.i2c });
  const selector = new LineSelector({ code: "binary", lines: [expander.pin(0), expander.pin(1)] });
  assert.throws(() => selector.configure({ mute: true }), /needs an enable/);
  assert.deepEqual(
    b.sent(() => selector.configure({ input: 4 })),
    [[0x14, 0b11]],
  );
});

test("relays break before they make, after a restart too, and only the last choice is made", () => {
  const b = bench();
  const lines = [1, 2, 3].map((n) => b.pin(n));
  const selector = new LineSelector({ code: "one-of-n", lines, breakMs: 5, timer: b.timer });
  const set = (settings) => written(b, () => selector.configure(settings));
  assert.equal(set({ input: 2, mute: false }), "1=0");
  assert.equal(written(b, b.tick), "2=1");
  assert.equal(set({ input: 1 }), "2=0");
  assert.equal(set({ input: 3 }), "");
  assert.equal(written(b, b.tick), "3=1");
  assert.deepEqual(b.timers, []);
});

test("a relay that may not have opened is opened again before another closes", () => {
  const b = bench();
  const expander = new MCP23017({ i2c: b.i2c });
  const selector = new LineSelector({ code: "one-of-n", lines: [expander.pin(0), expander.pin(1)] });
  selector.configure({ mute: false });
  b.failing = true;
  assert.throws(() => selector.configure({ input: 2 }));
  b.failing = false;
  const latches = b.sent(() => selector.configure({ input: 2 })).filter(([register]) => register === 0x14);
  assert.deepEqual(
    latches.map(([, latch]) => latch),
    [0b00, 0b10],
  );
});
