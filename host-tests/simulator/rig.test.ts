import assert from "node:assert/strict";
import { test } from "node:test";
import { BareBoard, bytes } from "../support/bare-board.js";
import { variant } from "../support/simulated-unit.js";

const SECOND_BUS = { data: 18, clock: 19 };

test("an output shows an input only when every signal of one of its forms comes from it", () => {
  const board = new BareBoard("scart");
  const [colours, sync] = [board.i2c(0x4a), board.i2c(0x4b, SECOND_BUS)];
  const shown = (colourInput, syncInput) => {
    colours.write(bytes((colourInput - 1) << 1, 0, 0));
    sync.write(bytes(0, (syncInput << 5) | 0b10));
    return board.simulation.rig.paths.shown(board.simulation.board.outputs[0]);
  };
  assert.deepEqual(
    [shown(2, 2), shown(2, 3), shown(2, 5)],
    [{ input: 2, kind: "rgbs" }, undefined, { input: 5, kind: "cvbs" }],
  );
});

test("inputs and outputs that share pins each show what reaches them", () => {
  const board = new BareBoard({
    name: "shared",
    buses: [{ data: 21, clock: 22 }],
    chips: [{ part: "NCS6416", id: "m" }],
    inputs: [
      { kind: "cvbs", to: "m.pin1" },
      { kind: "svideo", to: ["m.pin1", "m.pin3"] },
    ],
    outputs: [
      { kind: "cvbs", from: "m.pin13" },
      { kind: "svideo", from: ["m.pin13", "m.pin14"] },
    ],
  });
  const chip = board.i2c(0x43);
  // Pin 1 to pin 13, and then pin 5 or pin 3 to pin 14.
  const pictures = [0b00100_000, 0b00100_010].map((chroma) => {
    for (const byte of [0b00101_011, chroma]) chip.write(bytes(byte));
    return board.simulation.rig.picture();
  });
  assert.deepEqual(pictures, [
    { 1: 1, 2: null },
    { 1: 1, 2: 2 },
  ]);
});

test("a detector sees a source by whichever of its signals reaches it", () => {
  const board = new BareBoard("scart");
  board.i2c(0x4b, SECOND_BUS).write(bytes(0, 0b000_011_10));
  const loss = (line) => {
    board.run(line, "@wait 26");
    return board.level(34);
  };
  assert.deepEqual([loss("@signal 2 on"), loss("@signal 3 on"), loss("@signal 3 off")], [1, 0, 1]);
});

test("presence lines follow their sources, on a GPIO or a PORT", () => {
  const board = new BareBoard(
    variant("scart", ({ inputs }) => {
      inputs[0].presence = 36;
      inputs[1].presence = { sense: 39, activeLow: true };
      inputs[2].presence = "njw1320.port1";
    }),
  );
  const ports = board.i2c(0x4a);
  const levels = () => [board.level(36), board.level(39), new Uint8Array(ports.read(1))[0]];
  assert.deepEqual(levels(), [0, 1, 0]);
  board.run("@signal 1 on", "@signal 2 on", "@signal 3 on", "@wait 2");
  assert.deepEqual(levels(), [1, 0, 0b00_11_00_00]);
});

test("AUX lines and followers are reported, from their levels at power-on", () => {
  const follower = { set: 13, output: "TV", tied: "low", otherwise: "high", safe: "high" };
  const board = new BareBoard(
    variant("scart", ({ follow, panel }) => follow.push(follower) && delete panel.leds),
  );
  const reports = () => board.take("line").map(({ name, level }) => `${name} ${level}`);
  assert.deepEqual(reports(), [...[0, 1, 2, 3].map((n) => `njw1320.aux${n} low`), "GPIO 13 high"]);
  board.i2c(0x4a).write(bytes(0, 0, 0b00_01_00_00));
  board.output(13, 0);
  assert.deepEqual(reports(), ["njw1320.aux1 mid", "GPIO 13 low"]);
});

test("an active-high button rests low", () => {
  const board = new BareBoard(variant("scart", ({ panel }) => (panel.buttons[0].activeHigh = true)));
  const resting = board.level(4);
  board.run("@hold next");
  assert.deepEqual([resting, board.level(4)], [0, 1]);
});

/** Each burst that the ESP32 captures, in whole units of time. */
function bursts(unit, ...lines) {
  const board = new BareBoard("scart");
  const captured = [];
  const train = new board.platform.PulseTrain({
    pin: 35,
    onReadable: () =>
      captured.push([...new Uint16Array(train.read())].map((time) => Math.round(time / unit))),
  });
  board.run(...lines);
  return captured;
}

test("an NEC key is a leader, four bytes from their lowest bits, and repeats every 108 ms", () => {
  const [frame, ...repeats] = bursts(562.5, "@ir nec 0x04 8 250");
  const spaces = frame.slice(2).filter((_, index) => index % 2);
  assert.deepEqual([frame.length, frame[0], frame[1]], [67, 16, 8]);
  assert.equal(
    spaces.map((space) => (space === 3 ? 1 : 0)).join(""),
    "00100000" + "11011111" + "00010000" + "11101111",
  );
  assert.deepEqual(repeats, [
    [16, 4, 1],
    [16, 4, 1],
  ]);
});

test("an RC5 key repeats whole, and its toggle bit changes with each press", () => {
  const codes = bursts(889, "@ir rc5 5 53 200", "@ir rc5 5 117").map((frame) => {
    const halves = ` ${frame.map((count, index) => (index % 2 ? " " : "#").repeat(count)).join("")} `;
    return halves
      .match(/../g)
      .map((pair) => ({ " #": 1, "# ": 0 })[pair])
      .join("");
  });
  assert.deepEqual(codes, ["11100101110101", "11100101110101", "10000101110101"]);
});

test("noise gives bursts that end on a mark", () => {
  const lengths = bursts(1, "@ir noise 1000").map(({ length }) => length);
  assert.ok(lengths.length > 5 && lengths.every((length) => length % 2 === 1), String(lengths));
});
