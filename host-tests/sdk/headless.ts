import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataModule, usedBy, writeIfChanged, writeModules } from "../../cli/application.js";
import { ROOT, transpile } from "../../cli/transpile.js";
import { OUT, run } from "./tools.js";

const HERE = "host-tests/sdk";

/** The native modules, the SDK's and ours, and the files in shims/ that stand in for them. */
const SHIMS = {
  "shims/machine": "machine",
  "embedded:io/digital": "digital",
  "embedded:io/i2c": "i2c",
  "embedded:io/pulsecount": "pulsecount",
  "embedded:storage/key-value": "key-value",
  "esp32/network/ethernet": "network",
  "esp32/network/wifi": "network",
  "esp32/pulse-train": "pulse-train",
  "esp32/restart": "restart",
  "esp32/serial": "serial",
  resetReason: "reset-reason",
  time: "time",
  timer: "timer",
};

function writeHeadless(folder, { board, plan }, job) {
  const isUsed = usedBy(board);
  const { linked, placeholders } = transpile(
    `${HERE}/harness`,
    (importer, imported) =>
      !(imported in SHIMS) && (importer.startsWith("simulator/") || isUsed(importer, imported)),
  );
  const modules = new Map([...linked, ...placeholders]);
  for (const [name, file] of Object.entries(SHIMS))
    if (isUsed("main", name))
      modules.set(name, readFileSync(join(ROOT, HERE, "shims", `${file}.js`), "utf8"));
  const scenarios = job.scenarios.map(({ name, steps, uptime }) => ({ name, steps, uptime }));
  modules.set("job", dataModule({ ...job, board, scenarios }));
  modules.set("board", dataModule(plan));

  const manifest = {
    include: [join(ROOT, "esp32", "manifest.json")],
    modules: {
      ...writeModules(folder, modules),
      "*": [join(ROOT, HERE, "host.c")],
      "~": ["$(MODULES)/files/resource/*", "$(MODULES)/base/instrumentation/*"],
    },
    preload: [`${HERE}/harness`],
    creation: {
      stack: 2048,
      chunk: { initial: 4_000_000, incremental: 1_000_000 },
      heap: { initial: 100_000, incremental: 10_000 },
    },
  };
  writeIfChanged(join(folder, "manifest.json"), JSON.stringify(manifest, null, 2));
  return join(folder, "manifest.json");
}

/** Builds the firmware and the simulator into one preloaded Linux executable, and returns a way to run it. */
export function buildHeadless(loaded, job) {
  const folder = join(OUT, "headless");
  run("mcconfig", "-p", "x-cli-lin", "-o", OUT, writeHeadless(folder, loaded, job));
  // This target's makefile does not strip unused built-ins as the ESP32's does, and it asks for unlimited jobs.
  // The linker's output is mostly data, which takes long to optimise for nothing.
  writeIfChanged(join(folder, "strip.mk"), "CREATION += $(STRIPS)\n$(TMP_DIR)/mc.xs.c.o: C_FLAGS += -O0\n");
  const makefile = join(OUT, "tmp", "lin", "release", "headless", "makefile");
  run("make", "-f", makefile, "-f", join(folder, "strip.mk"), "MAKEFLAGS=", "-s", "-j2");
  return (task) => run(join(OUT, "bin", "lin", "release", "headless"), String(task)).trimEnd();
}

export function measureMemory(loaded, fullest, scenarios) {
  return JSON.parse(buildHeadless(loaded, { fullest, scenarios })("memory"));
}
