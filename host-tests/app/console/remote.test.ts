import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";
import { exported, paste } from "../settings/stored.js";

test("the next key is learnt without acting, and then acts, after a power cut too", () => {
  const unit = new Unit("scart");
  assert.deepEqual(unit.run("learn input av5", "@ir nec 0x1234 7").lines, [
    "press the key for input 5 within 30 s",
    "event: key nec 4660 7: input 5",
  ]);
  assert.notEqual(unit.picture[0], 5);
  unit.run("@power-cycle", "@ir nec 0x1234 7");
  assert.equal(unit.picture[0], 5);
});

test("learning ends after 30 s, or when it is cancelled", () => {
  const unit = new Unit("scart");
  assert.match(
    unit.run("learn mute", "@wait 30000").text,
    /event: no key was learnt: none was pressed in time/,
  );
  unit.run("@ir rc5 0 13", "learn mute", "learn cancel", "@ir rc5 0 13");
  assert.match(unit.run("learn").text, /^no keys are learnt/);
});

test("keys are listed, exported, and forgotten by action, by code or all at once", () => {
  const [unit, other] = [new Unit("scart"), new Unit("scart")];
  unit.run(
    "learn mute nec 1 2",
    "learn mute rc5 0 13",
    "learn route 3 to tv nec 0xFFFF 255",
    "learn preset 32 rc5 31 127",
  );
  const keys = [
    "key nec 1 2: mute",
    "key nec 65535 255: route 3 1",
    "key rc5 0 13: mute",
    "key rc5 31 127: preset 32",
  ];
  other.run("learn standby nec 9 9");
  paste(other, exported(unit, "exact"));
  assert.deepEqual(other.run("learn").lines, keys);
  assert.deepEqual(unit.run("forget mute", "forget rc5 31 127", "learn").lines, [
    "keys forgotten: 2",
    "keys forgotten: 1",
    keys[1],
  ]);
  assert.match(unit.run("forget all", "learn").text, /no keys are learnt/);
});

test("a key beyond the 48th, a code out of range and an action that the board lacks are refused", () => {
  const unit = new Unit("scart");
  const learning = Array.from({ length: 49 }, (_, n) => `learn next nec 1 ${n}`);
  assert.match(paste(unit, learning).text, /key nec 1 47: next\nerror: .*48 keys are learnt already/);
  assert.match(unit.run("learn previous nec 1 0").text, /^key nec 1 0: previous$/);
  assert.match(unit.run("learn next rc5 32 0").text, /the address must be 0 to 31/);
  assert.match(unit.run("learn input 7").text, /there is no input 7/);
});
