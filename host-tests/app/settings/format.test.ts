import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { readFlash } from "../../../cli/flash-file.js";
import { Flash } from "../../../simulator/esp32/flash.js";
import { Unit } from "../../support/simulated-unit.js";
import { exported, sealed } from "./stored.js";

test("settings stored in format version 1 open whole", () => {
  const fixture = (name) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
  const unit = new Unit(fixture("board-v1.json"), { flash: readFlash(fixture("flash-v1.json")) });
  assert.doesNotMatch(unit.boot.text, /settings:/);
  const lines = exported(unit);
  const expected = [
    ...[
      "routes 2,3,3,2,7,6,0,9",
      "mute 3",
      "gain 2 4",
      "gain 6 0",
      "aux 1 mid",
      "overlay on",
      "overlay colour red",
      "overlay invert-y on",
    ],
    ...[
      "overlay standard pal",
      "standby on",
      'name input 3 "Télé \\"2\\" \\\\ 🎮"',
      'name output 1 "all"',
      'name preset 1 "Movie night"',
    ],
    ...[
      "preset set 1 1=4 2=3 3=3m 4=2 5=7 6=6 7=0 8=9 gain2=4 gain6=0",
      "preset set 1 aux1=mid overlay=on colour=red standard=pal",
    ],
    ...[
      "preset set 5 1=3 8=8m",
      "preset set 32 aux1=mid overlay=on colour=red invert-y=on standard=pal",
      "auto 5 priority",
      "priority 5 7 5",
    ],
    ...[
      "lock menu",
      "set hold 700",
      "set loss 9000",
      "set sleep 600",
      "set dim 0",
      'set banner "Hello, room"',
      "set part 60-123-45",
    ],
    ...[
      "set serial A7",
      "set target control 2",
      "set verbose control 3",
      "set qik control on",
      "protocol control kramer3000 19200",
    ],
  ];
  assert.deepEqual(
    expected.filter((line) => !lines.includes(line)),
    [],
  );
});

test("records are laid out as documented", () => {
  assert.deepEqual(sealed(...Buffer.from("123456789")).slice(-2), [0x29, 0xb1]);
  const unit = new Unit("njw1320");
  unit.run("route 3 2", "mute 3", "gain 2 0", "aux 1 high", "name input 4 TV");
  assert.deepEqual(
    unit.flash.records.get("switchyard/state"),
    sealed(1, 0b11, 3, 1, 1, 2, 3, 3, 0x81, 0, 2, 0, 1, 1, 2),
  );
  assert.deepEqual(unit.flash.records.get("switchyard/input.4"), sealed(1, 0x54, 0x56));
});

test("a newer version's settings are never overwritten unasked", () => {
  const records = [
    ["switchyard/state", sealed(2, 9, 9, 9)],
    ["switchyard/input.2", sealed(1, 0x41)],
  ];
  const unit = new Unit("ncs6416", { flash: new Flash(records) });
  assert.match(unit.boot.text, /newer firmware/);
  assert.match(unit.run("route a 1", "@wait 2000", "preset save 1").text, /input 2 \(A\)\nerror: not saved/);
  assert.equal(unit.send("\x1bZXXX\r\x1bZG\r").control, "E14\r\nE14\r\n");
  assert.deepEqual([...unit.flash.records], records);
  assert.doesNotMatch(unit.run("factory-reset", "factory-reset confirm", "preset save 1").text, /error/);
});

test("audio is stored in a scene's last entries, and only where it does not simply follow", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("route 3 1", "audio 5 2", "audio mute 3", "audio gain 4 6", "preset save 1");
  const routes = [4, 1, 3, 2, 1, 3, 1, 4, 1];
  assert.deepEqual(
    unit.flash.records.get("switchyard/scene.1"),
    sealed(1, 0b1, ...routes, ...[8, 4, 6], ...[9, 2, 0x85], ...[10, 3, 1]),
  );
});

test("a name that was stored with its accent apart is found by typing it either way", () => {
  const flash = new Flash([["switchyard/input.2", sealed(1, ...Buffer.from("Cafe\u0301"))]]);
  const unit = new Unit("ncs6416", { flash });
  unit.run("route Caf\u00e9 1", "route Cafe\u0301 2");
  assert.deepEqual(unit.picture.slice(0, 2), [2, 2]);
});
