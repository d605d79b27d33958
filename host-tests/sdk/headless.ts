import { join } from "node:path";
import { dataModule, ROOT, writeApplication, writeIfChanged } from "../../cli/sdk.js";
import { OUT, run } from "./tools.js";

const SHIMS = {
  "shims/machine": "machine",
  "embedded:io/digital": "digital",
  "embedded:io/i2c": "i2c",
  "embedded:io/serial": "serial",
  "embedded:io/pulsecount": "pulsecount",
  "embedded:storage/key-value": "key-value",
  resetReason: "reset-reason",
  time: "time",
  timer: "timer",
};
const MIRRORED = [
  "simulator/simulation",
  "simulator/script/steps",
  "simulator/esp32/*",
  "simulator/chips/*",
  "simulator/rig/*",
  "planner/board",
  "host-tests/bench/meter",
  "host-tests/support/transcript",
];

/** Builds the real manifest and the simulator into one preloaded Linux executable, and returns a way to run it. */
export function buildHeadless({ board, plan }, job) {
  const folder = join(OUT, "headless");
  const here = join(ROOT, "host-tests", "sdk");
  const manifest = writeApplication(folder, plan, {
    modules: {
      "*": [join(here, "host"), join(here, "harness"), "./job"],
      ...Object.fromEntries(Object.entries(SHIMS).map(([name, file]) => [name, join(here, "shims", file)])),
      ...Object.fromEntries(MIRRORED.map((name) => [name, join(ROOT, name)])),
      "~": ["$(MODULES)/files/resource/*", "$(MODULES)/base/instrumentation/*"],
    },
    preload: ["harness"],
    creation: {
      stack: 1024,
      chunk: { initial: 4_000_000, incremental: 1_000_000 },
      heap: { initial: 100_000, incremental: 10_000 },
    },
  });
  const scenarios = job.scenarios.map(({ steps, uptime }) => ({ steps, uptime }));
  writeIfChanged(join(folder, "job.js"), dataModule({ ...job, board, scenarios }));
  run("mcconfig", "-p", "x-cli-lin", "-o", OUT, manifest);
  // This target's makefile does not strip unused built-ins as the ESP32's does, and it asks for unlimited jobs.
  writeIfChanged(join(folder, "strip.mk"), "CREATION += $(STRIPS)\n");
  run(
    "make",
    "-f",
    join(OUT, "tmp", "lin", "release", "headless", "makefile"),
    "-f",
    join(folder, "strip.mk"),
    "MAKEFLAGS=",
    "-s",
    "-j2",
  );
  return (task) => run(join(OUT, "bin", "lin", "release", "headless"), String(task)).trimEnd();
}

export function measureMemory(loaded, fullest, scenarios) {
  return JSON.parse(buildHeadless(loaded, { fullest, scenarios })("memory"));
}
