import assert from "node:assert/strict";
import { test } from "node:test";
import { quietUnit, Unit } from "../../support/simulated-unit.js";
import { exported, SET_UP } from "./stored.js";

test("everything is as it was after a power cut", () => {
  const unit = new Unit("studio");
  assert.doesNotMatch(unit.run(...SET_UP).text, /error/);
  const before = exported(unit);
  assert.deepEqual(unit.run("@power-cycle").of("flash"), []);
  assert.deepEqual(exported(unit), before);
  unit.run("auto 5 off", "standby off");
  assert.deepEqual(unit.picture, [2, 3, null, 2, 7, 6, null, 9]);
});

test("no wrong input is shown on the way up, where the chip wakes dark", () => {
  for (const name of ["njw1328", "njw1329"]) {
    const unit = new Unit(name);
    unit.run("route 5 1", "mute 2", "@wait 1000");
    const boot = unit.run("@power-cycle");
    assert.deepEqual([boot.shown(1), boot.shown(2)], [[null, 5], [null]]);
  }
  const unit = new Unit("ncs6416");
  unit.run("route 5 all", "@wait 1000");
  assert.ok(
    unit
      .run("@power-cycle")
      .writes(0x43)
      .every(([byte]) => (byte & 7) === 0b100),
  );
});

test("what is saved on purpose is in flash before the reply, and a route within 1 s", () => {
  const unit = new Unit("studio");
  for (const command of [
    "preset save 2",
    "name input 1 A",
    "lock on",
    "auto 1 priority",
    "set loss 1",
    "gain 2 4",
    "overlay on",
    "baud control 2400",
  ]) {
    const { events } = unit.run(command);
    const reply = events.findLastIndex(
      ({ port, text }) => port === "console" && /[:(]|^set loss 1\r/.test(text),
    );
    const written = events.findLastIndex(({ type }) => type === "flash");
    assert.ok(written >= 0 && written < reply, command);
  }
  for (let n = 0; n < 20; n++) {
    const run = unit.run(`route ${2 + (n % 2)} 2`, "@wait 2000");
    assert.ok(run.of("flash")[0].t - run.startedAt <= 1000);
  }
  assert.deepEqual(unit.run("route 3 2", "lock on", "@wait 2000").of("flash"), []);
});

test("timers, debouncing and saving work across the sign change and the wrap of the tick counter", () => {
  const script = [
    "@signal 2 on",
    "@wait 300",
    "@press in3",
    "@turn 3 20",
    "@signal 5 on",
    "@wait 900",
    "@fault njw1329 reset",
    "@wait 1500",
    "diagnose",
  ];
  const expected = new Unit("njw1329-auto").run(...script).events;
  assert.ok(expected.some(({ type }) => type === "flash"));
  for (const edge of [2 ** 31, 2 ** 32])
    for (let before = 1000; before < 4200; before += 303)
      assert.deepEqual(new Unit("njw1329-auto", { uptime: edge - before }).run(...script).events, expected);
});

test("a restart that is asked for saves a route that was still waiting", () => {
  const unit = new Unit("ncs6416");
  unit.run('@send console "route 4 1\\rrestart\\r"', "@wait 1500", "@power-cycle");
  assert.equal(unit.picture[0], 4);
});

test("the preset to start with is the first picture after power-on, and not after a restart", () => {
  const unit = quietUnit("njw1329");
  unit.run("route 5 1", "preset save 3 Morning", "set start morning", "route 2 1", "standby on");
  assert.deepEqual(unit.run("@power-cycle").shown(1).filter(Boolean), [5]);
  unit.run("route 4 1", "@wait 1000", "@restart");
  assert.equal(unit.picture[0], 4);
  assert.match(
    unit.run("preset delete 3", "@power-cycle").text,
    /preset 3, which is set to start with, cannot be recalled/,
  );
  assert.doesNotMatch(unit.run("set start last", "@power-cycle").text, /settings:/);
  assert.equal(unit.picture[0], 4);
});
