import assert from "node:assert/strict";
import { describe, test } from "node:test";
import MCP23017 from "../../drivers/mcp23017.js";
import NCS6416 from "../../drivers/ncs6416.js";
import NJM2256 from "../../drivers/njm2256.js";
import NJW1320 from "../../drivers/njw1320.js";
import NJW1328 from "../../drivers/njw1328.js";
import NJW1329 from "../../drivers/njw1329.js";
import SSD1306 from "../../drivers/ssd1306.js";
import { bench } from "./recording-io.js";

const DRIVERS = [
  {
    Driver: NJW1328,
    address: 0x4b,
    hz: 400_000,
    first: { vout3: { input: 5, gain: 6, mute: false } },
    whole: [[0x00, 0b000_100_0_1, 0b001_00_00_1]],
    second: { vout1: { input: 2 } },
    bad: [
      { vout1: { input: 8 } },
      { vout1: { input: 0 } },
      { vout1: { input: 1.5 } },
      { vout1: { input: "2" } },
      { yout1: { input: 4 } },
      { yout1: { gain: 6 } },
      { vout3: { gain: 5 } },
      { vout3: { mute: 1 } },
      { vout3: 3 },
      { vout4: {} },
      { vout1: { input: 1 }, vout2: { input: 2 } },
      { vout1: { gain: 4 }, vout2: { gain: 6 } },
      { muteAll: true },
      { vout1: { input: 2 }, powerSave: "yes" },
    ],
  },
  {
    Driver: NJW1329,
    address: 0x4b,
    hz: 400_000,
    first: { vout2: { input: 7, mute: false } },
    whole: [[0x00, 0b000_111_1_0, 0b00_000000]],
    second: { yout: { input: 2, mute: false } },
    bad: [
      { vout1: { input: 8 } },
      { yout: { input: 4 } },
      { vout1: { input: 0 } },
      { vout1: { gain: 6 } },
      { constructor: {} },
    ],
  },
  {
    Driver: NJW1320,
    address: 0x4a,
    hz: 100_000,
    first: { out1: { input: 3 } },
    whole: [[0b00_10_0_00_0, 0, 0]],
    second: { aux0: "high" },
    bad: [
      { out1: { input: 5 } },
      { out1: { powerSave: true } },
      { out2: { gain: 4 } },
      { aux0: 2 },
      { aux4: "low" },
    ],
  },
  {
    Driver: NCS6416,
    address: 0x43,
    hz: 100_000,
    first: { pin14: 10 },
    whole: [[0b00000_011], [0b00001_011], [0b00010_011], [0b00011_011], [0x25], [0b00101_011]],
    second: { pin13: 5 },
    bad: [{ pin13: 2 }, { pin12: 1 }, { pin13: 3, pin14: "1" }, { constructor: 1 }],
  },
];

for (const { Driver, address, hz, first, whole, second, bad } of DRIVERS) {
  describe(`${Driver.name} as a peripheral`, () => {
    test("opens at the datasheet's address and clock, sends nothing, and closes", () => {
      const b = bench();
      const chip = new Driver({ i2c: b.i2c });
      assert.deepEqual([b.options.address, b.options.hz, b.writes], [address, hz, []]);
      chip.close();
      chip.close();
      assert.equal(b.open.size, 0);
      assert.throws(() => new Driver({ i2c: { ...b.i2c, address: 2 * address } }), /7-bit/);
      assert.throws(() => new Driver({ i2c: { ...b.i2c, hz: hz + 1 } }), RangeError);
    });

    test("writes everything at first and on a refresh, and nothing for no change", () => {
      const b = bench();
      const chip = new Driver({ i2c: b.i2c });
      assert.deepEqual(
        b.sent(() => chip.configure(first)),
        whole,
      );
      assert.deepEqual(
        b.sent(() => chip.configure(first)),
        [],
      );
      assert.deepEqual(
        b.sent(() => chip.refresh()),
        whole,
      );
    });

    test("rejects a bad value before it writes anything", () => {
      const b = bench();
      const chip = new Driver({ i2c: b.i2c });
      for (const settings of bad)
        assert.throws(() => chip.configure(settings), RangeError, JSON.stringify(settings));
      assert.deepEqual(b.writes, []);
      assert.deepEqual(
        b.sent(() => chip.configure(first)),
        whole,
      );
    });

    test("does not believe a write that failed", () => {
      const b = bench();
      const chip = new Driver({ i2c: b.i2c });
      chip.configure(first);
      b.failing = true;
      assert.throws(() => chip.configure(second), /write failed/);
      assert.equal(chip.registers, undefined);
      b.failing = false;
      assert.notDeepEqual(
        b.sent(() => chip.configure(first)),
        [],
      );
      assert.deepEqual(
        b.sent(() => chip.refresh()),
        whole,
      );
    });
  });
}

test("NJW1328: each field is where the register table has it", () => {
  const b = bench();
  const chip = new NJW1328({ i2c: b.i2c });
  chip.refresh();
  for (const [settings, bytes] of [
    [{ vout2: { input: 7 } }, [0, 0b110_000_0_0]],
    [{ vout3: { input: 4 } }, [0, 0b110_011_0_0]],
    [{ vout1: { gain: 6 } }, [0, 0b110_011_1_0]],
    [{ vout3: { gain: 6 } }, [0, 0b110_011_1_1]],
    [{ vout1: { mute: false } }, [1, 0b100_00_00_1]],
    [{ vout2: { mute: false } }, [1, 0b110_00_00_1]],
    [{ vout3: { mute: false } }, [1, 0b111_00_00_1]],
    [{ yout2: { input: 3 } }, [1, 0b111_10_00_1]],
    [{ yout1: { mute: false } }, [1, 0b111_10_10_1]],
    [{ yout2: { mute: false } }, [1, 0b111_10_11_1]],
    [{ powerSave: true, vout1: { input: 1 } }, [0, 0b000_011_1_1, 0b111_10_11_0]],
  ])
    assert.deepEqual(
      b.sent(() => chip.configure(settings)),
      [bytes],
    );
});

test("NJW1328: MUTE is low until the first write, and LOS high means no signal", () => {
  const b = bench();
  const chip = new NJW1328({ i2c: b.i2c, mute: b.pin(23), vlos: b.pin(34), ylos: b.pin(35) });
  assert.equal(b.levels[23], 0);
  chip.refresh();
  assert.equal(b.levels[23], 1);
  assert.deepEqual(
    b.sent(() => chip.configure({ muteAll: true })),
    [],
  );
  assert.equal(b.levels[23], 0);
  Object.assign(b.levels, { 34: 0, 35: 1 });
  assert.deepEqual(chip.sample(), { cvbs: true, component: false });
});

test("a constructor that fails leaves nothing open", () => {
  const b = bench();
  assert.throws(() => new NJW1328({ i2c: b.i2c, mute: b.pin(23), ylos: b.pin(99) }), /invalid pin/);
  assert.equal(b.open.size, 0);
});

test("NJW1329: code 0 mutes, the input is kept, and power save is D1 and the PS line", () => {
  const b = bench();
  const chip = new NJW1329({ i2c: b.i2c, ps: b.pin(23) });
  chip.refresh();
  assert.equal(b.levels[23], 1);
  for (const [settings, writes] of [
    [{ vout1: { input: 5 } }, []],
    [{ vout1: { mute: false } }, [[0, 0b101_000_1_0]]],
    [{ yout: { input: 3, mute: false } }, [[1, 0b11_000000]]],
    [{ vout1: { mute: true }, yout: { input: 1 } }, [[0, 0b000_000_1_0, 0b01_000000]]],
    [{ vout1: { mute: false }, powerSave: true }, [[0, 0b101_000_0_0]]],
  ])
    assert.deepEqual(
      b.sent(() => chip.configure(settings)),
      writes,
    );
  assert.equal(b.levels[23], 0);
});

test("NJW1329: V+ is first up and last down, and nothing is sent before V- is good", () => {
  const b = bench();
  const rails = { positive: b.pin(26), negative: b.pin(27), good: b.pin(36), delay: 20, timer: b.timer };
  const chip = new NJW1329({ i2c: b.i2c, rails });
  const results = [];
  b.levels[36] = 0;
  chip.configure({ vout1: { input: 2, mute: false } });
  chip.powerUp((error) => results.push(error));
  assert.deepEqual(b.pinWrites, [[26, 1]]);
  b.tick();
  b.tick();
  assert.deepEqual(
    [b.pinWrites, b.writes, results],
    [
      [
        [26, 1],
        [27, 1],
      ],
      [],
      [],
    ],
  );
  b.levels[36] = 1;
  b.tick();
  assert.deepEqual([b.writes, results], [[[0, 0b010_000_1_0, 0]], [undefined]]);
  b.pinWrites = [];
  chip.powerDown(() => {});
  b.tick();
  assert.deepEqual(b.pinWrites, [
    [27, 0],
    [26, 0],
  ]);

  b.levels[36] = 0;
  chip.powerUp((error) => results.push(error.message));
  while (b.timers.length) b.tick();
  assert.deepEqual(
    [results[1], b.pinWrites.slice(-2)],
    [
      "V- did not come up",
      [
        [27, 0],
        [26, 0],
      ],
    ],
  );
});

test("NJW1320: each field is where the tables have it, and PORT0 is D7-D6", () => {
  const b = bench();
  const chip = new NJW1320({ i2c: { ...b.i2c, address: 0x4b } });
  for (const [settings, bytes] of [
    [{ out1: { input: 2, gain: 0 } }, [0b00_01_1_00_0, 0, 0]],
    [{ out2: { input: 4, gain: 0 } }, [0b00_01_1_11_1, 0, 0]],
    [{ out3: { input: 3, gain: 0 } }, [0b00_01_1_11_1, 0b10_1_00000, 0]],
    [{ out3: { powerSave: true } }, [0b01_01_1_11_1, 0b10_1_00000, 0]],
    [
      { out2: { powerSave: true }, aux0: "mid", aux2: "high", aux3: "mid" },
      [0b11_01_1_11_1, 0b10_1_00000, 0b01_00_11_01],
    ],
  ])
    assert.deepEqual(
      b.sent(() => chip.configure(settings)),
      [bytes],
    );
  b.answer = [0b11_01_00_10];
  assert.deepEqual(chip.sample(), { ports: ["high", "mid", "low", "invalid"] });
});

test("NCS6416: the datasheet's example, at the second address", () => {
  const b = bench();
  const chip = new NCS6416({ i2c: { ...b.i2c, address: 0x03 } });
  assert.deepEqual(
    b.sent(() => chip.tie("pin14", 10)),
    [[0x25]],
  );
  assert.deepEqual(
    b.sent(() => chip.tie("pin14", 10)),
    [],
  );
});

test("NJM2256: the colour code table, the level pins and the gate", () => {
  const b = bench();
  const chip = new NJM2256({
    r: b.pin(3),
    g: b.pin(4),
    b: b.pin(5),
    cinv: b.pin(10),
    ntsc: b.pin(14),
    yinv: b.pin(19),
    gate: b.pin(16),
  });
  const codes = {
    white: "111",
    yellow: "110",
    cyan: "011",
    green: "010",
    magenta: "101",
    red: "100",
    blue: "001",
    black: "000",
  };
  for (const [colour, code] of Object.entries(codes)) {
    chip.configure({ colour });
    assert.equal([3, 4, 5].map((pin) => b.levels[pin]).join(""), code);
  }
  b.pinWrites = [];
  chip.configure({ overlay: true, invertY: true, invertC: true, standard: "pal", colour: "black" });
  assert.deepEqual(b.pinWrites, [
    [10, 1],
    [19, 1],
    [14, 0],
    [16, 1],
  ]);
  assert.throws(() => chip.configure({ overlay: false, colour: "pink" }), RangeError);
  assert.equal(b.levels[16], 1);
  const strapped = new NJM2256({ ntsc: { strap: 1 } });
  strapped.configure({ standard: "ntsc" });
  assert.throws(() => strapped.configure({ standard: "pal" }), /ntsc line is not driven/);
});

test("MCP23017: a batch inside a batch or a hold waits for the outer one", () => {
  const b = bench();
  const expander = new MCP23017({ i2c: b.i2c });
  const [first, second] = [0, 1].map(
    (pin) => new MCP23017.Digital({ ...expander.pin(pin), mode: MCP23017.Digital.Output }),
  );
  const both = (level) => {
    expander.batch(() => first.write(level));
    second.write(level);
  };
  assert.deepEqual(
    b.sent(() => expander.batch(() => both(1))),
    [[0x14, 0b11]],
  );
  expander.held = true;
  assert.deepEqual(
    b.sent(() => both(0)),
    [],
  );
  expander.held = false;
  assert.deepEqual(
    b.sent(() => expander.commit()),
    [[0x14, 0b00]],
  );
});

test("MCP23017: the latch goes before the direction, a batch is one transfer, and a failure is taken back", () => {
  const b = bench();
  const expander = new MCP23017({ i2c: b.i2c });
  let overlay;
  const opening = b.sent(() =>
    expander.batch(
      () =>
        (overlay = new NJM2256({
          r: expander.pin(0),
          g: expander.pin(1),
          b: expander.pin(2),
          gate: expander.pin(8),
        })),
    ),
  );
  assert.deepEqual(opening, [
    [0x14, 0b111, 0],
    [0x00, 0xf8, 0xfe, 0, 0, 0, 0, 0, 0, 0, 0, 0x44, 0x44, 0xf8, 0xfe],
  ]);
  assert.deepEqual(
    b.sent(() => expander.batch(() => overlay.configure({ colour: "red" }))),
    [[0x14, 0b001]],
  );
  assert.deepEqual(
    b.sent(() => overlay.configure({ overlay: true })),
    [[0x15, 1]],
  );
  b.failing = true;
  assert.throws(() => overlay.configure({ overlay: false }));
  b.failing = false;
  assert.deepEqual(b.sent(() => expander.refresh())[0], [0x14, 0b001, 1]);

  const { Digital } = MCP23017;
  assert.throws(() => new Digital({ ...expander.pin(0), mode: Digital.Input }), /in use/);
  const button = new Digital({ ...expander.pin(9), mode: Digital.InputPullUp, activeLow: true });
  assert.deepEqual(b.writes.at(-1).slice(-2), [0xf8, 0xfe]);
  b.answer = [0xff, 0b01];
  assert.equal(button.read(), 1);
});

test("SSD1306: a strip is one transfer, and none can leave the screen", () => {
  const b = bench();
  const display = new SSD1306({ i2c: b.i2c });
  assert.deepEqual(
    b.sent(() => display.draw(3, 0x25, Uint8Array.of(1, 2))),
    [[0x80, 0xb3, 0x80, 0x05, 0x80, 0x12, 0x40, 1, 2]],
  );
  assert.throws(() => display.draw(0, 127, Uint8Array.of(1, 2)), RangeError);
  display.configure({ on: true });
  assert.deepEqual(
    b.sent(() => display.configure({ contrast: 1 })),
    [[0x00, 0x81, 1, 0xaf]],
  );
});
