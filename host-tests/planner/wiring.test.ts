import assert from "node:assert/strict";
import { test } from "node:test";
import { checkBoard } from "../../planner/check.js";
import { loadBoard, referenceBoards } from "../../planner/load.js";
import { PINOUTS } from "../../planner/pinouts.js";
import { wiringList } from "../../planner/wiring.js";
import { variant } from "../support/simulated-unit.js";
import { caseText } from "./findings.js";

const list = (name) => wiringList(loadBoard(name).board);
const listOf = (name, edit) => wiringList(checkBoard(JSON.stringify(variant(name, edit))).board);

test("the wiring list gives pins, straps, level shifters and the resistors for boot", () => {
  assert.match(
    list("njw1328"),
    /GPIO 21 +bus 0 at 400 kHz: njw1328 SDA \(pin 7\)\n.*pull-up.*\n.*level shifter to 5 V for njw1328/,
  );
  assert.match(list("njw1328"), /GPIO 23 +njw1328 MUTE \(pin 8\), driven\n.*pull-down.*muted/);
  assert.match(list("njw1328"), /GPIO 34 +njw1328 VLOS_OUT \(pin 51\), sensed\n.*5 V/);
  assert.match(list("njw1329"), /GPIO 27 .*V- supply, driven\n.*pull-down/);
  assert.match(list("ncs6416-cascade"), /second: address 0x03 on bus 0: PROG \(pin 7\) to VCC/);
  assert.match(list("studio"), /mcp23017.a3 +njm2256 C inversion \(pin 10\)/);
});

test("every chip has its supply, and nothing is left undefined", () => {
  for (const name of referenceBoards()) {
    const text = list(name);
    for (const { id, part } of loadBoard(name).board.chips)
      assert.ok(text.includes(`${id} (${part})\n    - `), id);
    assert.doesNotMatch(text, /undefined|NaN|\[object/);
  }
  for (const supply of [
    /njw1328 \(NJW1328\)\n.*V\+ 5 V.*pins 3, 5, 11, 27, 39\n.*ground: pins 4, 9, 10, 34, 35/,
    /V\+ 3.3 V.*pins 13, 34, 39, 48\n.*V- -5 V.*pins 7, 14, 27, 35, 49\n.*pin 5, and VDD \(pin 2\).*\n.*destroy/,
    /V\+ 9 V \(8 to 10\): pin 44/,
    /VCC and VCCO 5 V.*\n.*does not say which/,
    /VDD 5 V: pin 9/,
    /V\+ 5 V: pin 2\n.*ground: pin 11/,
  ])
    assert.match(list("studio"), supply);
});

test("no pin of a package has two names", () => {
  for (const [part, { numbers = {}, busPins = [], supplies }] of Object.entries(PINOUTS)) {
    const supplied = supplies.flatMap(
      (row) => /: pins? ([\d, ]+)/.exec(row)?.[1].match(/\d+/g).map(Number) ?? [],
    );
    const pins = [...Object.values(numbers).flat(), ...busPins, ...supplied];
    assert.equal(new Set(pins).size, pins.length, part);
  }
});

test("a strap has its voltage", () => {
  const high = wiringList(checkBoard(caseText("njw1320-address-high")).board);
  assert.match(high, /0x4B on bus 0: ADR \(pin 24\) to 3.5 to 5.0 V, and to none while V\+ is off/);
  assert.match(
    listOf("scart", (b) => (b.chips[1].lines.ps.strap = "high")),
    /PS \(pin 11\) high: to its own V\+, 3.3 V/,
  );
  assert.match(
    listOf("studio", (b) => delete b.chips[0].lines),
    /MUTE \(pin 8\) high: to its own 5 V/,
  );
  assert.match(
    listOf("studio", (b) => (b.chips[5].lines.ntsc = { strap: "high" })),
    /NTSC\/PAL \(pin 14\) high: to its own 5 V/,
  );
});

test("signals have the numbers of their pins", () => {
  assert.match(list("studio"), /Camera1 \(cvbs\) -> njw1329.vin1 \(pin 46\), njw1328.vin1 \(pin 50\)/);
  assert.match(list("studio"), /Player .*njw1329.yin3 \(pins 18, 22, 26\), njw1320.in3 \(pins 45, 47, 1\)/);
  assert.match(list("ncs6416-av"), /tea6420.out4 \(pins 15, 16\) -> output 4/);
  assert.match(list("scart"), /njw1320.aux1 \(pin 26\) follows output 1 TV\n.*transistor/);
  assert.match(list("ncs6416-av"), /buttons.p4 +button in5.*expander's pin 9/);
});

test("outputs that cannot drive 75 ohms are marked, and no others", () => {
  const weak = (name) => [...list(name).matchAll(/warning: (\S+) .*drive 75 ohm/g)].map((match) => match[1]);
  assert.deepEqual(weak("njw1328"), ["njw1328.vout1", "njw1328.yout1"]);
  assert.deepEqual(weak("studio"), ["njw1328.vout1", "njm2256", "njw1320.out3"]);
  assert.deepEqual(weak("njw1329"), []);
});

test("6 dB stages in cascade are marked at each link", () => {
  assert.equal(
    list("ncs6416-cascade").match(/first.pin\d+ -> second.pin\d+\n.*6 dB stages in cascade/g).length,
    2,
  );
  assert.doesNotMatch(list("ncs6416"), /cascade/);
});

test("chroma into an NCS6416 has its clamp turned off", () => {
  const text = wiringList(checkBoard(caseText("shared-pins")).board);
  assert.deepEqual(
    [...text.matchAll(/hold (.*) at 2.5 V/g)].map((match) => match[1]),
    ["m.pin5", "m.pin10"],
  );
});

test("unused lines of an expander are accounted for", () => {
  assert.match(list("ncs6416"), /buttons: leave a7, b7 open; the firmware pulls unused lines up/);
});

test("presence lines, followers, relays, the remote and active-high buttons have their resistors and levels", () => {
  const text = listOf("ncs6416-av", (b) => {
    b.follow = [{ set: 13, output: 2, inputs: { 1: "low" }, otherwise: "high" }];
    b.panel.buttons.push({ id: "up", pin: 23, activeHigh: true, press: "previous" });
  });
  assert.match(text, /GPIO 13 +follows output 2 Out2\n.*10k pull-up to 3.3 V, so that it stays high/);
  assert.match(text, /GPIO 23 +button up, which closes to 3.3 V\n.*10k pull-down/);
  assert.match(text, /GPIO 34 +presence of input 1 In1, high with a source\n.*3.3 V at most/);
  assert.match(
    list("scart"),
    /GPIO 23 +sound enable, driven\n.*active low\n.*pull-up to 3.3 V, so that nothing passes/,
  );
  assert.match(list("scart"), /GPIO 35 .*infrared receiver/);
  assert.doesNotMatch(list("scart"), /port scaler.*receive/);
  assert.match(
    listOf("scart", (b) => (b.chips[2].relay = true)),
    /diode across the coil/,
  );
});

test("a network's pins and errata are told", () => {
  assert.match(list("ncs6416-ethernet"), /Ethernet has GPIO 0, 16, 18, 19, 21, 22, 23, 25, 26, 27/);
  assert.match(list("ncs6416-ethernet"), /GPIO 2 .*\n.*must be low at reset/);
  assert.match(list("studio-wifi"), /GPIO 36 .*\n.*\n.*GPIO-3.11/);
  assert.doesNotMatch(list("studio"), /GPIO-3.11/);
});
