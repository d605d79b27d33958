import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../planner/files.js";
import { loadBoard, referenceBoards } from "../../planner/load.js";
import { writeApplication } from "../../cli/application.js";
import { linkCommands } from "../../cli/build.js";
import { findSdk, SDK_VERSION } from "../../cli/sdk.js";
import { ROOT } from "../../cli/transpile.js";
import { loadScenarios } from "../support/scenarios.js";
import { transcript } from "../xs/guest.js";
import { buildHeadless } from "./headless.js";
import { OUT, run } from "./tools.js";

function link(manifest, isOurs) {
  const { commands, linked } = linkCommands(manifest, OUT);
  const folder = dirname(linked);
  rmSync(linked, { force: true });
  const log = commands.map((command) => run(...command)).join("");
  // The linker's warnings start with a module's name, and the compiler's with a file's path.
  const warnings = log.split("\n").filter((line) => line.includes("warning"));
  const moduleOf = (line) => /^### warning: (\S+): /.exec(line)?.[1] ?? "";
  assert.deepEqual(
    warnings.filter((line) => isOurs(moduleOf(line)) || line.includes(ROOT)),
    [],
  );

  // The linker lists every module that it was given, and keeps a named record of each that it preloaded.
  const source = readFileSync(linked, "utf8");
  const modules = [...source.matchAll(/"([^"]+)", \{ XS_MAJOR_VERSION/g)]
    .map((match) => match[1])
    .filter(isOurs);
  assert.ok(modules.length, "the linker's output lists none of our modules");
  const preloaded = (name) => new RegExp(`xsID_uri.*"${name}"`).test(source);
  assert.deepEqual(
    modules.filter((name) => !preloaded(name)),
    [],
    "these modules are not preloaded",
  );
  return { folder, count: modules.length, warnedOf: warnings.map(moduleOf) };
}

function linkFirmware(name) {
  const manifest = writeApplication(join(OUT, "firmware"), loadBoard(name));
  const { folder, count, warnedOf } = link(manifest, (module) =>
    /^(app|drivers|esp32)\/|^(main|board)$/.test(module),
  );
  // The SDK has one of its own, which shows that warnings are being read at all.
  assert.ok(warnedOf.includes("resetReason"), "the linker's warnings were not understood");
  assert.match(
    readFileSync(join(folder, "xsProj-esp32", "sdkconfig.mc"), "utf8"),
    /^CONFIG_ESP_TASK_WDT_EN=y$/m,
  );
  console.log(`link  ${name}: ${count} modules, all preloaded, no warnings of ours, task watchdog on`);
}

function linkExample() {
  const isOurs = (module) => module.startsWith("switchyard/");
  console.log(
    `link  examples/cycle-inputs: ${link(join(ROOT, "examples", "cycle-inputs", "manifest.json"), isOurs).count} driver modules, type-checked by the SDK`,
  );
  // Each alone, since together they would hide a module that one manifest lacks. The types have been checked.
  const manifests = join(ROOT, "drivers", "manifests");
  const folder = join(OUT, "driver");
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync(manifests)) {
    const manifest = {
      include: ["$(MODDABLE)/examples/manifest_base.json", join(manifests, file)],
      typescript: {
        tsconfig: {
          compilerOptions: { noCheck: true, noResolve: true, verbatimModuleSyntax: true, lib: ["es5"] },
        },
      },
    };
    writeFileSync(join(folder, "manifest.json"), JSON.stringify(manifest));
    console.log(
      `link  drivers/manifests/${file}: ${link(join(folder, "manifest.json"), isOurs).count} modules`,
    );
  }
}

function runHeadless(name) {
  const scenarios = loadScenarios().filter(({ board }) => board.name === name);
  assert.ok(scenarios.length, `there is no scenario for ${name}`);
  const execute = buildHeadless(loadBoard(name), { scenarios });
  scenarios.forEach((scenario, index) => {
    const expected = transcript(scenario);
    const lines = execute(index).split("\n");
    expected.forEach((line, at) => assert.equal(lines[at], line));
    assert.equal(lines.length, expected.length);
    assert.ok(!lines.some((line) => /"type":"(crash|violation)"/.test(line)));
    console.log(`run   ${scenario.name}: ${lines.length} events, the same as under Node`);
  });
}

try {
  const { version } = findSdk();
  assert.equal(version, SDK_VERSION, `this is SDK ${version}, and only ${SDK_VERSION} is supported`);
  console.log(`Moddable SDK ${version}. The first run compiles XS, which takes a minute.`);
  const named = process.argv.slice(2);
  const boards = named.length ? named : referenceBoards();
  boards.forEach(linkFirmware);
  if (!named.length) linkExample();
  boards.forEach(runHeadless);
  console.log("check:sdk passed");
} catch (error) {
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode = 1;
}
