import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit, variant } from "../../support/simulated-unit.js";

const litButtons = ({ board, simulation }) =>
  board.leds.filter(({ at, activeLow }) => !!simulation.rig.net(at).level !== activeLow).map(({ id }) => id);
/** Its buttons share the slow bus with the display, and their expander has no INT line. */
const polled = () =>
  variant("ncs6416", (json) => {
    json.buses.pop();
    for (const chip of json.chips) chip.bus = 0;
    delete json.chips[1].lines;
  });

test("buttons select, route and mute, and the LEDs, display and console agree", () => {
  const unit = new Unit("njw1329");
  assert.deepEqual(litButtons(unit), ["in1", "out1"]);
  assert.match(
    unit.run("@press in2", "@press out2", "@press in3").text,
    /event: output 2 \(Video2\): input 3/,
  );
  assert.deepEqual(
    [unit.picture, litButtons(unit)],
    [
      [2, 3, 8],
      ["in3", "out2"],
    ],
  );
  unit.run("@press mute", "@signal 2 on", "@wait 200");
  assert.deepEqual(unit.screen, [
    "njw1329",
    "Video1   AV2        *",
    ">Video2   AV3        M",
    "Comp     YPbPr1     -",
    "",
    "",
    "",
    "Muted",
  ]);
  unit.run("@press mute", "route 7 2", "@press in9");
  assert.deepEqual(
    [unit.picture, litButtons(unit), unit.screen[7]],
    [[2, 7, 8], ["in7", "out2"], "Not for this output"],
  );
});

test("from first contact to the end of the write is 15 ms at most, on an expander and during a redraw", () => {
  for (const board of ["njw1328", "njw1329", "njw1320", "ncs6416", polled()]) {
    const unit = new Unit(board);
    for (let press = 0; press < 12; press++) {
      const input = 2 + (press % 2);
      unit.duringRedraw(1.3 * press);
      const run = unit.run(`@press in${input} 30`);
      assert.ok(run.timeTo(1, input) <= 15, `${unit.board.name}: ${run.timeTo(1, input)} ms`);
      assert.deepEqual(run.shown(1), [input]);
      assert.ok(
        run.of("i2c").some(({ address, t }) => address === 0x3c && t < run.startedAt + 25),
        "no redraw was under way",
      );
    }
  }
});

test("a bouncing press acts once, and a long press has an action of its own", () => {
  const unit = new Unit("studio");
  for (let press = 0; press < 12; press++)
    assert.equal(unit.run(`@press mute ${20 + 31 * press}`).shown(1).length, 1);
  unit.run("@press next", "@press power");
  assert.equal(unit.picture[0], null);
  unit.run("@press next");
  assert.equal(unit.picture[0], 3);
  assert.match(unit.run("@press power 1000").text, /^event: lock: on$/);
  assert.equal(unit.picture[0], 3);
  assert.match(unit.run("@press power 1000").text, /^event: lock: off$/);
});

test("the console locks the panel, and holding the knob unlocks it", () => {
  const unit = new Unit("njw1328");
  assert.deepEqual(
    unit
      .run("lock on", "@press in3", "@turn 2", "@press mute", "@press knob", "@press in3 3000")
      .of("picture"),
    [],
  );
  assert.equal(unit.screen[0].slice(-4), "LOCK");
  assert.match(unit.run("@press knob 2200").text, /^event: lock: off$/);
  unit.run("lock menu", "@press knob", "@turn 2");
  assert.equal(unit.picture[0], 3);
});

test("a lone spike of up to 1 ms presses nothing, whenever it comes", () => {
  const slowest = variant("ncs6416", (json) => (json.buses[0].hz = 25_000));
  for (const board of ["studio", "ncs6416", "ncs6416-av", polled(), slowest]) {
    const unit = new Unit(board);
    const id = board === "studio" ? "mute" : "in3";
    for (let spike = 0; spike < 60; spike++) {
      unit.simulation.contacts.spike(id, [5, 300, 990][spike % 3]);
      assert.deepEqual(unit.run("@wait 20.17").of("picture"), [], unit.board.name);
    }
    assert.equal(unit.run(`@press ${id}`).shown(1).length, 1);
  }
});

test("a spike that begins while its expander is being read for another pin presses nothing", () => {
  for (const board of ["ncs6416", "ncs6416-av"]) {
    const unit = new Unit(board);
    const { contacts, world } = unit.simulation;
    for (let laterUs = 10; laterUs < 500; laterUs += 40)
      for (const intoTickUs of [50, 450, 850, 950]) {
        const firstUs = 1000 - (world.now % 1000) + intoTickUs;
        world.after(firstUs, () => contacts.spike("in2", 5));
        world.after(firstUs + laterUs, () => contacts.spike("in3", 990));
        assert.deepEqual(unit.run("@wait 45").of("picture"), [], `${board}, ${laterUs} µs later`);
      }
    assert.deepEqual(unit.run("@press in3").shown(1), [3]);
  }
});

test("with every input bouncing at once behind a busy processor, each still wakes the firmware afterwards", () => {
  const pins = [4, 13, 14, 23, 26, 27, 36, 39];
  const board = variant("njw1329", (json) => {
    json.chips = json.chips.filter(({ part }) => part !== "MCP23017");
    json.chips[0].lines = { vlos: json.chips[0].lines.vlos, ylos: json.chips[0].lines.ylos };
    json.panel.buttons = pins.map((pin, n) => ({ id: `b${n}`, pin, press: `input ${(n % 7) + 1}` }));
  });
  const unit = new Unit(board);
  const { contacts, world, machine } = unit.simulation;
  const ids = ["knob", ...pins.map((_, n) => `b${n}`)];
  unit.run("lock on", "@signal 1 chatter", "@signal 8 chatter", "@wait 50");
  for (const down of [true, false, true, false]) {
    for (const id of ids) contacts.setButton(id, down);
    contacts.turn(1, 4, 5);
    for (const port of ["console", "control"]) unit.simulation.cable(port).send("\r");
    machine.call(() => world.block(45_000));
    unit.run("@wait 30");
  }
  unit.run("lock off", "@signal 8 on", "@wait 3000");
  assert.equal(unit.ask("signal")[7].signal, "present");
  pins.forEach((_, n) => assert.equal((unit.run(`@press b${n}`), unit.picture[0]), (n % 7) + 1));
  assert.match(unit.run("@signal 1 on", "@wait 3000").text, /input 1 .*present/);
  assert.deepEqual(unit.run("@turn 1").shown(1), [2]);
  unit.run("@press knob");
  assert.equal(unit.screen[0], "MENU");
});

test("nothing wakes the firmware while nothing happens", () => {
  for (const name of ["njw1328", "njw1329", "ncs6416-av"]) {
    const unit = new Unit(variant(name, (json) => (json.refreshMs = 0)));
    unit.run("@signal 2 on", "@press in2", "@turn 1", "@press knob", "@wait 700000");
    const { callbacks } = unit.simulation.machine;
    unit.run("@wait 600000");
    assert.equal(unit.simulation.machine.callbacks, callbacks, name);
  }
});

test("a button that is down while its expander dies and comes back does nothing", () => {
  const unit = new Unit("ncs6416-av");
  const outage = ["@fault buttons nack", "@wait 1500", "@fault buttons clear", "@wait 1500"];
  assert.deepEqual(
    unit.run("@fault buttons nack", "@wait 1500", "@hold in3", ...outage, "@release in3").of("picture"),
    [],
  );
  // This one acts at its release.
  const run = unit.run(
    "@hold mute",
    "@fault buttons nack",
    "@hold in2",
    "@release mute",
    "@release in2",
    ...outage,
  );
  assert.deepEqual([run.of("picture"), run.of("sound")], [[], []]);
  assert.deepEqual(unit.run("@press in3").shown(1), [3]);
});

test("active-high buttons, LEDs of their own, and the actions that step, route and toggle", () => {
  const actions = ["previous", "next-preset", "previous-preset", "auto", "route 4 2", "audio-mute"];
  const unit = new Unit(
    variant("ncs6416-av", (json) => {
      json.panel.buttons = actions.map((press, n) => ({ id: `b${n}`, pin: `buttons.p${n}`, press }));
      Object.assign(json.panel.buttons[0], { pin: 23, activeHigh: true });
      json.panel.leds = [
        { id: "auto", pin: 4, shows: "auto" },
        { id: "preset", pin: 13, shows: "preset 7" },
        { id: "route", pin: 14, shows: "route 4 2" },
      ];
    }),
  );
  assert.deepEqual(unit.run("@press b0", "set skip 4 on", "@press b0").shown(1), [5, 3]);
  unit.run("@press b1");
  assert.equal(unit.screen[7], "No presets saved");
  unit.run("preset save 7", "route 2 1", "preset save 20", "route 1 1", "preset save 3", "route 5 1");
  assert.deepEqual(unit.run("@press b1", "@press b1", "@press b1", "@press b1").shown(1), [1, 3, 2, 1]);
  assert.deepEqual(unit.run("@press b2", "@press b2").shown(1), [2, 3]);
  assert.deepEqual(litButtons(unit), ["preset"]);
  unit.run("@press b4", "auto 1 highest", "@wait 20");
  assert.deepEqual(
    [unit.picture, litButtons(unit)],
    [
      [3, 4, 1, 1],
      ["auto", "route"],
    ],
  );
  assert.deepEqual(
    unit.run("@press b3", "@press b3").lines.map((line) => line.split(" ").at(-1)),
    ["off", "highest"],
  );
  assert.deepEqual(unit.run("@press b5", "@press b5").heard(1), [null, 3]);
});
