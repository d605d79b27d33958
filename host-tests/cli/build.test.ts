import assert from "node:assert/strict";
import { chmodSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { usedBy, writeApplication } from "../../cli/application.js";
import { choosePort } from "../../cli/flash.js";
import { transpile } from "../../cli/transpile.js";
import { loadBoard } from "../../planner/load.js";
import { scratchFolder, switchyard } from "../support/process.js";

const IMAGE = "build/bin/esp32/release/switchyard/xs_esp32.bin";

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  chmodSync(path, 0o755);
}

/** Tools that print their arguments. As the real one does, mcconfig exits with 0 when the IDF's build fails. */
function standInTools(t) {
  const cwd = scratchFolder(t);
  const tools = join(cwd, "sdk/build/bin", process.platform === "darwin" ? "mac" : "lin", "release");
  write(join(cwd, "sdk/tools/VERSION"), "8.2.3\n");
  write(
    join(tools, "mcconfig"),
    `#!/bin/sh\necho "mcconfig $*"\n[ -n "$IDF_FAILS" ] || { mkdir -p ${dirname(IMAGE)}; printf 12345 > ${IMAGE}; }\n`,
  );
  write(join(tools, "idf.py"), '#!/bin/sh\necho "idf.py $*"\n');
  const installed = { PATH: process.env.PATH, MODDABLE: join(cwd, "sdk"), IDF_PATH: join(cwd, "idf") };
  write(
    join(cwd, "idf/tools/cmake/version.cmake"),
    "set(IDF_VERSION_MAJOR 6)\nset(IDF_VERSION_MINOR 0)\nset(IDF_VERSION_PATCH 1)\n",
  );
  return { cwd, run: (args, env = {}) => switchyard(args, { cwd, env: { ...installed, ...env } }) };
}

function application(t, name) {
  return JSON.parse(readFileSync(writeApplication(scratchFolder(t), loadBoard(name)), "utf8"));
}

test("build says what to install", (t) => {
  const { run } = standInTools(t);
  assert.match(
    run(["build"], { MODDABLE: "" }).stderr,
    /MODDABLE is not set. Install the Moddable SDK 8.2.3 and ESP-IDF v6.0.2.*xs-dev setup --release 8.2.3/,
  );
  assert.match(run(["build"], { IDF_PATH: "" }).stderr, /Install ESP-IDF v6.0.2/);
});

test("build ends with the image and its size, and a failed one leaves no image", (t) => {
  const { cwd, run } = standInTools(t);
  const built = run(["build", "--board", "njw1320"]);
  assert.equal(built.status, 0);
  assert.match(built.stdout, /^mcconfig -m -p esp32 -t build -o /m);
  assert.match(built.stdout, /njw1320 is built: \/.*xs_esp32.bin, 5 bytes\n$/);
  assert.match(built.stderr, /ESP-IDF v6.0.1 can hang/);
  assert.match(readFileSync(join(cwd, "build/switchyard/board.js"), "utf8"), /"name": "njw1320"/);

  const failed = run(["flash", "--board", "studio", "--port", "/dev/null"], { IDF_FAILS: "1" });
  assert.equal(failed.status, 1);
  assert.match(failed.stderr, /the ESP-IDF's build failed/);
  assert.doesNotMatch(failed.stdout, /idf\.py/);
  assert.ok(!existsSync(join(cwd, IMAGE)));
});

test("flash needs a board and a port that exists, and erases only when asked", (t) => {
  const { run } = standInTools(t);
  assert.match(run(["flash"]).stderr, /say which board/);
  const refused = run(["flash", "--board", "studio", "--port", "$(echo x)"]);
  assert.deepEqual([refused.status, refused.stdout], [2, ""]);
  assert.match(refused.stderr, /the port "\$\(echo x\)" does not exist/);

  const args = ["flash", "--board", "studio", "--port", "/dev/null"];
  assert.match(run(args).stdout, /^idf.py -C \S+ -p \/dev\/null -b \d+ flash$/m);
  assert.match(run([...args, "--erase"]).stdout, /^idf.py .* erase-flash flash$/m);
});

test("without --port, only a lone USB serial port is picked", (t) => {
  const devices = scratchFolder(t);
  const plugIn = (name) => symlinkSync("/dev/null", join(devices, name));
  plugIn("ttyS0");
  assert.throws(() => choosePort(undefined, devices), /--port. No USB serial port was found/);
  plugIn("ttyUSB0");
  assert.equal(choosePort(undefined, devices), join(devices, "ttyUSB0"));
  assert.throws(() => choosePort(join(devices, "ttyUSB1"), devices), /does not exist.*ttyUSB0$/);
  assert.throws(() => choosePort(devices, devices), /is not a serial port/);
  plugIn("cu.usbserial-0001");
  assert.throws(() => choosePort(undefined, devices), /--port.*cu.usbserial-0001, .*ttyUSB0$/);
});

test("a board links the drivers of its own chips, and no others", (t) => {
  const { modules, defines } = application(t, "ncs6416");
  assert.ok("drivers/ncs6416" in modules);
  for (const part of ["njw1320", "njw1328", "njw1329", "njm2256"]) assert.ok(!(`drivers/${part}` in modules));
  assert.ok(defines.task.queueLength >= 10);
});

test("only a board with a network or a remote links one, and only its own kind", (t) => {
  function features(name) {
    const { linked } = transpile("main", usedBy(loadBoard(name).board));
    const modules = [...linked.keys()].join(" ");
    const files = application(t, name);
    return [
      ...["app/network/", "app/panel/remote/"].filter((folder) => modules.includes(folder)),
      ...[...files.include, ...files.modules["*"]]
        .map((file) => basename(file))
        .filter((file) => /^(wifi|ethernet|sockets|pulse-train)\./.test(file)),
    ].sort();
  }
  assert.deepEqual(features("studio"), []);
  assert.deepEqual(features("scart"), ["app/panel/remote/", "pulse-train.c"]);
  assert.deepEqual(features("studio-wifi"), ["app/network/", "sockets.c", "wifi.c", "wifi.json"]);
  assert.deepEqual(features("ncs6416-ethernet"), ["app/network/", "ethernet.json", "sockets.c"]);
});
