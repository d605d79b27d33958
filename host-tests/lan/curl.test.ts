import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/process.js";
import { launchOnLan, PASSWORD } from "./lan-unit.js";

// In a block marked "shell-session", what follows "$ " is run. The rest is its output, where "..." stands for anything.
test("the manual's curl examples give what it shows", async (t) => {
  const unit = await launchOnLan(t, "studio-wifi");
  const page = readFileSync(join(ROOT, "docs/network.md"), "utf8");
  const examples = [...page.matchAll(/^```shell-session\n([^]*?)\n```/gm)].flatMap(([, block]) =>
    block.split(/^\$ /m).slice(1),
  );
  assert.ok(examples.length >= 4);
  for (const example of examples) {
    const [command, ...shown] = example.trim().split("\n");
    const output = execSync(command, {
      encoding: "utf8",
      env: { PATH: process.env.PATH, UNIT: unit.host, PASSWORD },
    });
    const pattern = shown
      .join("\n")
      .split("...")
      .map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    assert.match(output.trim(), new RegExp(`^${pattern.join("[^]*")}$`), command);
  }
});
