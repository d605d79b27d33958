import assert from "node:assert/strict";
import { test } from "node:test";
import { LINE_FAULTS } from "../../../simulator/esp32/cable.js";
import { bytes, speaking } from "../../support/exchanges.js";

/** With what was lost, each of these would have been another command. */
const CUT = {
  console: {
    head: "route 1",
    tail: "2 1\r",
    error: /error: (input came too fast|a .* cut that line)/,
    whole: "route 3 1\r",
  },
  sis: { head: "1", tail: "2*1!", error: /^E10\r\n$/, whole: "3*1!" },
  "sis-sw": { head: "1", tail: "2!", error: /^E10\r\n$/, whole: "3!" },
  kramer2000: {
    head: bytes("01 82"),
    tail: bytes("81 81"),
    error: /^P\x80[\x80\x86]\x81$/,
    whole: bytes("01 83 81 81"),
  },
  kramer3000: { head: "#VID 2", tail: ">1\r", error: /^~01@ERR001\r\n$/, whole: "#VID 3>1\r" },
  svs: {
    head: "SVS_Change_Input_",
    tail: "2\r",
    error: /^(\rSVS [A-Z ]+=\d\r)*$/,
    whole: "SVS_Change_Input_3\r",
  },
};

function sendRaw(unit, ...bursts) {
  for (const burst of bursts) {
    unit.simulation.cable("control").send(burst);
    unit.simulation.settle();
  }
  return unit.run("@wait 1");
}

for (const [protocol, { head, tail, error, whole }] of Object.entries(CUT))
  for (const [cause, fault] of Object.entries(LINE_FAULTS))
    test(`${protocol}: a command with a gap (${cause}) is not run and gets one error, and the next works`, () => {
      const slowly = cause === "overflow" ? [] : [[head, fault, tail]];
      for (const bursts of [[head + fault + tail], ...slowly]) {
        const unit = speaking(protocol);
        const run = sendRaw(unit, ...bursts);
        assert.match(run.control, error);
        assert.deepEqual(run.of("picture"), []);
        unit.send(whole);
        assert.equal(unit.picture[0], 3);
      }
    });

test("sis: the tail of a cut preset is not taken for ties", () => {
  const run = sendRaw(speaking("sis"), `\x1b+1P2*1!${LINE_FAULTS.overflow}3*2!4*3!\r5*4!`);
  assert.equal(run.control, "E10\r\nOut04 In05 All\r\n");
});

test("console: a paste that overflows the buffer says so, and runs no spliced line", () => {
  const unit = speaking("console", "ncs6416", "baud control 115200");
  const lines = "status\rroute 2 1\rroute 3 2\r".repeat(1500);
  const said = unit.run(`@send control ${JSON.stringify(lines)}`, "@wait 60000").control;
  assert.deepEqual(
    [...new Set(said.match(/error: .*/g))],
    ["error: input came too fast, and some commands were lost"],
  );
  assert.deepEqual(unit.picture, [2, 3, 1, 1, 1, 1]);
});

test("a break while nothing is being sent does not spoil the next command", () => {
  for (const [protocol, { whole }] of Object.entries(CUT)) {
    const unit = speaking(protocol);
    sendRaw(unit, LINE_FAULTS.break, whole);
    assert.equal(unit.picture[0], 3, protocol);
  }
});
