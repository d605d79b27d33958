import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { speaking } from "../../support/exchanges.js";
import { fuzzing, Unit } from "../../support/simulated-unit.js";

const frame = (...bytes) => String.fromCharCode(...bytes);

/** A tie to output `o`, what confirms it, and what any whole message looks like. */
const DIALECTS = {
  sis: {
    tie: (i, o) => `${i}*${o}!`,
    told: (i, o) => `Out0${o} In0${i} All\r\n`,
    message: /Out0\d In0\d All\r\n/g,
  },
  "sis-sw": { tie: (i) => `${i}!`, told: (i) => `In${i} All\r\n`, message: /In\d All\r\n/g, oneOutput: true },
  kramer2000: {
    tie: (i, o) => frame(1, 0x80 + i, 0x80 + o, 0x81),
    told: (i, o) => frame(0x41, 0x80 + i, 0x80 + o, 0x81),
    message: /A[\x81-\x88]{2}\x81/g,
  },
  kramer3000: {
    tie: (i, o) => `#V ${i}>${o}\r`,
    told: (i, o) => `~01@VID ${i}>${o}\r\n`,
    message: /~01@VID \d>\d\r\n/g,
  },
  svs: {
    tie: (i) => `SVS_Change_Input_${i}\r`,
    told: (i) => `\rSVS NEW INPUT=${i}\r`,
    message: /\rSVS [A-Z ]+=\d\r/g,
    oneOutput: true,
  },
};

for (const [protocol, { tie, told, message, oneOutput }] of Object.entries(DIALECTS)) {
  test(`${protocol}: a reply starts within 10 ms of the last byte, after the route is on the bus`, () => {
    for (const board of ["ncs6416", "studio", "njw1320"]) {
      const unit = speaking(protocol, board);
      for (let n = 0; n < 60; n++) {
        unit.duringRedraw(n / 2);
        const [command, reply] = [tie(2 + (n % 2), 1), told(2 + (n % 2), 1)];
        const { events, startedAt } = unit.send(command);
        const replied = events.findIndex(({ port, text }) => port === "control" && text.includes(reply));
        const routed = events.findIndex(({ type }) => type === "picture");
        assert.ok(routed >= 0 && routed < replied);
        assert.ok(events[replied].t - (startedAt + command.length / 0.96) <= 10);
      }
    }
  });

  for (const baud of [9600, 115200]) {
    test(`${protocol}: 1,000 ties back to back at ${baud} baud are all made in order, and the last word is the final state`, () => {
      const unit = speaking(protocol, "ncs6416", `baud control ${baud}`);
      const ties = Array.from({ length: 1000 }, (_, n) => [2 + (n % 7), oneOutput ? 1 : 1 + (n % 6)]);
      const run = unit.send(ties.map((each) => tie(...each)).join(""));
      const made = run.of("picture").map(({ outputs }, n) => [outputs[ties[n][1]], ties[n][1]]);
      assert.deepEqual(made, ties);
      assert.equal(run.control.replace(message, ""), "");
      if (protocol !== "svs") assert.ok(run.control.endsWith(told(...ties.at(-1))));
      for (const [input, output] of ties.slice(oneOutput ? -1 : -6))
        for (let other = 1; other <= 8; other++)
          assert.ok(
            run.control.lastIndexOf(told(other, output)) <= run.control.lastIndexOf(told(input, output)),
          );
    });
  }

  test(`${protocol}: a change from the panel, the other port or auto mode is reported`, () => {
    const unit = speaking(protocol, "studio");
    for (const [input, ...lines] of [
      [2, "@turn 1"],
      [4, "route 4 1"],
      [3, "auto 1 last", "@signal 3 on", "@wait 400"],
    ])
      assert.ok(unit.run(...lines).control.includes(told(input, 1)));
  });

  test(`${protocol}: a half-sent command times out`, () => {
    const unit = speaking(protocol);
    const command = tie(5, 1);
    unit.send(command.slice(0, -1));
    unit.run("@wait 10100");
    assert.deepEqual(unit.send(command.slice(-1)).of("picture"), []);
  });

  test(`${protocol}: runs on the console's port too, is stored, and +++ between pauses is the way back`, () => {
    const unit = new Unit("ncs6416");
    unit.run(`protocol console ${protocol} 19200`, "@power-cycle");
    assert.ok(unit.send(tie(3, 1), "console").serial("console").includes(told(3, 1)));
    const pause = "@wait 1100";
    const keys = (text) => `@send console "${text}"`;
    for (const lines of [
      [keys("+++"), pause],
      [keys("++++"), pause],
      [keys("+++"), keys("\\r"), pause],
      [keys("+a+"), pause],
      [keys("++"), pause],
    ])
      assert.doesNotMatch(unit.run(...lines).serial("console"), /Type help/);
    assert.match(unit.run(keys("+"), keys("+"), keys("+"), pause).serial("console"), /Type help/);
    assert.match(unit.run("@power-cycle", "protocol").text, /port console: console at 19200 baud/);
  });

  test(`${protocol}: no junk crashes the parser or leaves it stuck`, () => {
    const piece = fc.oneof(
      fc.string({
        unit: fc.integer({ min: 0, max: 255 }).map((byte) => frame(byte)),
        maxLength: 400,
        size: "max",
      }),
      fc.constantFrom(
        ..."0123456789*!&%$#,.|>@?BSLXWw+- \r\n\x1b",
        "+Q",
        "+1P",
        "VC",
        "NI",
        "NG",
        "VID ",
        "PRST-RCL ",
        "VMUTE ",
        "SVS_",
        "SVS_Input_Seek_Up",
        "\x01\x82",
        "\x81",
      ),
      fc.tuple(fc.nat(9), fc.nat(9)).map((pair) => tie(...pair)),
    );
    fc.assert(
      fc.property(
        fc.array(piece, { minLength: 10, maxLength: 60 }),
        fc.constantFrom("ncs6416", "studio"),
        (pieces, board) => {
          const unit = speaking(protocol, board);
          unit.send(pieces.join(""));
          // Junk may hold real commands, so what those could have set is put back.
          unit.run("@wait 1000", `protocol control ${protocol}`, "auto 1 off", "unmute 1", "route 1 1");
          if (protocol !== "kramer2000") unit.send("\r");
          assert.ok(unit.send(tie(2, 1)).control.includes(told(2, 1)));
          assert.equal(unit.picture[0], 2);
          assert.match(unit.run("diagnose").text, /internal errors: none/);
        },
      ),
      fuzzing(40),
    );
  });

  test(`${protocol}: it answers at once after 50,000 bytes of junk`, () => {
    const unit = speaking(protocol, "ncs6416", "baud control 115200");
    for (const junk of ["\xff", "\x1b~", "#x", "9"]) {
      const input = unit.picture[0] + 1;
      const end = protocol === "kramer2000" ? "" : "\r";
      assert.ok(
        unit.send(junk.repeat(12_500 / junk.length) + end + tie(input, 1)).control.includes(told(input, 1)),
        junk,
      );
    }
  });
}

test("replies that were dropped are made up for even in verbose 0", () => {
  const unit = speaking("sis", "ncs6416", "set verbose control 0");
  assert.match(unit.send(`${"2*1!3*1!".repeat(200)}7*4!`).control, /Out01 In03 All\r\nOut04 In07 All\r\n$/);
});

test("the largest commands are answered within 10 ms too, during a redraw", () => {
  const setUp = ["preset save 1", "routes 2,3,3,4,6,7,6,9", "overlay on", "aux 1 high"];
  for (const [protocol, command, reply] of [
    ["sis", "1.", "Rpr01\r\n"],
    ["sis", "0*!", "In00 All\r\n"],
    ["sis", "1*B", "Vmt1\r\n"],
    ["sis", "\x1b+Q1*1!2*2!2*3!3*4!5*5!6*6!7*7!8*8!\r", "Qik\r\n"],
    ["sis", "\x1bZXXX\r", "Zpx\r\n"],
    ["kramer2000", frame(4, 0x81, 0x80, 0x81), frame(0x44, 0x81, 0x80, 0x81)],
    ["kramer3000", "#V 1>*,5>*,8>*\r", "~01@VID 1>*,5>*,8>*\r\n"],
  ])
    for (let ms = 0; ms < 6; ms++) {
      const unit = speaking(protocol, "studio", ...setUp);
      unit.duringRedraw(ms);
      const { events, startedAt } = unit.send(command);
      const { t, text } = events.find(({ port }) => port === "control");
      assert.ok(text.startsWith(reply), JSON.stringify(text));
      assert.ok(t - (startedAt + command.length / 0.96) <= 10, JSON.stringify(command));
    }
});

test("a deleted preset loses its name, whichever port deletes it", () => {
  for (const [protocol, command] of [
    ["console", "preset delete 3\r"],
    ["kramer2000", frame(3, 0x83, 0x81, 0x81)],
    ["kramer3000", "#PRST-DEL 3\r"],
  ]) {
    const unit = speaking(protocol, "ncs6416", "preset save 3 Late show");
    unit.send(command);
    assert.equal(unit.run("preset save 3").text, "preset 3 (Preset 3): saved", protocol);
  }
});

test("the control port can be a second console, and each hears the other", () => {
  const unit = speaking("console");
  const run = unit.send("route 4 2\r");
  assert.match(run.control, /^route 4 2\r\noutput 2 \(Out2\): input 4 \(In4\)\r\n> $/);
  assert.equal(run.text, "event: output 2 (Out2): input 4 (In4)");
});
