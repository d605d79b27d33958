import assert from "node:assert/strict";
import { test } from "node:test";
import { checkBoard } from "../../planner/check.js";
import { PathCounter } from "../../planner/count-paths.js";
import { variant } from "../support/simulated-unit.js";
import { caseText, messagesOf } from "./findings.js";

/** Selectors in a row, each feeding `fan` inputs of the next. Sources are on the first, or on the last one alone. */
function chain(length, fan, sourceOn) {
  const lines = (n) =>
    Object.fromEntries(
      [0, 1].map((bit) => [`s${bit}`, { drive: `x${n >> 3}.${"ab"[(n >> 2) & 1]}${(n % 4) * 2 + bit}` }]),
    );
  const stages = Array.from({ length }, (_, n) => n);
  return {
    name: "chain",
    buses: [{ data: 21, clock: 22 }],
    chips: [
      ...[0, 1].map((n) => ({ part: "MCP23017", id: `x${n}`, address: 32 + n })),
      ...stages.map((n) => ({ part: "SELECTOR", id: `k${n}`, lines: lines(n) })),
    ],
    wires: stages
      .slice(1)
      .flatMap((n) =>
        Array.from({ length: fan }, (_, k) => ({ from: `k${n - 1}.out`, to: `k${n}.in${k + 1}` })),
      ),
    inputs: [{ kind: "cvbs", to: `k${sourceOn}.in4` }],
    outputs: [{ kind: "cvbs", from: `k${length - 1}.out` }],
  };
}

test("paths are counted as the planner lists them", () => {
  const { board, plan } = checkBoard(caseText("diamond"));
  const counter = new PathCounter(board);
  board.outputs.forEach(({ pins }, output) =>
    board.inputs.forEach((input, index) => {
      const paths = plan.outputs[output].lanes[0].paths[index + 1];
      assert.deepEqual(counter.between(input.pins, pins[0]), {
        ways: paths.length,
        hops: paths.flat().length,
      });
    }),
  );
});

test("a board with too many ways is refused with their number", () => {
  assert.match(
    checkBoard(caseText("long-chain")).findings[0].message,
    /\d+ ways to this output, which is over 256/,
  );
  assert.deepEqual(messagesOf(chain(9, 2, 0)), []);
  assert.match(messagesOf(chain(10, 2, 0))[0], /512 ways to this output/);
  assert.match(messagesOf(chain(11, 3, 10))[0], /\d{6} ways through the chips/);
});

test("a board whose paths would not fit the flash is refused with the figure", () => {
  const json = chain(9, 2, 0);
  json.chips.push({ part: "NCS6416", id: "m" });
  json.wires.push({ from: "k8.out", to: "m.pin1" });
  json.inputs = [1, 2, 3, 4].map((n) => ({ kind: "cvbs", to: `k0.in${n}` }));
  json.outputs = [13, 14, 15, 16, 17, 18].map((pin) => ({ kind: "cvbs", from: `m.pin${pin}` }));
  assert.match(
    messagesOf(json)[0],
    /6144 paths .* need about \d+ KiB of the ESP32's flash memory, which has \d+ KiB/,
  );
});

test("a board that would not fit the memory is refused with the figure", () => {
  const crowded = (b) => {
    const count = (length, make) => Array.from({ length }, (_, n) => make(n));
    const line = (n) => `x${Math.floor(n / 14)}.${"ab"[n % 2]}${(n % 14) >> 1}`;
    b.chips.push(...count(8, (n) => ({ part: "MCP23017", id: `x${n}`, bus: 1, address: 32 + n })));
    b.panel.buttons = count(48, (n) => ({ id: `b${n}`, pin: line(n), press: "next", led: line(48 + n) }));
  };
  assert.match(
    messagesOf(variant("studio-wifi", crowded)).join(),
    /^error: this board needs about \d+ slots of the ESP32's memory, which has \d+; use fewer buttons.*or no network$/,
  );
  assert.deepEqual(messagesOf(variant("studio", crowded)), []);
});

test("a board with a network is warned if it has room for ordinary use but not for every connection", () => {
  const withWifi = (name) => messagesOf(variant(name, (b) => (b.network = "wifi")));
  assert.deepEqual(withWifi("scart"), []);
  assert.match(
    withWifi("njw1328").join(),
    /^warning: network: with every connection in use.* needs about \d+/,
  );
});

test("a board whose exports would take the network's memory is refused", () => {
  const json = JSON.parse(caseText("twelve-links"));
  const each = (pins, key) =>
    [..."abcd"].flatMap((chip) => pins.map((pin) => ({ kind: "cvbs", [key]: `${chip}.pin${pin}` })));
  Object.assign(json, {
    wires: [],
    inputs: each([1, 3, 5, 6, 8, 10, 11, 20], "to"),
    outputs: each([13, 14, 15, 16, 17, 18], "from"),
  });
  json.ports = {
    console: { uart: 0, receive: 3, transmit: 1 },
    control: { uart: 1, receive: 16, transmit: 17 },
  };
  assert.deepEqual(messagesOf(json), []);
  assert.match(
    messagesOf({ ...json, network: "wifi" }).join(),
    /^error: this board's ports need \d+ bytes.*or no network$/,
  );
});
