import assert from "node:assert/strict";
import { test } from "node:test";
import { quietUnit, Unit, variant } from "../../support/simulated-unit.js";
import { menu } from "./choose.js";

const switched = (run) => run.of("display").map(({ on }) => on);
const withDisplay = (options) =>
  variant("njw1320", (json) => Object.assign(json.chips.at(-1), { id: "oled" }, options));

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

test("an SH1106 and a display that is mounted upside down show the same text", () => {
  const { screen } = new Unit("njw1320");
  for (const options of [{ part: "SH1106" }, { upsideDown: true }, { part: "SH1106", upsideDown: true }])
    assert.deepEqual(new Unit(withDisplay(options)).screen, screen);
});

test("a 128x32 display scrolls its two rows of list", () => {
  const unit = new Unit(withDisplay({ height: 32 }));
  const tall = new Unit("njw1320").screen;
  assert.deepEqual(unit.screen, [...tall.slice(0, 3), tall[7]]);
  unit.run("@press out3");
  assert.deepEqual(unit.screen.slice(1, 3), [`>${tall[3]}`, ""]);
});

test("it turns off when idle, and the touch that wakes it still acts", () => {
  const unit = quietUnit("ncs6416");
  assert.deepEqual(switched(unit.run("@wait 598000")), []);
  assert.deepEqual(switched(unit.run("@wait 2000")), [false]);
  const run = unit.run("@press in3");
  assert.deepEqual([switched(run), run.shown(1), unit.screen[7]], [[true], [3], "3 In3"]);
  assert.deepEqual(switched(unit.run("set blank 5", "@wait 5000", "set blank 0", "@wait 700000")), [
    false,
    true,
  ]);
});

test("it is off in standby, but for a moment after a touch", () => {
  const unit = new Unit("studio");
  assert.deepEqual(switched(unit.run("@press power", "@wait 5000")), [false]);
  assert.deepEqual(switched(unit.run("@power-cycle", "@wait 1000")), []);
  unit.run("@press mute", "@wait 100");
  assert.equal(unit.screen[0], "studio        STANDBY");
  assert.deepEqual(switched(unit.run("@wait 3000")), [false]);
  assert.deepEqual(switched(unit.run("standby off", "@wait 5000", "standby on", "@wait 20")), [true, false]);
});

test("a display that was reset while it was off comes back whole", () => {
  const unit = new Unit("njw1328");
  const { screen } = unit;
  unit.run("standby on", "@wait 100", "@fault ssd1306 reset", "@wait 2000", "standby off", "@wait 300");
  assert.deepEqual(unit.screen, screen);
});

test("the first line has the network's address or what is wrong, and the menu has it when that is full", () => {
  const unit = new Unit("ncs6416-ethernet");
  unit.run("@wait 5000");
  const [address] = unit.screen;
  assert.match(address, /^\d+(\.\d+){3}$/);
  unit.run("standby on");
  menu(unit, "Network");
  assert.equal(unit.screen[1], `>${address}`);
  unit.run("standby off", "@link down", "@wait 16000");
  assert.equal(unit.screen[0], "No cable");
});
