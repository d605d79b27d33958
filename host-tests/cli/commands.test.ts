import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import WebSocket from "ws";
import { CLI, launch, launchSimulator, reader, ROOT, scratchFolder, switchyard } from "../support/process.js";

// CI installs it.
const WITH_SOCAT = { skip: spawnSync("socat", ["-V"]).error && "socat is not installed" };

function script(folder, text, ...flags) {
  writeFileSync(join(folder, "script.txt"), text);
  const result = switchyard(["sim", "--script", "script.txt", ...flags], { cwd: folder });
  return {
    ...result,
    events: result.stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

test("a script gives timed JSON lines, the same every time and however it was saved", (t) => {
  const folder = scratchFolder(t);
  const text =
    '# a comment\n\nroute 3 to 1\n@wait 250\n@press in2\n@turn -2 10\n@send control "5*6!"\n@signal 1 on\n@power-cycle\n@wait 1\n';
  const { status, events, stdout } = script(folder, text, "--board", "ncs6416");
  const steps = events.filter(({ type }) => type === "step");
  assert.deepEqual([status, steps.map(({ line }) => line), steps[0].t], [0, [3, 4, 5, 6, 7, 8, 9, 10], 1000]);
  assert.deepEqual(
    [1, 2, 3, 5, 6].map((n) => Math.round(steps[n + 1].t - steps[n].t)),
    [250, 130, 70, 0, 1000],
  );
  assert.deepEqual(
    { ...events.find(({ t, bus }) => t > 1000 && bus === 0), t: 0 },
    { t: 0, type: "i2c", bus: 0, address: 0x43, write: [0x28], ack: true },
  );
  assert.deepEqual(events.findLast(({ t, type }) => type === "picture" && t < steps[6].t).outputs, {
    1: 8,
    2: 1,
    3: 1,
    4: 1,
    5: 1,
    6: 5,
  });
  assert.ok(events.every((event, n) => !n || event.t >= events[n - 1].t));
  assert.equal(
    script(folder, Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"), "--board", "ncs6416")
      .stdout,
    stdout,
  );
});

test("--flash keeps the flash between runs, and leaves a file that is not its own alone", (t) => {
  const folder = scratchFolder(t);
  script(folder, "route 4 1\n@wait 1000", "--flash", "flash.json");
  assert.equal(
    script(folder, "", "--flash", "flash.json").events.findLast(({ type }) => type === "picture").outputs[1],
    4,
  );
  const refused = script(folder, "status", "--flash", "script.txt");
  assert.deepEqual([refused.status, readFileSync(join(folder, "script.txt"), "utf8")], [2, "status"]);
});

test("a bad script, board or flag exits with 2 and its cause, and runs nothing", (t) => {
  const folder = scratchFolder(t);
  for (const [text, flags, cause] of [
    ["status\n@fault \x1b[2J nack", [], /line 2: "\\u001b\[2J"/],
    ["", ["--board", "studoi"], /did you mean "studio"/],
    ["", ["--board", "none.json"], /cannot read none.json: there is no such file/],
    ["", ["--uptime", "1h"], /whole number/],
    ["", ["--bord", "x"], /unknown option/],
    ["", ["--flash", "no/such/folder"], /cannot write/],
  ]) {
    const { status, stdout, stderr } = script(folder, text, ...flags);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, cause);
  }
});

test("a violation exits with 1", (t) => {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, "script.txt"), "");
  // The checker passes no board that does harm, so the firmware is given a shorter rail delay than the board's.
  const program = `
    import { simulate } from ${JSON.stringify(join(ROOT, "cli", "sim.ts"))};
    import { loadBoard } from ${JSON.stringify(join(ROOT, "planner", "load.ts"))};
    const loaded = loadBoard("njw1329");
    loaded.board.chips[0].railDelayMs = 100;
    process.exit(await simulate(loaded, { script: ${JSON.stringify(join(cwd, "script.txt"))} }));`;
  const flags = ["--import", "tsx", "--input-type=module", "--eval", program];
  const { status, stdout } = spawnSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stdout, /"type":"violation","message":"njw1329: wrong rail order/);
});

test("new writes a board that checks, never over another file; check points at a mistake", (t) => {
  const cwd = scratchFolder(t);
  assert.equal(switchyard(["new", "mine", "--from", "njw1320"], { cwd }).status, 0);
  assert.match(switchyard(["check", "mine.json"], { cwd }).stdout, /^mine is sound/);
  assert.match(switchyard(["new", "mine"], { cwd }).stderr, /exists already/);
  writeFileSync(join(cwd, "mine.json"), readFileSync(join(cwd, "mine.json"), "utf8").replace("0x4A", "0x94"));
  const { status, stderr } = switchyard(["check", "mine.json"], { cwd });
  assert.equal(status, 2);
  assert.match(
    stderr,
    /^mine.json:\d+:\d+: error: chips\[0\].address: 0x94 is the datasheet's 8-bit address/,
  );
});

test("--version is the package's", () => {
  assert.equal(
    switchyard(["--version"]).stdout.trim(),
    JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version,
  );
});

test("piped input is run, shows the picture, and ends", () => {
  const { status, stdout } = switchyard(["sim"], { input: "route 3 to 1\n@turn 1\nmute 2" });
  assert.equal(status, 0);
  assert.match(stdout, /\[picture: 1<-3 2<-1 [^]*\[picture: 1<-4 2<-none /);
});

test("on a pseudo-terminal, keys reach the console raw, and Ctrl-D quits", WITH_SOCAT, async (t) => {
  const { child, until } = launch(t, "socat", ["-", `EXEC:${process.execPath} ${CLI} sim,pty,setsid,ctty`]);
  await until(/\[picture: 1<-1/);
  child.stdin.write("oops\x03route\t3 to prog\t\r");
  await until(/\^C[^]*output 1 \(Program\): input 3 \(VCR\)[^]*\[picture: 1<-3/);
  child.stdin.write("@turn -1\r");
  await until(/\[picture: 1<-2/);
  child.stdin.write("\x04");
  assert.deepEqual(await once(child, "exit"), [0, null]);
});

test("TCP clients come and go, and each gets the banner", async (t) => {
  const simulator = launchSimulator(t, "--board", "ncs6416", "--tcp", "0");
  const [, port] = await simulator.until(/control port: 127\.0\.0\.1:(\d+)[^]*\[picture/);
  const banner =
    /\(c\) Copyright 2026, Switchyard, ncs6416, V1\.00, 60-000-00\r\n\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d\r\n/;
  for (const input of [3, 4]) {
    const socket = connect(port, "127.0.0.1");
    const { until } = reader(socket);
    await until(banner);
    simulator.child.stdin.write(`route ${input} 2\n`);
    await until(new RegExp(`^Out02 In0${input} All\r\n`));
    socket.end(`${input}*1!`);
    await until(new RegExp(`^Out01 In0${input} All\r\n`));
    await once(socket, "close");
  }

  const browser = connect(port, "127.0.0.1").resume();
  browser.write("POST / HTTP/1.1\r\n\r\n|8*1!");
  await once(browser, "close");

  simulator.child.stdin.write("route 6 6\n");
  await simulator.until(/\[picture: 1<-4 2<-4 3<-1 4<-1 5<-1 6<-6/);
  assert.match(switchyard(["sim", "--tcp", port]).stderr, /it is in use/);
});

test("socat makes a serial device of the TCP port", WITH_SOCAT, async (t) => {
  const simulator = launchSimulator(t, "--board", "ncs6416", "--tcp", "0");
  const [, port] = await simulator.until(/control port: 127\.0\.0\.1:(\d+)[^]*\[picture/);
  const device = join(scratchFolder(t), "tty");
  const bridge = launch(t, "socat", ["-d", "-d", `PTY,link=${device},raw,echo=0`, `TCP:127.0.0.1:${port}`], {
    stdio: ["ignore", "pipe", "pipe"],
  });
  await reader(bridge.child.stderr).until(/starting data transfer/);
  const client = launch(t, "socat", ["-", `${device},raw,echo=0`]);
  client.child.stdin.write("1%5*1!");
  await client.until(/01\r\nOut01 In05 All\r\n/);
  await simulator.until(/\[picture: 1<-5 2<-1/);
});

test("the web server answers only its own origin, and only its own messages", async (t) => {
  const [url, port] = await launchSimulator(t, "--web", "0").until(/http:\/\/127\.0\.0\.1:(\d+)\//);
  const status = async (path, headers) =>
    (await once(get({ host: "127.0.0.1", port, path, headers, agent: false }), "response"))[0].resume()
      .statusCode;
  assert.equal(await status("/"), 200);
  assert.equal(await status("/../package.json"), 404);
  assert.equal(await status("/", { origin: "http://elsewhere.example" }), 403);
  assert.equal(await status("/", { host: `elsewhere.example:${port}` }), 403);
  const address = url.replace("http", "ws");
  assert.match(
    (await once(new WebSocket(address, { origin: "http://elsewhere.example" }), "error"))[0].message,
    /403/,
  );
  for (const message of ["{", '{"type":"source","input":99,"on":true}']) {
    const socket = new WebSocket(address, { origin: url.slice(0, -1) });
    await once(socket, "open");
    socket.send(message);
    assert.equal((await once(socket, "close"))[0], 1008);
  }
  assert.equal(await status("/main.js"), 200);
});
