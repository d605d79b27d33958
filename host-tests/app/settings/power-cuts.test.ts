import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { fuzzing, Unit } from "../../support/simulated-unit.js";
import { audioBoards, withLines } from "../routing/generated-boards.js";
import { copy, exported, SET_UP } from "./stored.js";

/** A search for a signal moves the picture by itself. */
const stateOf = (unit) =>
  JSON.stringify([exported(unit), unit.plan.detectors.length || [unit.picture, unit.sound]]);

/** Cuts the power at every flash write and bus transfer of a scenario, and returns how many cuts differed. */
function assertSurvivesCuts(board, scenario) {
  // The states that it had, taken from a twin that is asked after every line.
  const twin = new Unit(board);
  const states = [stateOf(twin)];
  for (const text of scenario) {
    twin.run(text);
    // Nothing may come between a factory reset and its confirmation.
    states.push(text === "factory-reset" ? states.at(-1) : stateOf(twin));
  }

  // Flash is all that outlives a cut, so the cuts that leave the same flash behind boot alike.
  const cuts = new Map();
  let [line, unit] = [0];
  const onEvent = ({ type }) => {
    if (!unit || (type !== "flash" && type !== "i2c")) return;
    cuts.set(JSON.stringify([line, ...unit.flash.records]), { line, flash: copy(unit.flash) });
  };
  unit = new Unit(board, { onEvent });
  for (const text of scenario) {
    line++;
    unit.run(text);
  }

  const isSave = (text) =>
    /^(preset (save|set)|name|auto|priority|lock|set|factory-reset confirm)|"4,"|ZG/.test(text);
  for (const { line, flash } of cuts.values()) {
    const booted = new Unit(board, { flash });
    assert.doesNotMatch(booted.boot.text, /settings:/);
    const confirmed = scenario.slice(0, line - 1).findLastIndex(isSave) + 1;
    assert.ok(
      states.slice(confirmed, line + 1).includes(stateOf(booted)),
      `cut during "${scenario[line - 1]}"`,
    );
  }
  return cuts.size;
}

test("after a power cut at any flash write or bus transfer, it boots into a state that it had, and no confirmed save is lost", () => {
  const saves = SET_UP.filter((line) => !/Movie night|^protocol/.test(line));
  const scenario = [
    ...saves,
    ...[
      "standby off",
      "lock off",
      "@turn 2",
      "@wait 900",
      "@press mute",
      "preset save 2",
      "preset recall 32",
      "@wait 300",
      '@send control "3*2!"',
      '@send control "4,"',
    ],
    ...[
      "@fault ncs6416 nack",
      "route 8 8",
      "@fault ncs6416 clear",
      "@wait 1200",
      '@send control "\\u001bZG\\r"',
      "preset save 9",
      "route 1 4",
    ],
    ...["factory-reset", "factory-reset confirm", "route 3 1", "@wait 1200", "name input 1 Last"],
  ];
  assert.ok(assertSurvivesCuts("studio", scenario) > 70);
});

test("so it does on boards with audio and shared pins", () => {
  fc.assert(
    fc.property(withLines(audioBoards, 6), ([board, [a, b, c, d, e, f]]) => {
      const scenario = [
        a,
        b,
        "preset save 1",
        c,
        "audio mute 1",
        "audio gain 1 4",
        d,
        e,
        "@wait 800",
        "preset recall 1",
        f,
        "standby on",
      ];
      assert.ok(assertSurvivesCuts(board, scenario) > 3);
    }),
    fuzzing(4),
  );
});
