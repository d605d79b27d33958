import assert from "node:assert/strict";
import { test } from "node:test";
import { ADDRESS, NetworkedUnit, online, PLAIN_BOARD, withPassword } from "./networked-unit.js";

const linkOf = (unit) => unit.ask("network")[0];

test("the radio stays off until Wi-Fi is set, and nothing listens until it is turned on", () => {
  const unit = new NetworkedUnit(PLAIN_BOARD);
  assert.equal(unit.lan.started, false);
  assert.match(unit.run("status").text, /network: Wi-Fi is not set/);
  const joining = unit.run('wifi "Back Room" correct-horse', "@wait 2000");
  assert.match(joining.text, /event: network: 192\.0\.2\.10 on "Back Room", switchyard-5a17c3\.local/);
  assert.equal(unit.lan.hostname, "switchyard-5a17c3");
  assert.deepEqual([unit.lan.openPorts, [...unit.lan.receivers.keys()], joining.of("udp")], [[], [], []]);
});

test("it joins again after a power cut, and `wifi off` lasts too", () => {
  const unit = online("listen 23 sis");
  unit.run("@power-cycle");
  assert.deepEqual(unit.lan.openPorts, [23]);
  unit.run("wifi off", "@wait 300");
  assert.equal(unit.lan.address, undefined);
  unit.run("@power-cycle");
  assert.equal(unit.lan.started, false);
});

test("a lost link is tried again with rests that double up to 30 s, and the sessions' places are freed", () => {
  const unit = online("listen 23 sis");
  unit.connect(23);
  // Only a try at joining looks at the access point.
  const tries = [];
  Object.defineProperty(unit.lan, "accessPoint", { get: () => void tries.push(unit.now) });
  assert.match(unit.run("@link down").text, /network: lost "home"; trying again/);
  assert.equal(unit.lan.connectionCount, 0);
  assert.match(unit.wait(100_000).text, /^event: network: cannot find "home"; trying again$/);
  const rests = tries.map((at, index) => Math.round((at - tries[index - 1]) / 1000)).filter(Boolean);
  assert.deepEqual(rests, [1, 2, 4, 8, 16, 30, 30]);
  unit.run("@link up", "@wait 30000");
  assert.equal(unit.connect(23).ask("3*1!"), "Out01 In03 All\r\n");
  unit.run("@link down", "@link up", "@wait 1000");
  assert.equal(unit.lan.address, ADDRESS);
});

test("a wrong password is told from an absent network, and works as soon as either side corrects it", () => {
  const unit = new NetworkedUnit(PLAIN_BOARD);
  unit.run("@access-point home correct-horse", "wifi hone correct-horse", "@wait 200");
  assert.equal(linkOf(unit).state, "not-found");
  assert.match(
    unit.run("wifi home wrong-horse", "@wait 20000").text,
    /"home" refused to join; check its password/,
  );
  unit.run("wifi home correct-horse", "@wait 500");
  assert.equal(unit.lan.address, ADDRESS);
  unit.run("@access-point home another-one", "@wait 5000");
  assert.equal(linkOf(unit).state, "refused");
  unit.run("@access-point home correct-horse", "@wait 8000");
  assert.equal(unit.lan.address, ADDRESS);
});

test("without DHCP it says so and keeps trying, and a fixed address needs none", () => {
  const unit = new NetworkedUnit(PLAIN_BOARD);
  assert.match(unit.run("@link no-dhcp", "wifi home", "@wait 31000").text, /DHCP gives no address/);
  unit.run("network address 192.0.2.77/24 192.0.2.1", "@wait 500");
  assert.equal(unit.lan.address, "192.0.2.77");
  unit.run("@power-cycle");
  assert.equal(linkOf(unit).address, "192.0.2.77");
  unit.run("@link up", "network address dhcp", "@wait 800");
  assert.equal(unit.lan.address, ADDRESS);
});

test("a new lease, of which the SDK says nothing, is noticed", () => {
  const unit = withPassword();
  unit.lan.lease = "192.0.2.99";
  unit.lan.review();
  assert.match(unit.wait(30_000).text, /network: 192\.0\.2\.99/);
  assert.equal(unit.fetch({ headers: { Host: "192.0.2.99" } }).status, 200);
});

test("Ethernet comes up by itself, and follows its cable", () => {
  const unit = new NetworkedUnit("ncs6416-ethernet");
  assert.deepEqual([linkOf(unit).address, unit.lan.openPorts], [ADDRESS, []]);
  assert.match(unit.run("wifi home secret-word").text, /error: this board has Ethernet/);
  assert.match(unit.run("listen 23 sis", "@link down").text, /no link; check the cable/);
  assert.match(unit.run("@link no-dhcp", "@wait 9000").text, /DHCP gives no address/);
  unit.run("@link up");
  assert.equal(unit.connect(23).ask("3*1!"), "Out01 In03 All\r\n");
  unit.run("network address 10.1.2.3/8", "@wait 300");
  assert.equal(linkOf(unit).address, "10.1.2.3");
});

test("the display shows the address, or what is wrong", () => {
  const unit = online("@wait 200");
  assert.match(unit.screen.join("\n"), /192\.0\.2\.10/);
  unit.run("@link down", "@wait 200");
  assert.match(unit.screen.join("\n"), /Wi-Fi lost/);
});

test("bad settings are refused with their cause, and change nothing", () => {
  const unit = online("listen 1 sis", "listen 2 sis", "listen 3 sis", "listen 4 svs output 2");
  const before = unit.run("network").text;
  for (const [line, cause] of [
    ["network address 192.168.1.50", /length of its mask/],
    ["network address 192.168.01.50/24", /length of its mask/],
    ["network address 192.168.1.256/24", /length of its mask/],
    ["network address 192.168.1.255/24", /cannot be the address/],
    ["network address 224.0.0.5/24", /cannot be the address/],
    ["network address 192.168.1.50/24 192.168.2.1", /same network/],
    ["network name -den", /letters, digits and hyphens/],
    ["network name a.b", /letters, digits and hyphens/],
    ["network idle 9", /10 to 86400/],
    [`wifi ${"é".repeat(17)} correct-horse`, /1 to 32 bytes/],
    [`wifi home ${"x".repeat(65)}`, /0 to 64 bytes/],
    ["wifi Back Room correct-horse", /put quotes/],
    [`password ${"x".repeat(65)}`, /1 to 64 bytes/],
    ["listen 80 sis", /page's/],
    ["listen 65536 sis", /1 to 65535/],
    ["listen 1 kramer3000 login", /has no login/],
    ["listen 1 sis output 2", /every output/],
    ["listen 5 sis", /limit/],
  ])
    assert.match(unit.run(line).text, new RegExp(`^error: .*${cause.source}`), line);
  assert.equal(unit.run("network").text, before);
});

test("an export carries the settings but no secret, and a factory reset leaves nothing", () => {
  const settings = ["listen 23 sis login", "model 23 dxp", "listen 24 sis-sw output 2", "listen 25 console"];
  const unit = withPassword(
    ...settings,
    "network idle 900",
    "network name den",
    "network address 192.0.2.7/24",
    "@wait 800",
  );
  const exported = unit.run("export").lines;
  assert.doesNotMatch(exported.join("\n"), /correct-horse|battery-staple/);
  const copy = withPassword(...exported, "@wait 800");
  assert.equal(copy.run("network").text, unit.run("network").text);

  unit.run("factory-reset", "factory-reset confirm", "@wait 800");
  assert.deepEqual([unit.lan.address, [...unit.lan.listeners.keys()]], [undefined, []]);
  assert.equal(unit.run("network").text, new NetworkedUnit(PLAIN_BOARD).run("network").text);
});
