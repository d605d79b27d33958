import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { ChangePlanner, checkChange } from "../../../app/routing/change-planner.js";
import { factoryTies } from "../../../app/routing/change.js";
import { State } from "../../../app/state.js";
import { checkBoard } from "../../../planner/check.js";
import { fuzzing, Unit } from "../../support/simulated-unit.js";
import { linkedBoards, withLines } from "./generated-boards.js";

const read = (name) => readFileSync(new URL(`../../cases/${name}`, import.meta.url), "utf8");

test("twelve links in use come back after a power cut", () => {
  const unit = new Unit(JSON.parse(read("twelve-links.json")));
  assert.doesNotMatch(unit.run(read("twelve-links.txt")).text, /error|dropped/);
  assert.deepEqual(unit.picture, [2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15]);
});

test("routes that were reached one by one round a diamond are restored and recalled", () => {
  const unit = new Unit(JSON.parse(read("diamond.json")));
  const [reaching, restoring] = read("diamond.txt").split("@power-cycle");
  assert.doesNotMatch(unit.run(reaching).text, /error/);
  const reached = unit.picture;
  assert.deepEqual(reached, [4, 7, 4, 2, 2, 14, 1, 16, 7, 14, 9, 17]);
  assert.doesNotMatch(unit.run("@power-cycle").text, /dropped/);
  assert.deepEqual(unit.picture, reached);
  assert.doesNotMatch(unit.run("route 1 all", restoring).text, /error/);
  assert.deepEqual(unit.picture, reached);
});

test("on any board with links, every routing that is reached can be made in one change", () => {
  const picks = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 60, maxLength: 60 });
  fc.assert(
    fc.property(linkedBoards, picks, (json, picks) => {
      const { plan } = checkBoard(JSON.stringify(json));
      const [state, before] = [new State(plan), new State(plan)];
      const planner = new ChangePlanner(plan, state, before);
      const tie = (ties) => {
        if (planner.plan({ ties }, "firmware", { video: [], audio: [] })) state.copy(before);
        else before.copy(state);
      };
      tie(factoryTies(plan));
      for (const [first, second] of picks) {
        const output = 1 + (first % plan.outputs.length);
        const { inputs } = plan.outputs[output - 1];
        tie([{ output, input: inputs[second % inputs.length] }]);
        const ties = plan.outputs.map((_, n) => ({ output: n + 1, input: state.routes[n + 1] }));
        assert.equal(checkChange(plan, { ties }), undefined);
      }
    }),
    fuzzing(25),
  );
});

test("on any board with links, the picture comes back after a power cut and from a preset", () => {
  fc.assert(
    fc.property(withLines(linkedBoards, 25), ([json, lines]) => {
      const unit = new Unit(json);
      unit.run(...lines, "preset save 1", "@wait 1000");
      const reached = unit.picture;
      assert.deepEqual(
        unit.ask("status").flatMap(({ type, input }) => (type === "output" ? input : [])),
        reached,
      );
      assert.doesNotMatch(unit.run("@power-cycle").text, /dropped/);
      assert.deepEqual(unit.picture, reached);
      unit.run(...lines.toReversed(), "preset recall 1");
      assert.deepEqual(unit.picture, reached);
    }),
    fuzzing(6),
  );
});
