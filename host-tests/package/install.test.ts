import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { launch, ROOT, scratchFolder } from "../support/process.js";

// npm hands its own settings down to scripts, and a user's shell has none of them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package|lifecycle)|^INIT_CWD/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 26 });

const SOURCES = {
  "npm pack": (folder) =>
    join(folder, run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder).trim()),
  "a git URL"(folder) {
    // A repository of the files as they are now, so that what is not yet committed is tested too.
    const repository = join(folder, "repository");
    for (const file of run(ROOT, "git", "ls-files", "-co", "--exclude-standard").trim().split("\n"))
      if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
    run(repository, "git", "init", "-q");
    run(repository, "git", "add", ".");
    run(
      repository,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.invalid",
      "commit",
      "-qm",
      "test",
    );
    return `git+file://${repository}`;
  },
};

for (const [source, prepare] of Object.entries(SOURCES)) {
  test(`installed from ${source}, switchyard works on a board in the user's own folder`, async (t) => {
    const folder = scratchFolder(t);
    const home = join(folder, "my switcher");
    mkdirSync(home);
    writeFileSync(join(home, "package.json"), "{}");
    run(home, "npm", "install", "--loglevel=error", "--prefer-offline", prepare(folder));
    const program = join(home, "node_modules", ".bin", "switchyard");
    const switchyard = (...args) => run(home, program, ...args);

    assert.match(switchyard("--version"), /^\d+\.\d+\.\d+\n$/);
    assert.match(switchyard("--help"), /sim[^]*check[^]*boards[^]*new[^]*wiring[^]*build[^]*flash/);
    assert.equal(switchyard("boards").trim().split("\n").length, 11);
    switchyard("new", "mine.json");
    assert.ok(existsSync(join(home, JSON.parse(readFileSync(join(home, "mine.json"), "utf8")).$schema)));
    assert.match(switchyard("check", "mine.json"), /^mine is sound/);
    assert.match(switchyard("wiring", "mine.json"), /GPIO 21 +bus 0/);
    writeFileSync(join(home, "script.txt"), "route 3 to 1\n");
    assert.match(
      switchyard("sim", "--board", "mine.json", "--script", "script.txt"),
      /"type":"picture","outputs":\{"1":3,"2":1,/,
    );
    for (const command of ["build", "flash"])
      assert.throws(
        () =>
          execFileSync(program, [command, "--board", "mine.json"], {
            cwd: home,
            env: { ...env, MODDABLE: "" },
            stdio: "pipe",
          }),
        /Install the Moddable SDK/,
      );
    for (const file of [
      "manifest.json",
      "main.ts",
      "esp32/sdkconfig.defaults",
      "drivers/manifests/njw1328.json",
    ])
      assert.ok(existsSync(join(home, "node_modules", "switchyard", file)), file);

    const [url] = await launch(t, program, ["sim", "--web", "0"], { cwd: home, env }).until(/http:\S+\//);
    assert.match(await (await fetch(`${url}main.js`)).text(), /wokwi-ssd1306/);
  });
}
