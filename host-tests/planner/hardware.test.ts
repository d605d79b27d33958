import assert from "node:assert/strict";
import { test } from "node:test";
import { checkBoard } from "../../planner/check.js";
import { loadBoard } from "../../planner/load.js";
import { variant } from "../support/simulated-unit.js";
import { caseText, messagesOf, testRefusals, testWarnings } from "./findings.js";

/** Each of these is high or pulses from reset until the firmware runs. */
const RESTLESS = [0, 1, 3, 5, 14, 15];

function railsOn(vplus, vminus, activeLow = false) {
  const json = JSON.parse(caseText("split-rails"));
  json.chips[1].lines = { vplus: { drive: vplus, activeLow }, vminus: { drive: vminus, activeLow } };
  json.chips.push({ part: "MCP23017", id: "y", address: 33 }, { part: "PCF8574", id: "z", address: 34 });
  json.ports = { console: { uart: 1, receive: 16, transmit: 17 } };
  json.allowStrappingPins = [0, 2, 5, 12, 15];
  return messagesOf(json);
}

test("rails that one part's reset can part are refused, with the way to wire them", () => {
  assert.match(
    checkBoard(caseText("split-rails")).findings[0].message,
    /a reset of x drops V\+ alone.*destroy njw1329; put "vplus" and "vminus" both on GPIOs, or both on one MCP23017/,
  );
  const places = { gpio: [26, 27], x: ["x.a0", "x.b1"], y: ["y.a0", "y.a1"], z: ["z.p0", "z.p1"] };
  for (const [plusOn, [plus]] of Object.entries(places))
    for (const [minusOn, [, minus]] of Object.entries(places))
      for (const activeLow of [false, true]) {
        const messages = railsOn(plus, minus, activeLow);
        if (plusOn === minusOn && plusOn !== "z") assert.deepEqual(messages, []);
        else assert.match(messages[0], /^error: .*V- on without V\+/, `${plus} ${minus}`);
      }
});

test("a rail on a GPIO that does not rest at boot is refused", () => {
  for (const pin of RESTLESS)
    for (const messages of [railsOn(pin, 27), railsOn(26, pin), railsOn(26, pin, true)])
      assert.match(
        messages.join("\n"),
        new RegExp(`^error: .*GPIO ${pin} is high or pulses.*free one: GPIO 4, 13, 18[^\n]*$`),
      );
});

test("a bus on GPIO 12 is refused, though the pin is allowed", () => {
  const { findings, plan } = checkBoard(caseText("bus-on-gpio12"));
  assert.equal(plan, undefined);
  assert.match(findings[0].message, /GPIO 12 must be low at reset.*does not boot.*holds it high/);
});

/** Ways to use a pin, and the level at which each leaves it during reset. */
const USES = [
  ["high", (b, pin) => (b.buses[1].clock = pin)],
  ["high", (b, pin) => (b.chips[2].lines.int.sense = pin)],
  ["high", (b, pin) => (b.ports.control.receive = pin)],
  ["high", (b, pin) => (b.panel.knob.a = pin)],
  ["high", (b, pin) => (b.panel.remote = { pin })],
  ["high", (b, pin) => (b.panel.leds = [{ pin, shows: "mute", activeLow: true }])],
  ["high", (b, pin) => (b.inputs[0].presence = { sense: pin, activeLow: true })],
  ["high", (b, pin) => (b.follow = [{ set: pin, output: 1, tied: "low", safe: "high" }])],
  ["low", (b, pin) => (b.panel.leds = [{ pin, shows: "mute" }])],
  ["low", (b, pin) => (b.inputs[0].presence = pin)],
  ["low", (b, pin) => (b.follow = [{ set: pin, output: 1, tied: "high" }])],
  ["low", (b, pin) => Object.assign(b.panel.buttons[0], { pin, activeHigh: true })],
  ["open", (b, pin) => (b.panel.buttons[0].pin = pin)],
  ["open", (b, pin) => (b.ports.control.transmit = pin)],
];

test("whatever holds a strapping pin at the level that stops the boot is refused", () => {
  for (const [level, use] of USES)
    for (const [pin, fatal] of [[0, "low"], [12, "high"], [2], [5], [15]]) {
      const messages = messagesOf(
        variant("ncs6416-av", (b) => use(Object.assign(b, { allowStrappingPins: [pin] }), pin)),
      ).join("\n");
      assert.equal(/^error/m.test(messages), level === fatal, `${use} on ${pin}: ${messages}`);
      if (pin === 2 && level === "high") assert.match(messages, /cannot be flashed/);
    }
});

test("a bus with an NJW1320 gives it 5 us of hold time by default, and other buses keep their speed", () => {
  assert.deepEqual(
    loadBoard("studio").plan.buses.map(({ hz }) => hz),
    [50_000, 400_000],
  );
  assert.equal(loadBoard("ncs6416").plan.buses[0].hz, 100_000);
});

test("clocks whose START and STOP the IDF gets wrong are refused, and those on either side pass", () => {
  const at = (hz) => messagesOf(variant("ncs6416", (b) => (b.buses[0].hz = hz)));
  for (const hz of [29_000, 30_000, 35_000, 39_000])
    assert.match(at(hz)[0], /^error.*START and STOP.*use 40000/);
  for (const hz of [25_000, 28_000, 40_000]) assert.deepEqual(at(hz), []);
});

const onPcf = (b) => b.panel.buttons.shift().pin;

testRefusals([
  [
    "an overlay on composite",
    "studio",
    (b) => delete b.outputs[5].overlay && (b.outputs[0].overlay = "njm2256"),
    /overlay/,
    /cannot colour cvbs; move it to a component output/,
  ],
  [
    "an overlay on RGB",
    "studio",
    (b) => delete b.outputs[5].overlay && (b.outputs[7].overlay = "njm2256"),
    /overlay/,
    /cannot colour rgb/,
  ],
  [
    "one overlay for two outputs",
    "studio",
    (b) => (b.outputs[6].overlay = "njm2256"),
    /overlay/,
    /one video path/,
  ],
  [
    "a detector on GPIO 12",
    "njw1329",
    (b) => (b.allowStrappingPins = [(b.chips[0].lines.vlos.sense = 12)]),
    /12/,
    /does not boot/,
  ],
  [
    "a line of a PCF8574 that must start low",
    "ncs6416-av",
    (b) => (b.follow = [{ set: onPcf(b), output: 1, tied: "high" }]),
    /p0/,
    /comes up with its lines high/,
  ],
  [
    "a relay that a PCF8574 would close at power-on",
    "ncs6416-av",
    (b) => b.chips.push({ part: "SELECTOR", relay: true, lines: { in1: { drive: onPcf(b) } } }),
    /p0/,
    /no two sources are joined; make it active low/,
  ],
  [
    "an LED from a PCF8574 to ground",
    "ncs6416-av",
    (b) => (b.panel.leds = [{ pin: onPcf(b), shows: "lock" }]),
    /p0/,
    /cannot light an LED to ground/,
  ],
  [
    "an active-high button on a PCF8574",
    "ncs6416-av",
    (b) => (b.panel.buttons[0].activeHigh = true),
    /p0/,
    /pulls its lines up/,
  ],
  [
    "a pin of Ethernet",
    "ncs6416-ethernet",
    (b) => (b.buses[0].data = 21),
    /21/,
    /Ethernet's TX_EN; use a free one: GPIO 32$/,
  ],
  [
    "a pin that a WT32-ETH01 lacks",
    "ncs6416-ethernet",
    (b) => (b.panel.knob.a = 34),
    /34/,
    /does not bring out GPIO 34/,
  ],
]);

testWarnings([
  [
    "an enable apart from its select lines",
    "scart",
    (b) => b.chips.push({ part: "MCP23017" }) && (b.chips[2].lines.enable.drive = "mcp23017.a0"),
    /lines/,
    /different parts/,
  ],
  [
    "a clock too fast for an NJW1320's hold time",
    "njw1320",
    (b) => (b.buses[0].hz = 100_000),
    /100000/,
    /hold time.*use 50000/,
  ],
  [
    "a mute that pulses at boot",
    "njw1328",
    (b) => (b.chips[0].lines.mute.drive = 14),
    /14/,
    /pulses.*outputs stay muted/,
  ],
  [
    "a remote that Wi-Fi disturbs",
    "scart",
    (b) => Object.assign(b, { network: "wifi" }, { panel: { ...b.panel, remote: { pin: 39 } } }),
    /39/,
    /dips whenever Wi-Fi wakes/,
  ],
  ["C inversion from 3.3 V", "studio", (b) => delete b.chips[4].volts, /a3/, /needs 4.5 V/],
  [
    "select lines on two parts",
    "scart",
    (b) => b.chips.push({ part: "MCP23017" }) && (b.chips[2].lines.s0.drive = "mcp23017.a0"),
    /lines/,
    /different parts/,
  ],
]);
