import assert from "node:assert/strict";
import { test } from "node:test";
import { BareBoard, bytes } from "../support/bare-board.js";
import { variant } from "../support/simulated-unit.js";

const DISPLAY_BUS = { data: 18, clock: 19 };

for (const [name, address, options, written, complaint] of [
  ["njw1328", 0x4b, {}, [0, 0b111_000_00], /CVBS select code 7/],
  ["njw1328", 0x4b, {}, [1, 0b000_11_000], /component select code 3/],
  ["njw1328", 0x4b, {}, [2, 0], /select address 2/],
  ["njw1320", 0x4a, {}, [0, 0], /three data bytes/],
  ["njw1320", 0x4a, {}, [0, 0, 0b10], /AUX code 10/],
  ["ncs6416", 0x43, {}, [0b00110_000], /not used/],
  ["ncs6416", 0x43, {}, [0x25, 0x25], /one tie/],
  ["ncs6416-av", 0x4c, {}, [0b110], /input code 6/],
  ["ncs6416-av", 0x20, { hz: 400_000 }, [0xff], /clock too fast/],
  ["studio", 0x4b, { hz: 400_000 }, [0, 0], /njw1320: clock too fast/],
  ["studio", 0x3c, DISPLAY_BUS, [0, 0xad], /command ad is not the SSD1306's/],
  ["studio", 0x3c, DISPLAY_BUS, [0, 0x8d, 0x14, 0xa8, 0x1f, 0xaf], /not set up for a module that is 64 high/],
  ["scart", 0x3c, DISPLAY_BUS, [0, 0x8d], /command 8d is not the SH1106's/],
])
  test(`${name}: writing ${written} is a violation: ${complaint.source}`, () => {
    const board = new BareBoard(name);
    board.i2c(address, options).write(bytes(...written));
    assert.match(board.complaints(), complaint);
  });

/** Each move is a rail and its level, a wait in milliseconds, or a script line. The rail delay is 20 ms. */
function railComplaints(...moves) {
  const board = new BareBoard("njw1329");
  const rails = { "V+": board.output(26), "V-": board.output(27) };
  for (const move of moves) {
    const [rail, level] = String(move).split(" ");
    if (rail in rails) rails[rail].write(level === "on" ? 1 : 0);
    else board.run(typeof move === "number" ? `@wait ${move}` : move);
  }
  return board.complaints();
}

test("the NJW1329's rails must keep their order and their delay, but for a reset that drops both", () => {
  const up = ["V+ on", 20, "V- on", 20];
  assert.equal(railComplaints(...up, "V- off", 20, "V+ off"), "");
  assert.equal(railComplaints(...up, "@restart brown-out"), "");
  assert.equal(railComplaints(...up, "V- off", 5, "@restart reset"), "");
  assert.match(railComplaints("V- on"), /V- is on without V\+/);
  assert.match(railComplaints(...up, "V+ off"), /V- is on without V\+/);
  assert.match(railComplaints("V+ on", 19, "V- on"), /before V\+ had its 20 ms to rise/);
  assert.match(railComplaints(...up, "V- off", 19, "V+ off"), /before V- had its 20 ms to fall/);
});

test("an NJW1329 answers only once V- has come up", () => {
  const board = new BareBoard("njw1329");
  const chip = board.i2c(0x4b);
  board.output(26, 1);
  board.run("@wait 20");
  board.output(27, 1);
  assert.throws(() => chip.write(bytes(0, 0)));
  assert.match(board.complaints(), /^njw1329: it was addressed before V-/);
  board.run("@wait 20");
  chip.write(bytes(0, 0b011_000_10));
  assert.deepEqual([board.complaints(), board.simulation.rig.picture()], ["", { 1: 3, 2: null, 3: null }]);
});

test("an MCP23017 that has been set up may leave no line floating", () => {
  const board = new BareBoard("ncs6416");
  const { address, bus } = board.simulation.board.chips.find(({ id }) => id === "buttons").i2c;
  const { data, clock } = board.simulation.board.buses[bus];
  const pullUp = (a, b) => {
    const chip = board.i2c(address, { data, clock });
    chip.write(bytes(0x0c, a, b));
    chip.close();
    board.run("@wait 20");
    return board.complaints();
  };
  assert.deepEqual([pullUp(0x7f, 0x7f), pullUp(0xff, 0xff)], ["buttons: left floating: GPA7, GPB7", ""]);
});

test("a TEA6420 starts muted, and a byte names an output, a gain and an input", () => {
  const board = new BareBoard("ncs6416-av");
  const { rig } = board.simulation;
  const chip = board.i2c(0x4c);
  for (const byte of [0b0_10_01_100, 0b0_00_11_000, 0b0_00_11_101]) chip.write(bytes(byte));
  assert.deepEqual(
    board.take("sound").map(({ outputs }) => Object.values(outputs).join()),
    [",,,", ",,5,", "1,,5,", ",,5,"],
  );
  assert.deepEqual(rig.models.get("tea6420").gains, [0, 6, 4, 6]);
});

test("a PCF8574's INT is low until its lines are read, or go back", () => {
  const board = new BareBoard("ncs6416-av");
  const chip = board.i2c(0x20);
  const levels = [board.level(39)];
  board.run("@hold in2");
  levels.push(board.level(39));
  assert.deepEqual([...new Uint8Array(chip.read(1))], [0b1111_1101]);
  levels.push(board.level(39));
  board.run("@press in3");
  assert.deepEqual([...levels, board.level(39)], [1, 0, 1, 1]);
});

test("a multiplexer passes the input that its lines spell, while it is enabled", () => {
  const board = new BareBoard("scart");
  const [, s1, s2] = [board.output(26, 1), board.output(27), board.output(16)];
  board.output(23, 0);
  s2.write(1);
  s1.write(1);
  assert.deepEqual(
    board.take("sound").map(({ outputs }) => outputs[1]),
    [null, 2, 6, null],
  );
});

test("relays must break before they make", () => {
  const board = new BareBoard({
    name: "relays",
    chips: [
      {
        part: "SELECTOR",
        id: "k",
        relay: true,
        breakMs: 10,
        lines: { in1: { drive: 26 }, in2: { drive: 27 } },
      },
    ],
    inputs: ["k.in1", "k.in2"].map((to) => ({ kind: "cvbs", to })),
    outputs: [{ kind: "cvbs", from: "k.out" }],
  });
  const [first, second] = [board.output(26, 1), board.output(27)];
  const change = (from, to, ms) => {
    from.write(0);
    board.run(`@wait ${ms}`);
    to.write(1);
    return board.complaints();
  };
  assert.deepEqual([change(first, second, 10), board.simulation.rig.picture()], ["", { 1: 2 }]);
  assert.match(change(second, first, 9), /in1 was closed before the relay of in2 had its 10 ms/);
  second.write(1);
  assert.match(board.complaints(), /closed together/);
});

for (const [display, setUp, column, corner] of [
  [{ part: "SSD1306" }, [0x8d, 0x14, 0xa1, 0xc8], 0, [0, 0]],
  [{ part: "SSD1306" }, [0x8d, 0x14], 0, [127, 63]],
  [{ part: "SSD1306", upsideDown: true }, [0x8d, 0x14], 0, [0, 0]],
  [{ part: "SSD1306", height: 32 }, [0x8d, 0x14, 0xa8, 0x1f, 0xda, 0x02, 0xa1], 0, [0, 31]],
  [{ part: "SH1106" }, [0xa1, 0xc8], 2, [0, 0]],
])
  test(`${JSON.stringify(display)} set up with ${setUp} shows its first pixel at ${corner}`, () => {
    const board = new BareBoard(variant("scart", ({ chips }) => Object.assign(chips.at(-1), display)));
    const chip = board.i2c(0x3c, DISPLAY_BUS);
    for (let page = 0; page < 8; page++) {
      chip.write(bytes(0, 0xb0 + page, column, 0x10));
      chip.write(bytes(0x40, page ? 0 : 1, ...new Uint8Array(127)));
    }
    chip.write(bytes(0, ...setUp, 0xaf));
    const pixels = Array.from({ length: 128 * 64 }, (_, n) => [n % 128, n >> 7]);
    assert.deepEqual(
      pixels.filter(([x, y]) => board.simulation.rig.display.isLit(x, y)),
      [corner],
    );
    chip.write(bytes(0, 0xae));
    assert.deepEqual(
      board.take("display").map(({ on }) => on),
      [true, false],
    );
  });
