import assert from "node:assert/strict";
import { pbkdf2Sync } from "node:crypto";
import { test } from "node:test";
import fc from "fast-check";
import { fuzzing } from "../../support/simulated-unit.js";
import { basic, online, parseResponse, PASSWORD, withPassword } from "./networked-unit.js";

const guess = (password, user) => ({ headers: { Authorization: basic(password, user) } });
const stored = (unit, key) =>
  Buffer.from(unit.flash.open(unit.simulation.machine, { path: "switchyard" }).read(key));

test("the password turns on port 80 and the ports with a login, and there is none to begin with", () => {
  const unit = online("listen 23 console", "listen 24 sis login", "listen 25 sis");
  assert.deepEqual(unit.lan.openPorts, [25]);
  assert.match(unit.run("listen").text, /listen 23 console: closed until a password is set/);
  unit.run(`password ${PASSWORD}`);
  assert.deepEqual(unit.lan.openPorts.sort(), [23, 24, 25, 80]);
  const client = unit.logIn(23);
  unit.run("password off");
  assert.deepEqual([unit.lan.openPorts, client.closed], [[25], "closed"]);
});

test("flash holds PBKDF2 of the password, with a new salt each time", () => {
  const unit = online();
  const salts = ["pässwörd 😀", "x".repeat(64)].map((password) => {
    unit.run(`password "${password}"`);
    const record = stored(unit, "net.password").subarray(1, -2);
    const salt = record.subarray(2, 18);
    assert.equal(record.readUInt16BE(0), 1000);
    assert.deepEqual(record.subarray(18), pbkdf2Sync(password, salt, 1000, 32, "sha256"));
    unit.run("@power-cycle");
    assert.equal(unit.fetch(guess(`${password}\0`)).status, 401);
    assert.equal(unit.fetch(guess(password.slice(0, 5))).status, 401);
    assert.equal(unit.fetch(guess(password)).status, 200);
    return salt;
  });
  assert.notDeepEqual(salts[0], salts[1]);
});

test("no secret is echoed, answered, recalled, traced, exported or served", () => {
  const unit = withPassword("listen 23 console");
  const lines = [
    "trace on",
    "wifi home correct-horse",
    `password ${PASSWORD}`,
    "wifi home correct-horse extra",
    "@wait 800",
  ];
  const after = ["status", "network", "wifi", "password", "diagnose", "export"];
  const said = [
    unit
      .run(...lines, `@send console ${JSON.stringify(`${"\x1b[A".repeat(6)}\x03`)}`, ...after)
      .serial("console"),
    unit.connect(23).ask([PASSWORD, `password ${PASSWORD}`, "\x1b[A\x03", ...after, ""].join("\r\n"), 300),
    JSON.stringify([unit.fetch().json, ...[`password ${PASSWORD}`, ...after].map((line) => unit.post(line))]),
  ];
  for (const text of said) {
    assert.match(text, /not exported/);
    assert.doesNotMatch(text, /horse|staple/);
  }
});

test("SIS asks in Extron's way, tells nothing first, and closes after three wrong passwords", () => {
  const unit = withPassword("listen 23 sis login");
  const [right, wrong] = [unit.connect(23), unit.connect(23)];
  assert.match(right.greeting, /^\r\n\(c\) Copyright.*\r\n.*\r\nPassword:$/);
  unit.run("route 2 to 1");
  assert.equal(right.ask(`${PASSWORD}\r\n3*1!`), "\r\nLogin Administrator\r\nOut01 In03 All\r\n");
  wrong.peer.send(`4*1!\r\nb\r\nc\r\n${PASSWORD}\r\n4*1!`);
  assert.equal(wrong.rest(), "\r\nPassword:\r\nPassword:");
  assert.equal(unit.picture[0], 3);
});

test("clients' own line ends round the password cost no try, and get no extra line", () => {
  const unit = withPassword("listen 23 sis login");
  for (const text of [`\r${PASSWORD}\r`, `${PASSWORD}\r\n\r\n`, `${PASSWORD}\n`])
    assert.equal(unit.connect(23).ask(`${text}W1CV\r\n`), "\r\nLogin Administrator\r\nVrb1\r\n");
});

test("a protocol without a login can switch, but cannot reset the unit or reach a console", () => {
  const unit = withPassword(
    "listen 23 sis",
    "listen 24 sis login",
    "listen 5000 kramer3000",
    "preset save 1",
  );
  const [extron, kramer] = [unit.connect(23), unit.connect(5000)];
  assert.equal(extron.ask("\x1bZXXX\r\x1bZG\r"), "E24\r\nE24\r\n");
  assert.match(kramer.ask("#FACTORY\r#RESET\r"), /^(~01@.*ERR ?004\r\n){2}$/);
  extron.ask("", 1200);
  extron.ask("+++", 1200);
  extron.ask("password mine\r\nwifi off\r\n", 1200);
  kramer.ask("#P2000\r");
  assert.equal(unit.fetch().json.presets.length, 1);
  assert.equal(unit.connect(5000).ask("#\r"), "~01@ OK\r\n");
  assert.match(unit.logIn(24).ask("\x1bZXXX\r", 300), /Zpx/);
  assert.equal(unit.fetch().json.presets.length, 0);
});

test("wrong guesses are slowed, as much over many connections as over one, and only for their address", () => {
  const unit = withPassword();
  const started = unit.now;
  const guesses = ["a", "b", "c"].map((password) => unit.begin(guess(password), "192.0.2.66"));
  const hopeful = unit.begin({}, "192.0.2.66");
  unit.wait(100);
  assert.equal(unit.fetch().status, 200);
  assert.ok(unit.now - started < 150);
  assert.equal(parseResponse(hopeful.rest(20_000)).status, 200);
  assert.deepEqual(
    [...guesses, hopeful].map(({ closedAt }) => Math.round((closedAt - started) / 50) * 50),
    [250, 750, 1750, 1750],
  );
  const delays = ["d", "e", "f"].map((password) => {
    const asked = unit.now;
    unit.begin(guess(password), "192.0.2.66").rest();
    return Math.round((unit.now - asked) / 1000);
  });
  assert.deepEqual(delays, [2, 4, 4]);
  assert.match(unit.run("diagnose").text, /6 wrong passwords/);
  unit.wait(61_000);
  const later = unit.now;
  unit.begin(guess("g"), "192.0.2.66").rest();
  assert.ok(unit.now - later < 300);
});

test("hanging up does not escape the delay, and nor does a change of address", () => {
  const unit = withPassword();
  for (let i = 0; i < 100; i++) {
    const client = unit.begin(guess(`guess ${i}`), `192.0.2.${100 + i}`);
    unit.wait(10);
    client.peer.reset();
  }
  // Eight addresses get a first guess each, and the rest share three in that second.
  assert.ok(unit.ask("diagnose").find(({ type }) => type === "network-use").wrongPasswords <= 12);
});

test("a new password, which the serial console can always set, shuts out those who knew the old", () => {
  const unit = withPassword("listen 23 console");
  const [first, second] = [unit.logIn(23), unit.logIn(23)];
  first.ask("password another\r\n", 300);
  assert.deepEqual([first.closed, second.closed], [undefined, "closed"]);
  unit.run("password a third");
  assert.equal(first.closed, "closed");
  assert.deepEqual(
    [guess(PASSWORD), guess("a third", "root"), guess("a third")].map(
      (request) => unit.fetch(request).status,
    ),
    [401, 401, 200],
  );
});

test("one who never logs in has a minute, and gives way to a newcomer", () => {
  const unit = withPassword("listen 23 console");
  const waiting = Array.from({ length: 12 }, () => unit.connect(23));
  unit.wait(2000);
  const owner = unit.logIn(23);
  for (let i = 0; i < 6; i++) waiting[1].ask("x", 10_000);
  assert.deepEqual([waiting.every(({ closed }) => closed), owner.closed], [true, undefined]);
});

test("fuzz: nothing but the password gets in, and it still does afterwards", () => {
  const unit = withPassword("listen 23 console", "listen 24 sis login");
  const before = unit.picture;
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes).toString("latin1")),
    fc.constantFrom(
      "\r\n",
      "\r\0",
      "\xff\xfa",
      "\xff\xf0",
      "\xff\xfb",
      "+++",
      "\x03",
      "3*1!",
      "route 3 to 1\r\n",
    ),
    fc.constantFrom(`${PASSWORD.slice(0, -2)}!`, `!${PASSWORD}!`, PASSWORD.toUpperCase()),
  );
  fc.assert(
    fc.property(fc.constantFrom(23, 24), fc.array(piece, { maxLength: 8 }), (port, pieces) => {
      const client = unit.connect(port);
      const said = pieces.map((text) => client.ask(text, 5)).join("") + client.ask("\r\n", 4000);
      assert.match(said, /^(\r\nPassword:|\xff\xfb\x01\xff\xfb\x03)*$/);
      client.peer.reset();
      unit.wait(12_000);
      assert.deepEqual([unit.picture, unit.lan.connectionCount], [before, 0]);
    }),
    fuzzing(25),
  );
  assert.match(unit.connect(24).ask(`${PASSWORD}\r\n`, 4100), /Login Administrator/);
  assert.doesNotMatch(unit.run("diagnose").text, /Error/);
});
