import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { mostExportBytes } from "../../../app/settings/export-size.js";
import { range } from "../../../app/text.js";
import { boardJson, fuzzing, Unit } from "../../support/simulated-unit.js";
import { audioBoards, linkedBoards, withLines } from "../routing/generated-boards.js";
import { exported, paste, SET_UP } from "./stored.js";

test("export pastes back into another unit, with every name still a name", () => {
  const unit = new Unit("studio");
  unit.run(
    ...SET_UP,
    'name input 1 "x\\" mute all #"',
    'name input 2 " 7 "',
    'name output 2 "default"',
    "name output 3 <b>&amp;</b>",
  );
  unit.run(...Array.from({ length: 28 }, (_, n) => `preset save ${n + 4} ${"é".repeat(18)}${n}`));
  const lines = exported(unit);
  const other = new Unit("studio");
  assert.doesNotMatch(paste(other, lines).text, /error/);
  assert.deepEqual(exported(other), lines);
  assert.equal(other.ask("status")[2].name, "default");
});

test("export makes routes in one change, so that a cascade does not run out of links", () => {
  const unit = new Unit("ncs6416-cascade");
  unit.run("routes 2,3,2,3,2,3");
  const other = new Unit("ncs6416-cascade");
  assert.doesNotMatch(paste(other, exported(unit)).text, /error/);
  assert.deepEqual(other.picture, [2, 3, 2, 3, 2, 3]);
});

/** Pastes a unit's export into another, and holds the two against each other. */
function assertCopies(unit, other, how) {
  const lines = exported(unit, how);
  assert.ok(Buffer.byteLength(lines.join("\r\n")) < mostExportBytes(unit.plan));
  assert.doesNotMatch(paste(other, lines).text, /error/);
  assert.deepEqual(exported(other, how), lines);
  assert.deepEqual([other.picture, other.sound], [unit.picture, unit.sound]);
  return lines;
}

test("values that look like keywords, or are long once quoted, come back", () => {
  const board = JSON.parse(JSON.stringify(boardJson("studio")).replaceAll('"njm2256', '"colour'));
  board.chips.find(({ part }) => part === "NJM2256").id = "colour";
  for (const banner of ["default", "\\".repeat(100), ' "a"  b ']) {
    const [unit, other] = [new Unit(board), new Unit(board)];
    const lines = [
      `set banner ${JSON.stringify(banner)}`,
      'set part "DEFAULT"',
      'set serial ""',
      "overlay colour colour red",
    ];
    assert.doesNotMatch(unit.run(...lines).text, /error/);
    assertCopies(unit, other);
    const values = Object.fromEntries(other.ask("set").map(({ name, value }) => [name, value]));
    assert.deepEqual([values.banner, values.part, values.serial], [banner, "DEFAULT", ""]);
  }
});

test("an exact export clears what the other unit had, and a plain one leaves it", () => {
  const [unit, other] = [new Unit("studio"), new Unit("studio")];
  unit.run("route 2 1", "preset save 2 Mine", "name input 2 Two");
  other.run(
    ...SET_UP,
    "set skip 3 on",
    "set start 5",
    "set knob reversed",
    "set blank 5",
    "model control dxp",
  );
  paste(other, exported(unit));
  assert.match(other.run("preset list").text, /Movie night/);
  assertCopies(unit, other, "exact");
  const stored = ({ flash }) => [...flash.records].sort();
  assert.deepEqual(stored(other), stored(unit));
});

test("the export of a large board that is full pastes back whole, and outlives a power cut straight after", () => {
  const matrices = range(0, 4).map((n) => ({
    part: "NCS6416",
    id: `v${n}`,
    bus: n >> 1,
    address: n & 1 ? 3 : 0x43,
  }));
  const sockets = (pins, key, audio) =>
    matrices.flatMap(({ id }, n) =>
      pins.map((pin, at) => ({
        kind: "cvbs",
        [key]: `${id}.pin${pin}`,
        ...(at < 4 && { audio: `s${n}.${audio}${at + 1}` }),
      })),
    );
  const board = {
    name: "large",
    refreshMs: 0,
    buses: [
      { data: 21, clock: 22 },
      { data: 18, clock: 19 },
    ],
    chips: [
      ...matrices,
      ...matrices.map(({ bus }, n) => ({ part: "TEA6420", id: `s${n}`, bus, address: 0x4c + (n & 1) })),
    ],
    inputs: sockets([1, 3, 5, 6, 8, 10, 11, 20], "to", "in"),
    outputs: sockets(range(13, 6), "from", "out"),
  };
  const [unit, other] = [new Unit(board), new Unit(board)];
  const names = (kind, count) => range(1, count).map((n) => `name ${kind} ${n} ${"é".repeat(12)}${n}`);
  const sounding = range(1, 24).filter((output) => (output - 1) % 6 < 4);
  const filling = [
    ...sounding.flatMap((output) => [
      `audio ${8 * Math.floor((output - 1) / 6) + 2} ${output}`,
      `audio gain ${output} 4`,
    ]),
    "audio mute 1 7 13 19",
    ...range(1, 32).map((n) => `preset save ${n}`),
    ...names("input", 32),
    ...names("output", 24),
    ...names("preset", 32),
  ];
  assert.doesNotMatch(paste(unit, filling).text, /error/);
  const lines = exported(unit);
  assert.ok(lines.join("\r\n").length > 20_000);
  assert.doesNotMatch(paste(other, lines).text, /error/);
  other.run("@power-cycle");
  assert.deepEqual(exported(other), lines);
});

test("any routing that was reached pastes into a unit in any other, with links, audio and shared pins", () => {
  fc.assert(
    fc.property(withLines(fc.oneof(audioBoards, audioBoards, linkedBoards), 16), ([board, lines]) => {
      const [unit, other] = [new Unit(board), new Unit(board)];
      paste(unit, [...lines.slice(0, 6), "preset save 1", ...lines.slice(6, 10)]);
      paste(other, lines.slice(10));
      assertCopies(unit, other);
      for (const each of [unit, other]) assert.doesNotMatch(each.run("preset recall 1").text, /error/);
      assert.deepEqual([other.picture, other.sound], [unit.picture, unit.sound]);
    }),
    fuzzing(12),
  );
});
