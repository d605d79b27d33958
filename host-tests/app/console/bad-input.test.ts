import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { COMMAND_NAMES } from "../../../app/console/commands/index.js";
import { fuzzing, Unit } from "../../support/simulated-unit.js";
import { errors } from "./terminal.js";

test("mistakes get one error that says what to do", () => {
  const unit = new Unit("studio");
  for (const [line, error] of [
    ["rotue 1 1", /did you mean route\?/],
    ["stauts", /did you mean status\?/],
    ["xyzzy", /try help/],
    ["constructor", /unknown command/],
    ["route 3", /the output is missing; usage: route/],
    ["route nothing 1", /no input is called "nothing"/],
    ["route -1 1", /no input is called/],
    ["route 99999999999999999999 1", /no input/],
    ["status now", /unexpected "now"/],
    ["standby maybe", /not one of off, on/],
    ['name input 1 "open', /quote is not closed/],
    [`name input 1 ${"n".repeat(21)}`, /1 to 20 printable/],
    ["preset recall 33", /presets are 1 to 32/],
    ["set skip 10 on", /inputs are 1 to 9/],
    ["set start 33", /presets are 1 to 32/],
    ["model control xtp", /not one of crosspoint, dxp/],
    ["audio 1 1", /this board has no audio/],
    ["learn next", /no infrared receiver/],
    [`set banner ${"x".repeat(400)}`, /limit is 400 bytes/],
    ["set hold 1e3", /0 to 10000 ms/],
    ["x".repeat(161), /limit is 160 bytes/],
  ]) {
    const { lines } = unit.run(line);
    assert.equal(lines.length, 1, line);
    assert.match(lines[0], /^error: /);
    assert.match(lines[0], error);
  }
});

test("a paste of 100 commands is carried out in order, however long the replies", () => {
  const unit = new Unit("ncs6416");
  const inputs = Array.from({ length: 100 }, (_, n) => ((n + 1) % 8) + 1);
  const run = unit.run(
    `@send console ${JSON.stringify(inputs.map((input) => `route   In${input}   to   Out1\r\n`).join(""))}`,
    "@wait 500",
  );
  assert.deepEqual(run.shown(1), inputs);
  assert.equal(run.lines.length, 100);
  assert.equal(
    unit.run(`@send console "${"status\\n".repeat(100)}"`, "@wait 8000").text.match(/^standby: off$/gm)
      .length,
    100,
  );
});

test("a paste beyond the buffer is told of, and no spliced command runs", () => {
  const unit = new Unit("ncs6416");
  const run = unit.run(
    `@send console "${"help\\r".repeat(20)}${"route 2 to 1\\rroute 3 to 2\\r".repeat(900)}"`,
    "@wait 20000",
  );
  assert.deepEqual([...new Set(errors(run))], ["error: input came too fast, and some commands were lost"]);
  assert.deepEqual(unit.picture, [2, 3, 1, 1, 1, 1]);
});

test("no input crashes the console or leaves it stuck", () => {
  const names = COMMAND_NAMES.filter((name) => !["protocol", "baud", "restart"].includes(name));
  const word = fc.oneof(
    fc.constantFrom(...names),
    fc.constantFrom(
      "to",
      "all",
      "on",
      "off",
      "none",
      "default",
      "save",
      "recall",
      "set",
      "input",
      "colour",
      '"',
      "\\",
      "1=2m",
      "2=-/3f",
      "1/2,-",
      "follow",
      "nec",
      "exact",
      "gain2=4",
      "__proto__",
      "\t",
      "\x1b[A",
      "\x1b[D",
      "\x1b[H",
      "\x1b[3~",
    ),
    fc.integer({ min: -1, max: 40 }).map(String),
    fc.string({ unit: fc.integer({ min: 0, max: 255 }).map((byte) => String.fromCharCode(byte)) }),
  );
  const line = fc
    .tuple(fc.constantFrom("", ...names), fc.array(word, { maxLength: 4 }))
    .map((parts) => parts.flat().join(" "));
  fc.assert(
    fc.property(
      fc.constantFrom("studio", "ncs6416-av", "scart"),
      fc.array(line, { minLength: 15, maxLength: 25 }),
      (board, lines) => {
        const unit = new Unit(board);
        const run = unit.run(`@send console ${JSON.stringify(`${lines.join("\r")}\r`)}`, "@wait 3000");
        assert.doesNotMatch(run.serial("console").replaceAll("\x1b[H\x1b[2J", ""), /\x1b/);
        assert.match(unit.run("json off", "trace off", "diagnose").text, /internal errors: none/);
      },
    ),
    fuzzing(24),
  );
});
