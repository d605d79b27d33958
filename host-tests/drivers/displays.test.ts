import assert from "node:assert/strict";
import { test } from "node:test";
import SH1106 from "../../drivers/sh1106.js";
import SSD1306 from "../../drivers/ssd1306.js";
import { bench } from "./recording-io.js";

test("each controller gets its own set-up, for its height and mounting", () => {
  const turnedOn = [0x81, 0x7f, 0xaf];
  for (const [Driver, options, setUp] of [
    [SSD1306, {}, [0x8d, 0x14, 0x20, 0x02, 0xa8, 0x3f, 0xda, 0x12, 0xa1, 0xc8]],
    [SSD1306, { height: 32, upsideDown: true }, [0x8d, 0x14, 0x20, 0x02, 0xa8, 0x1f, 0xda, 0x02, 0xa0, 0xc0]],
    [SH1106, {}, [0xad, 0x8b, 0xa8, 0x3f, 0xda, 0x12, 0xa1, 0xc8]],
  ]) {
    const b = bench();
    new Driver({ i2c: b.i2c, ...options }).configure({ on: true });
    assert.deepEqual(b.writes, [[0x00, ...setUp, ...turnedOn]]);
  }
});

test("an SH1106's picture begins at its third column", () => {
  const b = bench();
  new SH1106({ i2c: b.i2c }).draw(7, 126, Uint8Array.of(1, 2));
  assert.deepEqual(b.writes, [[0x80, 0xb7, 0x80, 0x00, 0x80, 0x18, 0x40, 1, 2]]);
});

test("a height that no module has, and a strip below the glass, are refused", () => {
  const b = bench();
  assert.throws(() => new SSD1306({ i2c: b.i2c, height: 48 }), RangeError);
  assert.equal(b.open.size, 0);
  assert.throws(() => new SSD1306({ i2c: b.i2c, height: 32 }).draw(4, 0, Uint8Array.of(1)), RangeError);
});

test("the status is read after a command control byte", () => {
  const b = bench();
  b.answer = [0x40];
  assert.deepEqual([new SSD1306({ i2c: b.i2c }).sample(), b.writes], [{ on: false }, [[0x00]]]);
});
