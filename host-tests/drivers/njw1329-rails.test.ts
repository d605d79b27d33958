import assert from "node:assert/strict";
import { test } from "node:test";
import NJW1329 from "../../drivers/njw1329.js";
import { bench } from "./recording-io.js";

const [POSITIVE, NEGATIVE] = [26, 27];

/** Both rails are on, as a restart leaves them. */
function afterRestart(timer = {}) {
  const b = bench();
  b.levels = { [POSITIVE]: 1, [NEGATIVE]: 1 };
  const rails = {
    positive: b.pin(POSITIVE),
    negative: b.pin(NEGATIVE),
    delay: 20,
    timer: { ...b.timer, ...timer },
  };
  return {
    b,
    chip: new NJW1329({ i2c: b.i2c, rails }),
    levels: () => [b.levels[POSITIVE], b.levels[NEGATIVE]],
  };
}

function poweredUp(timer) {
  const made = afterRestart(timer);
  made.chip.powerUp(assert.ifError);
  while (made.b.timers.length) made.b.tick();
  assert.deepEqual(made.levels(), [1, 1]);
  return made;
}

test("a new driver lowers V-, and V+ only after the delay", () => {
  const { b, levels } = afterRestart();
  assert.deepEqual(levels(), [1, 0]);
  b.tick();
  assert.deepEqual(levels(), [0, 0]);
});

test("close blocks for the delay between the rails, and leaves no pin taken", () => {
  const waits = [];
  const { b, chip, levels } = poweredUp({ delay: (ms) => waits.push([ms >= 20, ...levels()]) });
  chip.close();
  assert.deepEqual([waits, levels(), b.open.size], [[[true, 1, 0]], [0, 0], 0]);
});

test("with a timer that cannot block, close lets go of V+ after the delay", () => {
  const { b, chip, levels } = poweredUp();
  chip.close();
  assert.deepEqual(levels(), [1, 0]);
  b.tick();
  assert.deepEqual([levels(), b.open.size], [[0, 0], 0]);
});
