import assert from "node:assert/strict";
import { test } from "node:test";
import { Unit } from "../../support/simulated-unit.js";

for (const enable of [27, "x.a0"])
  test(`after a restart, relays with their enable on ${enable} break before their address moves`, () => {
    const lines = { s0: { drive: 25 }, s1: { drive: 26 }, enable: { drive: enable } };
    const unit = new Unit({
      name: "relays",
      buses: [{ data: 21, clock: 22 }],
      chips: [
        { part: "MCP23017", id: "x" },
        { part: "SELECTOR", id: "k", relay: true, lines },
      ],
      inputs: [1, 2, 3, 4].map((n) => ({ kind: "cvbs", to: `k.in${n}` })),
      outputs: [{ kind: "cvbs", from: "k.out" }],
    });
    unit.run("route 3 1", "@wait 1000");
    assert.deepEqual(unit.run("@restart").shown(1), [null, 3]);
  });
