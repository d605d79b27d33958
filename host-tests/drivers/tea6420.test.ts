import assert from "node:assert/strict";
import { test } from "node:test";
import TEA6420 from "../../drivers/tea6420.js";
import { bench } from "./recording-io.js";

test("it starts muted at 0 dB, and then sends one byte for each output that changes", () => {
  const b = bench();
  const chip = new TEA6420({ i2c: b.i2c });
  const sent = (settings) => b.sent(() => chip.configure(settings)).flat();
  assert.deepEqual([b.options.address, b.options.hz, b.writes], [0x4c, 100_000, []]);
  assert.deepEqual(sent({}), [0b0_00_11_101, 0b0_01_11_101, 0b0_10_11_101, 0b0_11_11_101]);
  assert.deepEqual(sent({ out2: { input: 5, gain: 4, mute: false } }), [0b0_01_01_100]);
  assert.deepEqual(
    sent({ out2: { mute: true }, out4: { gain: 6, mute: false } }),
    [0b0_01_01_101, 0b0_11_00_000],
  );
  assert.deepEqual(sent({ out2: { gain: 2, mute: false } }), [0b0_01_10_100]);
  assert.deepEqual(sent({ out1: { input: 3 } }), []);
});

test("a bad value sends nothing, and a failed write is not believed", () => {
  const b = bench();
  const chip = new TEA6420({ i2c: { ...b.i2c, address: 0x4d } });
  for (const bad of [{ out5: {} }, { out1: { input: 6 } }, { out1: { gain: 3 } }, { out1: { loud: true } }])
    assert.throws(() => chip.configure(bad), RangeError);
  assert.deepEqual(b.writes, []);
  chip.refresh();
  b.failing = true;
  assert.throws(() => chip.configure({ out1: { mute: false } }));
  b.failing = false;
  assert.equal(chip.registers, undefined);
  assert.deepEqual(
    b.sent(() => chip.configure({})),
    [[0b0_00_11_101]],
  );
});
