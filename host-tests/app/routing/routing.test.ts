import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { fuzzing, LAB, quietUnit, Unit, variant } from "../../support/simulated-unit.js";

const count = (first, last) => Array.from({ length: last - first + 1 }, (_, n) => first + n);
const CVBS = count(1, 7);
const COMPONENT = count(8, 10);

/** For each output: the inputs that it can show, and the output that moves with it. */
const REACH = {
  njw1328: [[CVBS, 2], [CVBS, 1], [CVBS], [COMPONENT, 5], [COMPONENT, 4]],
  njw1329: [[CVBS], [CVBS], [COMPONENT]],
  "njw1329-auto": [[CVBS], [COMPONENT]],
  njw1320: Array(3).fill([count(1, 4)]),
  ncs6416: Array(6).fill([count(1, 8)]),
  "ncs6416-cascade": Array(6).fill([count(1, 14)]),
  studio: [
    [count(1, 4)],
    [count(1, 4), 3],
    [count(1, 4), 2],
    [count(1, 4)],
    ...Array(3).fill([count(5, 7)]),
    [[8, 9]],
  ],
};

for (const [name, outputs] of Object.entries(REACH)) {
  test(`${name}: every route gives its picture or is refused, and moves nothing else`, () => {
    const unit = new Unit(name);
    if (name === "njw1329-auto") unit.run("auto 1 off", "auto 2 off");
    const expected = outputs.map(([inputs]) => inputs[0]);
    assert.deepEqual(unit.picture, expected);
    outputs.forEach(([inputs, mate], index) => {
      for (const input of count(1, unit.board.inputs.length).reverse()) {
        const before = [...expected];
        const run = unit.run(`route ${input} to ${index + 1}`);
        if (inputs.includes(input)) expected[index] = expected[(mate ?? index + 1) - 1] = input;
        assert.equal(run.text.startsWith("error:"), !inputs.includes(input), run.text);
        assert.deepEqual(unit.picture, expected);
        expected.forEach((shown, output) => {
          if (shown === before[output]) assert.ok(run.shown(output + 1).every((each) => each === shown));
          else assert.match(run.text, new RegExp(`^output ${output + 1} .*input ${shown} `, "m"));
        });
      }
    });
  });
}

test("njw1328: the bytes of every route are the datasheet's", () => {
  const unit = quietUnit("njw1328");
  assert.deepEqual(unit.boot.writes(0x4b), [[0x00, 0x03, 0xe7]]);
  const bytes = (command) => unit.run(command).writes(0x4b);
  [0x23, 0x43, 0x63, 0x83, 0xa3, 0xc3, 0x03].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 7) + 1} 1`), [[0, byte]]),
  );
  [0x07, 0x0b, 0x0f, 0x13, 0x17, 0x1b, 0x03].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 7) + 1} 3`), [[0, byte]]),
  );
  [0xef, 0xf7, 0xe7].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 3) + 8} 5`), [[1, byte]]),
  );
  [0x67, 0x27, 0x07, 0x03, 0x01].forEach((byte, n) => assert.deepEqual(bytes(`mute ${n + 1}`), [[1, byte]]));
  assert.deepEqual(bytes("gain 2 4"), [[0, 0x01]]);
  assert.deepEqual(bytes("routes 2,2,1,9"), [[0, 0x21, 0x09]]);
  assert.deepEqual(bytes("standby on"), [[1, 0x08]]);
  for (const command of ["standby on", "route 2 1", "mute 1", "gain 1 4"])
    assert.deepEqual(bytes(command), []);
});

test("njw1329: the bytes of every route are the datasheet's", () => {
  const unit = quietUnit("njw1329");
  assert.deepEqual(unit.boot.writes(0x4b), [[0x00, 0x26, 0x40]]);
  const bytes = (command) => unit.run(command).writes(0x4b);
  [0x46, 0x66, 0x86, 0xa6, 0xc6, 0xe6, 0x26].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 7) + 1} 1`), [[0, byte]]),
  );
  [0x2a, 0x2e, 0x32, 0x36, 0x3a, 0x3e, 0x26].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 7) + 1} 2`), [[0, byte]]),
  );
  [0x80, 0xc0, 0x40].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 3) + 8} 3`), [[1, byte]]),
  );
  assert.deepEqual(bytes("standby on"), [[0, 0x24]]);
  assert.deepEqual(bytes("standby off"), [[0, 0x26]]);
  assert.deepEqual(bytes("mute all"), [[0, 0x02, 0x00]]);
  assert.deepEqual(bytes("route 4 1"), []);
  assert.deepEqual(bytes("unmute 1"), [[0, 0x82]]);
});

test("njw1320: the bytes of every route are the datasheet's", () => {
  const unit = quietUnit("njw1320");
  const bytes = (command) => unit.run(command).writes(0x4a);
  [0x10, 0x20, 0x30, 0].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 4) + 1} 1`), [[byte, 0, 0]]),
  );
  [0x02, 0x04, 0x06, 0].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 4) + 1} 2`), [[byte, 0, 0]]),
  );
  [0x40, 0x80, 0xc0, 0].forEach((byte, n) =>
    assert.deepEqual(bytes(`route ${((n + 1) % 4) + 1} 3`), [[0, byte, 0]]),
  );
  assert.deepEqual(bytes("mute 2"), [[0x80, 0, 0]]);
  assert.deepEqual(bytes("gain 3 0"), [[0x80, 0x20, 0]]);
  assert.deepEqual(bytes("aux 1 high"), [[0x80, 0x20, 0x30]]);
  assert.deepEqual(bytes("route 1 1"), []);
});

test("ncs6416: the byte of every route is the datasheet's", () => {
  const unit = quietUnit("ncs6416");
  // Pins 13 to 18, and pins 1, 3, 5, 6, 8, 10, 11 and 20.
  const outputs = ["00101", "00100", "00011", "00010", "00001", "00000"];
  const inputs = ["011", "010", "000", "001", "100", "101", "111", "110"];
  assert.equal(unit.boot.writes(0x43).length, 6);
  for (const output of count(1, 6))
    for (const input of count(1, 8).reverse())
      assert.deepEqual(unit.run(`route ${input} ${output}`).writes(0x43), [
        [parseInt(outputs[output - 1] + inputs[input - 1], 2)],
      ]);
  unit.run("route 2 1 2");
  assert.equal(unit.run("route 2 all").writes(0x43).length, 4);
  assert.deepEqual(unit.run("route 2 all").writes(0x43), []);
});

test("cascade: links are shared, reused, written from the source on, and refused when they run out", () => {
  const unit = quietUnit("ncs6416-cascade");
  const transfers = (command) =>
    unit
      .run(command)
      .of("i2c")
      .filter(({ bus }) => !bus)
      .map(({ address, write }) => [address, ...write]);
  assert.deepEqual(transfers("route 2 1"), [
    [0x43, 0b00100_010],
    [0x03, 0b00101_110],
  ]);
  assert.deepEqual(transfers("route 3 1"), [[0x43, 0b00100_000]]);
  assert.deepEqual(transfers("route 3 2"), [[0x03, 0b00100_110]]);
  assert.match(unit.run("route 4 3").text, /^error: no free link/);
  assert.deepEqual(transfers("route 4 1"), []);
  assert.deepEqual(transfers("route 14 3"), [[0x03, 0b00011_101]]);
  assert.deepEqual(unit.picture, [3, 3, 14, 1, 1, 1]);
  assert.deepEqual(transfers("routes 1,1,14,3,3,3"), [
    [0x43, 0b00101_000],
    [0x43, 0b00100_011],
  ]);
  assert.equal(transfers("route 8 all").length, 4);
});

test("cascade: any set of routes works exactly when it needs two links or fewer", () => {
  const unit = new Unit("ncs6416-cascade");
  const inputs = fc.array(fc.constantFrom(1, 2, 3, 8, 9, 14), { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(inputs, (wanted) => {
      const before = unit.picture;
      const run = unit.run(`routes ${wanted}`);
      const possible = new Set(wanted.filter((input) => input <= 8)).size <= 2;
      assert.deepEqual(unit.picture, possible ? wanted : before);
      wanted.forEach(
        (input, n) =>
          input === before[n] &&
          assert.ok(
            run.shown(n + 1).every((shown) => shown === input),
            `output ${n + 1} was disturbed`,
          ),
      );
    }),
    fuzzing(300),
  );
});

test("a selector that drives an output and a link takes the far output with it, and says so", () => {
  const unit = new Unit(
    variant("studio", (json) => {
      json.wires[0].from = "njw1328.vout1";
      json.outputs[1].from = "njw1328.vout3";
    }),
  );
  assert.match(unit.run("route 2 3").text, /output 3 .*input 2.*\noutput 4 .*input 2/);
  unit.run("route 4 4");
  assert.deepEqual(unit.picture.slice(0, 4), [1, 1, 4, 4]);
  assert.match(unit.run("routes 1,1,2,3").text, /^error: no free link/);
});

test("outputs can be ganged across chips, and NJW1320s can be in series", () => {
  const unit = new Unit(LAB);
  unit.run("route n64 pvm", 'route "neo geo" tink', "route xbox tv", "route psp capture");
  assert.deepEqual([unit.picture, unit.model("front").aux[0]], [[2, 4, 6, 8, 5, 5], "high"]);
  assert.match(unit.run("route wii capture").text, /^error: no free link/);
  assert.match(unit.run("route psp front").text, /^error: .* is not wired to reach/);
  assert.match(unit.run("standby on").text, /could not turn off output 6$/);
  assert.deepEqual(unit.picture, [null, null, null, null, null, 5]);
});

test("what the hardware cannot do is refused with the reason, and nothing is sent", () => {
  for (const [name, command, reason] of [
    ["ncs6416", "mute 1", /cannot be muted.*NCS6416.*no black input/],
    ["ncs6416", "standby on", /no standby/],
    ["ncs6416", "gain 1 4", /only be 6 dB/],
    ["ncs6416", "route 9 1", /no input 9; inputs are 1 to 8/],
    ["ncs6416", "route 1 2 7", /no output 7/],
    ["ncs6416", "overlay on", /no NJM2256/],
    ["njw1320", "mute all", /output 1 .*cannot be muted/],
    ["njw1328", "route 8 1", /is component, and output 1 .* is cvbs/],
    ["njw1328", "route 2 1 4", /is cvbs/],
    ["njw1328", "routes 2,3", /outputs 1 and 2 share a selector/],
  ]) {
    const run = quietUnit(name).run(command);
    assert.match(run.text, /^error: /);
    assert.match(run.text, reason);
    assert.deepEqual(run.of("i2c"), []);
  }
});

test("mute uses the black input, keeps the route, and is not undone by routing", () => {
  const unit = quietUnit("studio");
  assert.deepEqual(unit.run("mute 8").writes(0x43), [[0b00101_110], [0b00100_110], [0b00011_110]]);
  assert.deepEqual(unit.run("route 9 8").writes(0x43), []);
  assert.equal(unit.picture[7], null);
  unit.run("unmute 8");
  assert.equal(unit.picture[7], 9);
});

test("an untied output stays dark when its mate moves", () => {
  const unit = new Unit("njw1328");
  unit.run("route none 2", "route 5 1");
  assert.deepEqual(unit.picture.slice(0, 2), [5, null]);
  unit.send("\x1b+Q3*1!4*2!0*2!\r");
  assert.deepEqual(unit.picture.slice(0, 2), [3, null]);
});

test("standby does what each chip can, and tells the truth", () => {
  assert.match(new Unit("njw1320").run("standby on").text, /could not turn off output 1$/);
  const unit = new Unit("njw1329");
  unit.run("standby on");
  assert.deepEqual(unit.picture, [null, null, null]);
  assert.match(
    unit.run("@line njw1329.ps high", "@wait 50", "status").text,
    /PS: high \(sensed\)[^]*AV1 +on/,
  );
  assert.deepEqual(unit.picture, [1, 1, 8]);

  const strapped = new Unit(variant("njw1329", (json) => (json.chips[0].lines.ps = { strap: "high" })));
  strapped.run("standby on");
  assert.deepEqual(strapped.picture, [null, null, null]);
});

test("a sensed MUTE line is reported as it is", () => {
  const unit = new Unit("studio");
  assert.match(unit.run("@line njw1328.mute low", "@wait 50").text, /MUTE: low \(sensed\)/);
  assert.deepEqual(
    unit
      .ask("status")
      .filter(({ state }) => state === "blanked")
      .map(({ output }) => output),
    [2, 3, 4],
  );
  assert.deepEqual(unit.picture.slice(0, 4), [1, null, null, null]);
});

test("the rails go down and come up in order, with the routes made meanwhile", () => {
  const unit = new Unit("njw1329");
  const edges = (run) => run.of("gpio").map(({ pin, value }) => [pin, value]);
  assert.deepEqual(
    edges(unit.boot).filter(([pin, value]) => value && pin >= 26),
    [
      [26, 1],
      [27, 1],
    ],
  );
  assert.deepEqual(edges(unit.run("supply off", "route 5 1", "scan", "@wait 1500")), [
    [27, 0],
    [26, 0],
  ]);
  unit.run("supply on");
  assert.deepEqual(unit.picture, [5, 1, 8]);
});

test("any line can sit on an expander", () => {
  const unit = new Unit(
    variant("njw1329", (json) => {
      json.chips.push({ part: "MCP23017", id: "io", address: "0x24" });
      const { lines } = json.chips[0];
      Object.assign(lines, {
        ps: { drive: "io.a0" },
        vplus: { drive: "io.a1" },
        vminus: { drive: "io.a2", activeLow: true },
        good: { sense: "io.b0" },
      });
      lines.vlos.sense = "io.b1";
    }),
  );
  unit.run("auto 1 last", "@signal 4 on", "@wait 400");
  assert.deepEqual(unit.picture, [4, 1, 8]);
  assert.match(unit.run("standby on", "status").text, /PS: low \(driven\)/);
});

test("the overlay's levels are those of the electrical tables", () => {
  const unit = quietUnit("studio");
  assert.deepEqual(unit.run("overlay colour red").writes(0x20), [[0x14, 0b0100001]]);
  assert.deepEqual(unit.model("njm2256").levels, { character: [245, 209, -50], burst: [0, -150] });
  unit.run("overlay invert-c on", "overlay standard pal", "overlay on");
  assert.deepEqual(unit.model("njm2256").levels, { character: [245, -209, 50], burst: [-150, 150] });
  assert.equal(unit.model("njm2256").overlay.on, true);
});

test("AUX follows a PORT line or a route, and the colour follows a route", () => {
  const unit = new Unit(
    variant("njw1320", (json) => {
      json.follow = [
        { set: "njw1320.aux0", port: "njw1320.port2" },
        { set: "njw1320.aux1", output: 2, inputs: { In3: "high" } },
      ];
    }),
  );
  assert.deepEqual(unit.run("@line njw1320.port2 mid", "@wait 1500").of("flash"), []);
  assert.deepEqual(unit.run("route 3 2").writes(0x4a), [[0x04, 0, 0b01_11_00_00]]);
  assert.match(unit.run("aux 0 low").text, /^error: aux0 follows/);
  const studio = new Unit("studio");
  studio.run("route tuner beamer");
  assert.equal(studio.model("njm2256").overlay.colour, "yellow");
});
