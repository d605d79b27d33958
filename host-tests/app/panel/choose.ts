import assert from "node:assert/strict";

/** Turns to a menu entry by its text, and pushes. */
function choose(unit, entry) {
  for (let turns = 0; !unit.screen.some((row) => row.startsWith(`>${entry}`)); turns++) {
    assert.ok(turns < 40, `no "${entry}" in ${unit.screen}`);
    unit.run("@turn 1");
  }
  unit.run("@press knob");
}

/** Opens the menu, and chooses each entry in turn. */
export function menu(unit, ...entries) {
  unit.run("@press knob");
  for (const entry of entries) choose(unit, entry);
}
