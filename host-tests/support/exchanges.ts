import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "./simulated-unit.js";

export function speaking(protocol, board = "ncs6416", ...setUp) {
  const unit = new Unit(board);
  unit.run(`protocol control ${protocol}`, ...setUp);
  return unit;
}

/**
 * Tests each row of [bytes in, bytes out, picture after] on a fresh unit: whole, a byte at a time, and split at
 * every byte. `before` is sent first, and its replies are ignored.
 */
export function exchanges(title, create, rows) {
  for (const [sent, expected, { picture, before } = {}] of rows) {
    test(`${title}: ${JSON.stringify(sent)} is answered ${JSON.stringify(expected)}`, () => {
      const splits = Array.from({ length: sent.length }, (_, at) => [sent.slice(0, at), sent.slice(at)]);
      for (const parts of [...splits, [...sent]]) {
        const unit = create();
        if (before) unit.send(before);
        assert.equal(parts.map((part) => unit.send(part).control).join(""), expected, JSON.stringify(parts));
        if (picture) assert.deepEqual(unit.picture, picture);
      }
    });
  }
}
