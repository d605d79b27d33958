import assert from "node:assert/strict";
import { test } from "node:test";
import { quietUnit, Unit } from "../../support/simulated-unit.js";

test("a recall is one transfer for each NJW chip, and only the NCS6416 outputs that differ", () => {
  const unit = quietUnit("studio");
  unit.run(
    "preset save 7",
    "routes 4,3,3,2,7,6,7,9",
    "mute 3 7",
    "gain 2 4",
    "aux 3 high",
    "overlay colour red",
    "overlay on",
    "standby on",
    "standby off",
  );
  const run = unit.run("preset recall 7");
  assert.deepEqual(
    [run.writes(0x4b).length, run.writes(0x4a).length, run.writes(0x43).length, run.writes(0x20).length],
    [1, 1, 3, 1],
  );
  assert.equal(run.writes(0x4b, 1).filter((bytes) => bytes.length === 3).length, 1);
  assert.deepEqual(unit.picture, [1, 1, 1, 1, 5, 5, 5, 8]);
  assert.match(unit.run("preset delete 7", "preset recall 7").text, /error: preset 7 is empty/);
});

test("a preset that could never be recalled is refused, and the one that was there stays", () => {
  const unit = new Unit("studio");
  assert.match(unit.run("preset set 1 2=1 3=2").text, /^error: outputs 2 and 3 share a selector/);
  assert.match(unit.run("preset list").text, /no presets/);
  assert.match(unit.run("preset set 1 2=4", "preset set 1 3=2").text, /saved\nerror: outputs 2 and 3 share/);
  assert.match(unit.send("\x1b+1P3*2!4*3!\r").control, /^E\d\d\r\n$/);
  assert.deepEqual(unit.run("preset show 1").lines, ["preset set 1 2=4"]);
});

test("a preset may need links that are busy now, but no more than the board has", () => {
  const unit = new Unit("ncs6416-cascade");
  assert.match(unit.run("preset set 1 1=2 2=3 3=4").text, /^error: no free link/);
  unit.run("route 2 1");
  assert.match(unit.run("preset set 1 2=3", "preset recall 1").text, /saved\nerror: no free link/);
  assert.match(unit.run("route 1 1", "preset recall 1").text, /recalled/);
});

test("a preset holds audio that follows, is broken away or muted, and its gain", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("routes 2,3,4,5", "audio 1 2", "audio mute 3", "audio gain 4 6", "preset save 1");
  unit.run("route 1 all", "audio 4 1", "audio unmute all", "audio gain 4 0", "preset recall 1");
  assert.deepEqual(
    [unit.picture, unit.sound],
    [
      [2, 3, 4, 5],
      [2, 1, null, 5],
    ],
  );
  assert.deepEqual(
    unit
      .ask("status")
      .slice(1, 5)
      .map(({ audio }) => [audio.follows, audio.gain]),
    [
      [true, 0],
      [false, 0],
      [true, 0],
      [true, 6],
    ],
  );
});

test("a preset can name one level of an output, and leave the other alone", () => {
  const unit = new Unit("ncs6416-av");
  unit.run("routes 2,2,2,2", "preset set 1 1=3/- 2=-/4 3=5/1 audio-mute4=on", "preset recall 1");
  assert.deepEqual(
    [unit.picture, unit.sound],
    [
      [3, 2, 5, 2],
      [2, 4, 1, null],
    ],
  );
  assert.deepEqual(unit.run("preset show 1").lines, ["preset set 1 1=3/- 2=-/4 3=5/1 audio-mute4=on"]);
  assert.match(new Unit("ncs6416").run("preset set 1 1=3/2").text, /^error: output 1 \(Out1\) has no audio/);
});
