import assert from "node:assert/strict";
import { test } from "node:test";
import { parseScript } from "../../simulator/script/parse.js";
import { resolveBoard } from "../support/simulated-unit.js";

for (const [name, line, cause] of [
  ["studio", "@wiat 5", /did you mean "@wait"/],
  ["studio", "@wait soon", /the time must be a number/],
  ["studio", "@wait 5 5", /"5" was not expected after @wait/],
  ["studio", "@press in9", /"in9" is not a button/],
  ["studio", "@send control 1!", /one JSON string/],
  ["studio", '@send control "\\u0100"', /one byte/],
  ["studio", "@line njw1329.ps high", /not a line that this board leaves to the outside/],
  ["studio", "@fault console noisy", /"noisy" is not a fault of a port/],
  ["studio", "@restart gently", /"gently" is not a cause of a restart/],
  ["studio", "@ir nec 1 2", /this board has no remote/],
  ["studio", "@link down", /needs a board with a network/],
  ["scart", "@ir rc5 32 1", /the address must be a whole number from 0 to 31/],
  ["scart", "@ir nec 0 1.5", /the command must be a whole number from 0 to 255/],
  ["scart", '@send scaler "x"', /scaler only transmits/],
])
  test(`${line} is refused on ${name}, with its line and its cause`, () => {
    assert.throws(
      () => parseScript(`status\n${line}`, resolveBoard(name).board),
      ({ message }) => message.startsWith("script, line 2: ") && cause.test(message),
    );
  });

test("the text of @send keeps its spaces, and an input's name may have some", () => {
  const { board } = resolveBoard("studio");
  const named = { ...board, inputs: [{ ...board.inputs[0], name: "Old VCR" }] };
  assert.deepEqual(parseScript('@send  control  " a  b "\n\n@signal old vcr on', named), [
    { line: 1, do: "send", port: "control", bytes: " a  b " },
    { line: 3, do: "signal", input: 1, state: "on" },
  ]);
});
