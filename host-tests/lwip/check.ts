import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { writeIfChanged, writeModules } from "../../cli/application.js";
import { ToolError } from "../../cli/sdk.js";
import { ROOT, transpile } from "../../cli/transpile.js";
import { InputError } from "../../planner/files.js";
import { OUT, run } from "../sdk/tools.js";

const HERE = join(ROOT, "host-tests", "lwip");
const ENTRY = "host-tests/lwip/cases";

function findLwip() {
  const source = join(process.env.IDF_PATH ?? "", "components", "lwip", "lwip", "src");
  if (!existsSync(source)) throw new InputError("IDF_PATH must name an ESP-IDF, for its copy of lwIP");
  return source;
}

function build(lwip) {
  const folder = join(OUT, "lwip");
  const sources = ["core", "core/ipv4"].flatMap((part) =>
    readdirSync(join(lwip, part)).flatMap((name) => (name.endsWith(".c") ? join(lwip, part, name) : [])),
  );
  const manifest = {
    modules: {
      ...writeModules(folder, transpile(ENTRY, () => true).linked),
      "*": [join(HERE, "host.c"), join(ROOT, "esp32", "network", "sockets.c"), ...sources],
    },
    preload: [ENTRY],
    // Fixed heaps, so that whatever else is allocated belongs to the sockets.
    creation: {
      stack: 1024,
      chunk: { initial: 1_000_000 },
      heap: { initial: 20_000 },
      keys: { initial: 256 },
    },
  };
  writeIfChanged(join(folder, "manifest.json"), JSON.stringify(manifest, null, 2));
  const flags = `-O0 -g -fsanitize=address -I${HERE} -I${join(lwip, "include")}`;
  writeIfChanged(
    join(folder, "flags.mk"),
    `$(OBJECTS): C_INCLUDES := -I${HERE} $(C_INCLUDES)\n$(OBJECTS): C_FLAGS += ${flags}\nLINK_FLAGS += -fsanitize=address\n`,
  );
  run("mcconfig", "-p", "x-cli-lin", "-o", OUT, join(folder, "manifest.json"));
  const makefile = join(OUT, "tmp", "lin", "release", "lwip", "makefile");
  run("make", "-f", makefile, "-f", join(folder, "flags.mk"), "MAKEFLAGS=", "-s", "-j2");
  return join(OUT, "bin", "lin", "release", "lwip");
}

try {
  console.log(`${run(build(findLwip()))}check:lwip passed`);
} catch (error) {
  console.error(error instanceof InputError || error instanceof ToolError ? error.message : error);
  process.exitCode = 1;
}
