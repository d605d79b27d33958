import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { decode } from "../../../app/panel/remote/decode.js";
import { fuzzing, Unit } from "../../support/simulated-unit.js";
import { menu } from "./choose.js";

/** In the order sent. */
const nec = (bits) => [
  9000,
  4500,
  ...[...bits.replaceAll(" ", "")].flatMap((bit) => [560, bit === "1" ? 1690 : 560]),
  560,
];
const NEC_4_8 = nec("00100000 11011111 00010000 11101111");
/** The bits 1 1 0 00101 110101, in half bits of mark and space. */
const RC5_5_53 = [1, 1, 2, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 2, 2, 1].map((halves) => 889 * halves);
const decoded = (times) => decode(Uint16Array.from(times));

test("NEC and RC5 frames are decoded, with a clock that is 15% out and a receiver that stretches marks", () => {
  const frames = [
    [NEC_4_8, { protocol: "nec", address: 4, command: 8 }],
    [nec("00101100 01001000 00000001 11111110"), { protocol: "nec", address: 0x1234, command: 0x80 }],
    [[9000, 2250, 560], "repeat"],
    [RC5_5_53, { protocol: "rc5", address: 5, command: 53, toggle: 0 }],
  ];
  for (const [times, frame] of frames)
    for (const [rate, stretch] of [
      [1, 0],
      [0.85, 120],
      [1.15, 120],
      [1, -100],
    ])
      assert.deepEqual(decoded(times.map((time, n) => rate * time + (n % 2 ? -stretch : stretch))), frame);
});

test("a frame with a wrong check, a piece missing or a piece too many is nothing", () => {
  assert.equal(decoded(nec("00100000 11011111 00010000 11101110")), undefined);
  for (const times of [NEC_4_8, RC5_5_53]) {
    for (let length = 1; length < times.length; length += 2)
      assert.equal(decoded(times.slice(0, length)), undefined);
    assert.equal(decoded([...times, 889, 889]), undefined);
  }
  const times = fc.array(fc.integer({ min: 1, max: 3000 }), { maxLength: 255, size: "medium" });
  fc.assert(
    fc.property(times, (noise) => decoded(noise) === undefined),
    fuzzing(500),
  );
});

test("keys of any remote are learnt from the console, act once a press, and outlast a power cut", () => {
  const unit = new Unit("scart");
  const keys = ["nec 0 0", "nec 255 255", "nec 0xBEEF 7", "rc5 0 0", "rc5 31 127"];
  keys.forEach((key, n) =>
    assert.deepEqual(unit.run(`learn input ${n + 2}`, `@ir ${key} 900`).of("picture"), []),
  );
  unit.run("learn mute", "@ir rc5 1 13", "learn standby", "@ir nec 1 12", "@power-cycle");
  keys.forEach((key, n) => assert.equal((unit.run(`@ir ${key}`), unit.picture[0]), n + 2));
  for (const key of ["rc5 1 13", "nec 1 12"])
    assert.deepEqual(unit.run(`@ir ${key} 2000`, `@ir ${key}`).shown(1), [null, 6]);
  assert.deepEqual(unit.run("@ir nec 9 9", "@ir noise 3000", "lock on", "@ir nec 0 0").of("picture"), []);
});

test("only next and previous repeat, after half a second", () => {
  const unit = new Unit("scart");
  unit.run("learn next nec 1 1", "learn previous rc5 1 1");
  assert.deepEqual(unit.run("@ir nec 1 1 450").heard(1).filter(Boolean), [2]);
  assert.deepEqual(unit.run("@ir nec 1 1 1000").heard(1).filter(Boolean), [3, 4, 5]);
  assert.deepEqual(unit.run("@ir rc5 1 1 1000").heard(1).filter(Boolean), [4, 3, 2]);
  unit.run("@ir nec 1 1", "@wait 300");
  unit.simulation.remote.send([9000, 2250, 560]);
  assert.deepEqual(unit.run("@wait 1000").of("sound"), []);
});

test("an NEC remote that repeats its whole frame toggles once", () => {
  const unit = new Unit("scart");
  unit.run("learn mute nec 4 8");
  for (let frame = 0; frame < 6; frame++) unit.simulation.remote.send(NEC_4_8, 108_000);
  assert.deepEqual(unit.run("@wait 1000").shown(1), [null]);
});

test("a key is learnt from the menu, which noise does not end", () => {
  const unit = new Unit("scart");
  menu(unit, "Learn a remote key", "input", "5 AV5");
  unit.run("@ir noise 4000");
  assert.equal(unit.screen[7], "Press a remote key");
  unit.run("@ir rc5 3 4");
  assert.deepEqual([unit.screen[7], unit.picture], ["Key: input 5", [1]]);
  unit.run("@ir rc5 3 4");
  assert.deepEqual(unit.picture, [5]);
});
