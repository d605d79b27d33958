import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit, variant } from "../../support/simulated-unit.js";

test("audio follows, breaks away, and is joined again by follow or by a route", () => {
  const unit = new Unit("ncs6416-av");
  for (const [line, reply, sound] of [
    ["route 3 to 1", "output 1 (Out1): input 3 (In3)", [3, 1, 1, 1]],
    ["audio in2 to 1 2", "output 2 (Out2): audio from input 2 (In2), broken away", [2, 2, 1, 1]],
    ["audio none 4", "output 4 (Out4): no audio, broken away", [2, 2, 1, null]],
    ["audio follow 1", "output 1 (Out1): audio from input 3 (In3)", [3, 2, 1, null]],
    ["route 5 2", "output 2 (Out2): input 5 (In5)", [3, 5, 1, null]],
    ["audio mute 3", "output 3 (Out3): audio muted", [3, 5, null, null]],
    ["audio 4 all", "output 4 (Out4): audio from input 4 (In4), broken away", [4, 4, null, 4]],
    ["audio unmute all", "output 4 (Out4): audio unmuted", [4, 4, 4, 4]],
    ["audio gain 2 +6dB", "audio gain of output 2: 6 dB", [4, 4, 4, 4]],
  ])
    assert.deepEqual([unit.run(line).lines.at(-1), unit.sound], [reply, sound], line);
  assert.deepEqual(
    [unit.picture, unit.model("tea6420").gains],
    [
      [3, 5, 1, 1],
      [0, 6, 0, 0],
    ],
  );
});

test("status and events tell of audio, in words and in fields", () => {
  const unit = new Unit("ncs6416-av");
  assert.match(unit.send("2*1$").text, /^event: output 1 \(Out1\): audio from input 2 \(In2\), broken away$/);
  unit.run("audio mute 1");
  const [heading, first] = unit.ask("status");
  assert.match(`${heading.text}\n${first.text}`, / audio\n.* 2 In2, broken away, muted$/);
  assert.deepEqual(first.audio, {
    input: 2,
    inputName: "In2",
    muted: true,
    follows: false,
    gain: 0,
    hearing: null,
  });
  unit.run("json on");
  const { event, output, muted } = JSON.parse(unit.send("1*0Z").serial("console"));
  assert.deepEqual([event, output, muted], ["audio-mute", 1, false]);
});

test("what has no audio, or no such gain, is refused by name", () => {
  const unit = new Unit(
    variant("ncs6416-av", ({ inputs, outputs }) => {
      delete inputs[4].audio;
      delete outputs[3].audio;
    }),
  );
  for (const [line, error] of [
    ["audio 5 1", "input 5 (In5) has no audio that can reach output 1 (Out1)"],
    ...["audio 1 4", "audio follow 4", "audio mute 4", "audio gain 4 0"].map((each) => [
      each,
      "output 4 (Out4) has no audio",
    ]),
    ["audio gain 1 3", "the audio gain of output 1 (Out1) can only be 0 or 2 or 4 or 6 dB"],
  ])
    assert.deepEqual(unit.run(line).lines, [`error: ${error}`]);
  assert.deepEqual(unit.run("route 5 1").lines.at(-1), "output 1 (Out1): no audio");
});
