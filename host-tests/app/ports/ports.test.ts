import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { LINE_FAULTS } from "../../../simulator/esp32/cable.js";
import { speaking } from "../../support/exchanges.js";
import { fuzzing, Unit } from "../../support/simulated-unit.js";
import { DIALECTS, frame } from "./dialects.js";

for (const [protocol, { tie, told }] of Object.entries(DIALECTS)) {
  test(`${protocol}: a tie is answered after its route is on the bus, even during a redraw`, () => {
    for (const board of ["ncs6416", "studio", "njw1320"]) {
      const unit = speaking(protocol, board);
      for (let n = 0; n < 4; n++) {
        unit.duringRedraw(n * 5);
        const [command, reply] = [tie(2 + (n % 2), 1), told(2 + (n % 2), 1)];
        const { events } = unit.send(command);
        const replied = events.findIndex(({ port, text }) => port === "control" && text.includes(reply));
        const routed = events.findIndex(({ type }) => type === "picture");
        assert.ok(routed >= 0 && routed < replied);
      }
    }
  });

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
        ..."VC PRST ZG CV AUSW PSAV ECHO Z V G Q I LS [ AUD AFV MUTE AUD-LVL LABEL HELP ROUTE? ++ 1,1,".split(
          " ",
        ),
        frame(2, 0x82),
        frame(8, 0x80, 0x81, 0x81),
        frame(24, 0x80, 0x80, 0x81),
        ...Object.values(LINE_FAULTS),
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
          unit.simulation.cable("control").send(pieces.join(""));
          unit.simulation.settle();
          // Junk may hold real commands, so what those could have set is put back.
          unit.run(
            "@wait 1000",
            `protocol control ${protocol}`,
            "model control crosspoint",
            "standby off",
            "auto 1 off",
            "unmute 1",
            "route 1 1",
          );
          if (protocol !== "kramer2000") unit.send("\r");
          assert.ok(unit.send(tie(2, 1)).control.includes(told(2, 1)));
          assert.equal(unit.picture[0], 2);
          assert.match(unit.run("diagnose").text, /internal errors: none/);
        },
      ),
      fuzzing(15),
    );
  });

  test(`${protocol}: it answers at once after 20,000 bytes of junk`, () => {
    const unit = speaking(protocol, "ncs6416", "baud control 115200");
    for (const junk of ["\xff", "\x1b~", "#x", "9"]) {
      const input = unit.picture[0] + 1;
      const end = protocol === "kramer2000" ? "" : "\r";
      assert.ok(
        unit.send(junk.repeat(5000 / junk.length) + end + tie(input, 1)).control.includes(told(input, 1)),
        junk,
      );
    }
  });
}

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

test("a reply leaves at the old baud rate, and what follows at the new one", () => {
  const unit = speaking("console");
  const byteTime = () => unit.simulation.cable("control").byteTime;
  const slow = byteTime();
  assert.match(unit.send("baud control 19200\r").control, /at 19200 baud\r\n> $/);
  assert.equal(byteTime(), slow / 2);
  assert.match(unit.send("route 2 1\r").control, /input 2/);
});

test("+++ leads to the console even when the flash cannot be written", () => {
  const unit = speaking("kramer2000", "ncs6416", "@fault flash full", "@wait 1100");
  assert.match(unit.run('@send control "+++"', "@wait 1100").control, /Type help/);
  assert.match(unit.send("route 2 1\r").control, /input 2/);
});
