import assert from "node:assert/strict";
import { test } from "node:test";
import PCF8574 from "../../drivers/pcf8574.js";
import { bench } from "./recording-io.js";

test("every line that is not an output is left high, so that it can be read", () => {
  const b = bench();
  const expander = new PCF8574({ i2c: { ...b.i2c, address: 0x3f } });
  const { Digital } = PCF8574;
  const led = new Digital({ ...expander.pin(7), mode: Digital.Output, activeLow: true });
  const button = new Digital({ ...expander.pin(1), mode: Digital.InputPullUp, activeLow: true });
  led.write(1);
  assert.deepEqual(b.writes, [[0xff], [0xff], [0x7f]]);
  b.answer = [0b0111_1101];
  assert.equal(button.read(), 1);
  assert.throws(() => new Digital({ ...expander.pin(8), mode: Digital.Input }), /from 0 to 7/);
});
