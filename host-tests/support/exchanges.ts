import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "./simulated-unit.js";

/** Bytes written in hex, as a string with one character for each. */
export const bytes = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex").toString("latin1");

export const inHex = (rows) =>
  rows.map(([sent, expected, more]) => [
    bytes(sent),
    bytes(expected),
    { ...more, before: more?.before && bytes(more.before) },
  ]);

export function speaking(protocol, board = "ncs6416", ...setUp) {
  const unit = new Unit(board);
  unit.run(`protocol control ${protocol}`, ...setUp);
  return unit;
}

/**
 * Tests each row of [bytes in, bytes out, picture and sound after] on a fresh unit, whole and with a pause after
 * every byte. `before` is sent first, and its replies are ignored.
 */
export function exchanges(title, create, rows) {
  for (const [sent, expected, { picture, sound, before } = {}] of rows) {
    test(`${title}: ${JSON.stringify(sent)} is answered ${JSON.stringify(expected)}`, () => {
      for (const parts of [[sent], [...sent]]) {
        const unit = create();
        if (before) unit.send(before);
        assert.equal(parts.map((part) => unit.send(part).control).join(""), expected, JSON.stringify(parts));
        if (picture) assert.deepEqual(unit.picture, picture);
        if (sound) assert.deepEqual(Object.values(unit.simulation.rig.sound()), sound);
      }
    });
  }
}
