import assert from "node:assert/strict";
import { test } from "node:test";
import { checkBoard } from "../../planner/check.js";
import { loadBoard } from "../../planner/load.js";
import { messageQueueLength } from "../../planner/message-queue.js";
import { variant } from "../support/simulated-unit.js";
import { caseText, messagesOf } from "./findings.js";

function sound(json) {
  const checked = checkBoard(JSON.stringify(json));
  assert.deepEqual(checked.findings, []);
  return checked;
}

/** Two VGA sources with their sound on the same relays, and no bus. */
const relayBox = () => ({
  name: "vga",
  chips: [
    { part: "SELECTOR", id: "k", signals: 5, relay: true, lines: { in2: { drive: 27 }, in1: { drive: 26 } } },
  ],
  inputs: [1, 2].map((n) => ({ kind: "rgbhv", to: `k.in${n}`, audio: `k.in${n}` })),
  outputs: [{ kind: "rgbhv", from: "k.out", audio: "k.out" }],
});

test("sockets of several kinds may share their pins", () => {
  const { findings, plan } = checkBoard(caseText("shared-pins"));
  assert.deepEqual(findings, []);
  assert.deepEqual(plan.outputs[1].inputs, [4, 6]);
  assert.deepEqual(loadBoard("scart").plan.outputs[0].inputs, [1, 2, 3, 4, 5, 6]);
});

test("a selector takes its coding from the names of its lines", () => {
  assert.deepEqual(sound(relayBox()).board.chips[0].selector, {
    coding: "one-of-n",
    lines: ["in1", "in2"],
    inputs: 2,
    signals: 5,
    breakMs: 10,
  });
  assert.deepEqual(loadBoard("scart").board.chips[2].selector, {
    coding: "binary",
    lines: ["s0", "s1", "s2"],
    inputs: 6,
    signals: 1,
    breakMs: 0,
  });
});

test("sound on a selector of pictures must be on the pin of its own picture", () => {
  const json = relayBox();
  json.inputs[0].audio = "k.in2";
  assert.match(messagesOf(json).join(), /^error: inputs\[0\].audio: k switches video too/);
});

test("an input or an output may have sound alone", () => {
  const { plan } = sound(
    variant("ncs6416-av", (b) => {
      b.inputs[4] = { name: "Radio", audio: "tea6420.in5" };
      b.outputs[3] = { name: "Amp", audio: "tea6420.out4" };
    }),
  );
  assert.deepEqual(
    [plan.outputs[0].inputs, plan.outputs[0].sound.inputs],
    [
      [1, 2, 3, 4],
      [1, 2, 3, 4, 5],
    ],
  );
  assert.deepEqual([plan.inputs[4].kind, plan.outputs[3].kind], ["audio", "audio"]);
});

test("a follower takes an input's value, else its kind's, else that of any tie", () => {
  const rule = {
    set: "njw1320.aux2",
    output: 1,
    inputs: { Scart2: "low" },
    kinds: { RGBS: "high" },
    tied: "mid",
  };
  const { board } = sound(variant("scart", (b) => (b.follow = [rule])));
  assert.deepEqual(board.follows[0].values, ["low", "high", "low", "high", "high", "mid", "mid"]);
});

test("a follower goes by the kind in which the input reaches the output", () => {
  const { board } = sound(
    variant("scart", (b) => {
      b.inputs[4] = {
        ...b.inputs[4],
        kind: "component",
        to: "njw1329.yin1",
        also: [{ kind: "cvbs", to: "njw1329.vin5" }],
      };
      b.follow[1].kinds = { rgbs: "high", cvbs: "mid" };
    }),
  );
  assert.equal(board.follows[1].values[5], "mid");
});

test("a pin is safe at its level for standby, or else for no tie, unless the board says", () => {
  const safe = (rule) =>
    sound(variant("ncs6416-av", (b) => (b.follow = [{ set: 13, output: 1, ...rule }]))).board.follows[0].safe;
  assert.equal(safe({ tied: "high" }), "low");
  assert.equal(safe({ tied: "low", otherwise: "high" }), "high");
  assert.equal(safe({ otherwise: "high", standby: "low" }), "low");
  assert.equal(safe({ tied: "high", safe: "high" }), "high");
});

test("actions are read by name or number, with a dash or a space", () => {
  const action = (press) =>
    sound(variant("studio", (b) => (b.panel.buttons[0].press = press))).plan.buttons[0].press;
  assert.deepEqual(action("route VCR to Preview"), { type: "route", value: 3, output: 2 });
  assert.deepEqual(action("Route 3 2"), { type: "route", value: 3, output: 2 });
  assert.deepEqual(action("next preset"), { type: "next-preset", value: 0 });
  assert.deepEqual(action("previous-preset"), { type: "previous-preset", value: 0 });
});

test("the factory reset is on the knob, else on any button, unless the board names its control", () => {
  const resets = (edit) => {
    const { buttons, knob } = sound(variant("scart", (b) => edit(b.panel))).plan;
    return [knob, ...buttons].map((control) => control.resets);
  };
  assert.deepEqual(
    resets(() => undefined),
    [true, false, false],
  );
  assert.deepEqual(
    resets((panel) => delete panel.knob.push),
    [false, true, true],
  );
  assert.deepEqual(
    resets((panel) => (panel.reset = "power")),
    [false, false, true],
  );
  assert.deepEqual(
    resets((panel) => (panel.reset = "none")),
    [false, false, false],
  );
});

test("there may be a port on each of the three UARTs", () => {
  const { plan } = sound(
    variant("ncs6416", (b) => (b.ports.scaler = { uart: 2, transmit: 13, protocol: "svs" })),
  );
  assert.deepEqual(plan.ports[2], { name: "scaler", uart: 2, baud: 9600, protocol: "svs", transmit: 13 });
});

test("the message queue has room for every GPIO that wakes the firmware, and for each port", () => {
  // Five presence lines, INT, the knob's three, and two ports.
  assert.ok(messageQueueLength(loadBoard("ncs6416-av").board) >= 11);
  const length = (name) => messageQueueLength(loadBoard(name).board);
  assert.ok(length("studio-wifi") >= length("studio") + 8);
  const more = sound(variant("ncs6416-av", (b) => b.panel.buttons.push({ id: "x", pin: 13, press: "lock" })));
  assert.equal(messageQueueLength(more.board), length("ncs6416-av") + 1);
});
