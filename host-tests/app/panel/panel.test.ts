import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { fuzzing, quietUnit, Unit, variant } from "../../support/simulated-unit.js";

const litButtons = ({ board, simulation }) =>
  board.buttons.filter(({ led }) => simulation.rig.net(led).level).map(({ id }) => id);

/** Turns to a menu entry by its text, and pushes. */
function choose(unit, entry) {
  for (let turns = 0; !unit.screen.some((row) => row.startsWith(`>${entry}`)); turns++) {
    assert.ok(turns < 40, `no "${entry}" in ${unit.screen}`);
    unit.run("@turn 1");
  }
  unit.run("@press knob");
}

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
  const slow = variant("ncs6416", (json) => {
    json.buses.pop();
    for (const chip of json.chips) chip.bus = 0;
    delete json.chips[1].lines;
  });
  for (const board of ["njw1328", "njw1329", "njw1320", "ncs6416", slow]) {
    const unit = new Unit(board);
    for (let press = 0; press < 120; press++) {
      const input = 2 + (press % 2);
      unit.duringRedraw(0.25 * press);
      const run = unit.run(`@press in${input} 30`);
      assert.ok(run.timeTo(1, input) <= 15, `${unit.board.name}: ${run.timeTo(1, input)} ms`);
      assert.deepEqual(run.shown(1), [input]);
      assert.ok(
        run.of("i2c").some(({ address, t }) => address === 0x3c && t < run.startedAt + 6),
        "no redraw was under way",
      );
    }
  }
});

test("a bouncing press acts once, and a long press has an action of its own", () => {
  const unit = new Unit("studio");
  for (let press = 0; press < 40; press++)
    assert.equal(unit.run(`@press mute ${20 + 9 * press}`).shown(1).length, 1);
  unit.run("@press next", "@press power");
  assert.equal(unit.picture[0], null);
  unit.run("@press next");
  assert.equal(unit.picture[0], 3);
  assert.match(unit.run("@press power 1000").text, /^event: lock: on$/);
  assert.equal(unit.picture[0], 3);
  assert.match(unit.run("@press power 1000").text, /^event: lock: off$/);
});

for (const countsPerDetent of [1, 2, 4]) {
  test(`1,000 bouncing detents of ${countsPerDetent} counts at 5 ms end on the right input`, () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(1, -1), { minLength: 1000, maxLength: 1000 }), (directions) => {
        const unit = new Unit(
          variant("njw1328", (json) => (json.panel.knob.countsPerDetent = countsPerDetent)),
        );
        for (const direction of directions) unit.simulation.contacts.turn(direction, countsPerDetent, 5);
        unit.run("@wait 5050");
        assert.equal(unit.picture[0], 1 + (((directions.reduce((a, b) => a + b) % 7) + 7) % 7));
      }),
      fuzzing(3),
    );
  });

  test(`slow detents of ${countsPerDetent} counts show each input once, and wrap round`, () => {
    const unit = new Unit(variant("njw1329", (json) => (json.panel.knob.countsPerDetent = countsPerDetent)));
    assert.deepEqual(unit.run("@turn 8", "@turn -3").shown(1), [2, 3, 4, 5, 6, 7, 1, 2, 1, 7, 6]);
    assert.deepEqual(unit.run("@press out3", "@turn 3").shown(3), [9, 10, 8]);
  });
}

test("the knob goes on past inputs that have no free link", () => {
  const unit = new Unit("ncs6416-cascade");
  unit.run("route 2 2", "@turn 2");
  assert.deepEqual([unit.picture[0], unit.screen[7]], [2, "No free link"]);
  unit.run("@turn 6");
  assert.equal(unit.picture[0], 9);
});

test("the menu reaches output, mute, gain, auto, presets, overlay, standby, faults and lock", () => {
  const unit = new Unit("studio");
  const menu = (...entries) => {
    unit.run("@press knob");
    for (const entry of entries) choose(unit, entry);
  };
  menu("Output", "2 Preview");
  menu("Gain", "4 dB");
  menu("Auto", "priority");
  menu("Save preset", "3 (empty)");
  menu("Mute");
  const { gain, auto, muted } = unit.ask("status")[2];
  assert.deepEqual([gain, auto, muted], [4, "priority", true]);
  menu("Recall preset", "3 Preset 3");
  assert.equal(unit.picture[1], 1);
  menu("Overlay", "colour", "red");
  assert.equal(unit.model("njm2256").overlay.colour, "red");
  unit.run("@fault ncs6416 nack", "@wait 1100");
  assert.equal(unit.screen[7], "FAULT ncs6416");
  menu("Faults", "ncs6416   43 DEAD 1");
  menu("Standby");
  assert.equal(unit.picture[0], null);
  menu("Lock");
  assert.equal(unit.screen[0], "studio   STANDBY LOCK");
});

test("a menu that is left open closes, and gives the knob back", () => {
  const unit = new Unit("njw1320");
  unit.run("@press knob", "@turn 1", "@wait 16000", "@turn 1");
  assert.deepEqual(unit.picture, [2, 1, 1]);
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

test("the display sends only what changed, dims when idle, and comes back after a reset", () => {
  const unit = quietUnit("ncs6416");
  const slices = unit.run("route 2 3").writes(0x3c, 1);
  assert.deepEqual(
    slices.map((bytes) => bytes.length),
    [7 + 6],
  );
  assert.deepEqual(unit.run("@wait 59000").writes(0x3c, 1), []);
  unit.run("@wait 2000");
  assert.equal(unit.model("ssd1306").contrast, 1);
  unit.run("@press out2");
  assert.ok(unit.model("ssd1306").contrast > 0x80);

  const refreshed = new Unit("ncs6416");
  const { screen } = refreshed;
  refreshed.run("@fault ssd1306 reset", "@wait 2000");
  assert.deepEqual(refreshed.screen, screen);
});

test("accented names are shown without their accents", () => {
  const unit = new Unit("ncs6416");
  unit.run("name input 1 Žluťoučký kůň 語", "@wait 100");
  assert.equal(unit.screen[7], "1 Zlutoucky kun ?");
});

test("a board works without a display, and with one that is missing", () => {
  const without = new Unit(variant("njw1320", (json) => json.chips.pop()));
  const missing = new Unit("njw1320", {
    before: ({ surroundings }) => surroundings.silentChips.add("ssd1306"),
  });
  for (const unit of [without, missing]) {
    unit.run("@press knob", "@turn 1", "@press out2", "@press in4");
    assert.deepEqual(unit.picture, [2, 4, 1]);
  }
});
