import assert from "node:assert/strict";
import { after, test } from "node:test";
import { loadScenarios } from "../support/scenarios.js";
import { Engine } from "./engine.js";
import { transcript } from "./guest.js";

const engine = await Engine.load(new URL("guest.ts", import.meta.url));
after(() => engine.close());

for (const scenario of loadScenarios()) {
  test(`${scenario.name} gives the same transcript under XS as under Node`, async () => {
    const underNode = transcript(scenario);
    const underXs = await engine.call("transcript", scenario);
    underNode.forEach((line, index) => assert.equal(underXs[index], line));
    assert.equal(underXs.length, underNode.length);
    assert.deepEqual(
      underXs.filter((line) => /"type":"(crash|violation)"|internal error;/.test(line)),
      [],
    );
  });
}
