import assert from "node:assert/strict";
import { test } from "node:test";
import { Flash } from "../../../simulator/esp32/flash.js";
import { Unit } from "../../support/simulated-unit.js";
import { copy, exported, sealed } from "./stored.js";

test("control characters never get into a name", () => {
  const unit = new Unit("ncs6416");
  for (const bytes of ["a\x07b", "a\xc2\x9b2J", "a\xe2\x80\xaeb", "a\xed\xa0\x80"])
    assert.match(unit.send(`name input 1 ${bytes}\r`, "console").text, /^error:/);
  assert.equal(unit.send("\x1b1,a\x07bNI\r").control, "E10\r\n");
  assert.deepEqual([...unit.flash.records.keys()], []);
  const planted = new Unit("ncs6416", { flash: new Flash([["switchyard/input.1", sealed(1, 0x1b, 0x63)]]) });
  assert.match(planted.boot.text, /dropped input\.1/);
});

test("any damaged byte costs that record alone, and is told", () => {
  const unit = new Unit("ncs6416");
  unit.run("route 4 2", "preset save 3", "name input 4 Kept");
  for (const key of ["state", "scene.3"])
    unit.flash.records.get(`switchyard/${key}`).forEach((_, index, bytes) => {
      const flash = copy(unit.flash);
      flash.records.set(
        `switchyard/${key}`,
        index % 2 ? bytes.with(index, bytes[index] ^ 0x10) : bytes.slice(0, index),
      );
      const damaged = new Unit("ncs6416", { flash });
      assert.match(damaged.boot.text, new RegExp(`dropped ${key}: the record is damaged`));
      damaged.run(key === "state" ? "preset recall 3" : "route kept 2");
      assert.equal(damaged.picture[1], 4);
    });
});

test("with the flash full it goes on switching, says so, and saves when it can", () => {
  const unit = new Unit("ncs6416");
  unit.run("name input 1 Old", "@fault flash full");
  assert.match(unit.run("name input 1 New").text, /^error: not saved to flash: it is full$/);
  assert.match(unit.run("route 5 1", "@wait 1000").text, /event: settings: the routing was not saved/);
  unit.run("@fault flash clear", "@wait 1000", "@power-cycle");
  assert.deepEqual([unit.picture[0], unit.ask("status")[2].inputName], [5, "Old"]);
  unit.run("@fault flash full", "factory-reset", "factory-reset confirm");
  assert.equal(unit.flash.records.size, 0);
});

test("after the board file changes, it keeps what applies and says what it dropped", () => {
  const unit = new Unit("njw1328");
  unit.run(
    "routes 7,7,3,9",
    "mute 1",
    "gain 3 4",
    "name input 10 Gone",
    "name input 3 Kept",
    "preset save 1",
    "auto 4 last",
  );
  const changed = new Unit("ncs6416", { flash: copy(unit.flash) });
  assert.deepEqual(changed.picture, [7, 7, 3, 1, 1, 1]);
  for (const what of [
    "input 9 to output 4",
    "the mute of output 1",
    "gain3",
    "input.10",
    "auto.4",
    "input 9 to output 5 from preset 1",
  ])
    assert.ok(changed.boot.text.includes(`dropped ${what}`), what);
  assert.match(changed.run("route kept all", "preset recall 1").text, /recalled/);

  const matrix = new Unit("ncs6416");
  matrix.run("routes 2,3,4,5,1,1", "@wait 1000");
  const fewerLinks = new Unit("ncs6416-cascade", { flash: matrix.flash });
  assert.deepEqual(fewerLinks.picture, [2, 1, 1, 1, 1, 1]);
  assert.match(fewerLinks.boot.text, /dropped input 3 to output 2/);
});

test("a full flash is told in words when the SDK gives only its number", () => {
  const unit = new Unit("ncs6416", {
    before({ flash }) {
      const open = flash.open.bind(flash);
      flash.open = (...options) => ({
        ...open(...options),
        write() {
          throw new Error("UNKNOWN ERROR 0x1105(4357)");
        },
      });
    },
  });
  assert.deepEqual(unit.run("preset save 1").lines, ["error: not saved to flash: it is full"]);
});

test("tidy erases what was dropped or is not known, and keeps the rest", () => {
  const unit = new Unit("ncs6416-av");
  unit.run(
    "routes 5/2,4,3,2",
    "audio mute 2",
    "audio gain 1 4",
    "preset save 1 Kept",
    "name input 5 Gone",
    "auto 4 last",
  );
  const flash = copy(unit.flash);
  flash.records.set("switchyard/scene.2", [1, 2, 3]);
  flash.records.set("switchyard/net.wifi", sealed(1, 65));
  const changed = new Unit("njw1320", { flash });
  for (const what of ["the audio of output 1", "the audio mute of output 2", "audio-gain1"])
    assert.ok(changed.boot.text.includes(`dropped ${what} from preset 1`), what);
  assert.match(changed.boot.text, /type tidy/);
  const before = exported(changed);
  assert.doesNotMatch(changed.run("tidy", "diagnose", "@power-cycle").text, /settings:|error:/);
  assert.deepEqual(exported(changed), before);
  assert.deepEqual(
    [...flash.records.keys()].sort(),
    ["preset.1", "scene.1", "state"].map((key) => `switchyard/${key}`),
  );
});
