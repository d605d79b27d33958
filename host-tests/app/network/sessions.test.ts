import assert from "node:assert/strict";
import { test } from "node:test";
import { online, PASSWORD, withPassword } from "./networked-unit.js";

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test("ten at once: a reply goes to the asker alone, and everybody hears the change in their own way", () => {
  const unit = online("listen 23 sis", "listen 5000 kramer3000", "listen 5001 kramer2000");
  const extrons = many(8, () => unit.connect(23));
  const [text, binary] = [unit.connect(5000), unit.connect(5001)];
  assert.match(extrons[0].greeting, /^\r\n\(c\) Copyright/);
  assert.equal(text.greeting + binary.greeting, "");

  assert.equal(extrons[1].ask("\x1b0CV\r"), "Vrb0\r\n");
  assert.equal(extrons[2].ask("4*"), "");
  assert.equal(extrons[0].ask("3*2!2%"), "Out02 In03 All\r\n03\r\n");
  assert.deepEqual(
    extrons.map((client) => client.take()),
    ["", "", ...many(6, () => "Out02 In03 All\r\n")],
  );
  assert.equal(text.take(), "~01@VID 3>2\r\n");
  assert.equal(binary.take(), "\x41\x83\x82\x81");
  assert.equal(extrons[2].ask("1!"), "Out01 In04 All\r\n");
  assert.deepEqual(unit.picture.slice(0, 2), [4, 3]);
});

test("a listener has its own model and output", () => {
  const unit = online("listen 23 sis", "model 23 dxp", "listen 24 sis-sw output 2", "@power-cycle");
  assert.equal(unit.connect(23).ask("3*1!"), "Out1 In3 All\r\n");
  assert.equal(unit.connect(24).ask("4!"), "In4 All\r\n");
  assert.deepEqual(unit.picture.slice(0, 2), [3, 4]);
  assert.equal(unit.send("2*1!").control.split("\r\n")[0], "Out01 In02 All");
});

test("a quiet port tells of no change until it is asked to", () => {
  const unit = withPassword("listen 23 sis quiet login", "@power-cycle");
  const client = unit.logIn(23);
  unit.run("route 3 to 1");
  assert.equal(client.ask("1%\x1b1CV\r"), "03\r\nVrb1\r\n");
  unit.run("route 4 to 1");
  assert.equal(client.take(), "Out01 In04 All\r\n");
  assert.match(unit.run("export").text, /^listen 23 sis login quiet$/m);
});

test("Telnet's negotiation is not taken for commands, however it is cut up", () => {
  const unit = online("listen 23 sis", "listen 5001 kramer2000");
  const client = unit.connect(23);
  // WILL TERMINAL-SPEED is a space, WILL 33 is "!", and the window's size holds "1*1!".
  const noise = "\xff\xfb\x20\xff\xfb\x21\xff\xfa\x1f1*1!\xff\xff2.\xff\xf0\xff\xf1";
  assert.equal(client.ask(`${noise}3*${noise}2!\r\0`), "Out02 In03 All\r\n");
  assert.equal([...`${noise}2%`].map((byte) => client.ask(byte, 2)).join(""), "03\r\n");
  assert.match(client.ask(`\xff\xfa${" ".repeat(300)}\r\n2%`), /03\r\n$/);
  // 0xFF is data in Protocol 2000: this is input 127, which is out of range.
  assert.match(unit.connect(5001).ask("\x01\xff\x81\x81"), /^\x50.\x82\x81$/);
});

test("the console asks a Telnet client for character mode, and a bare socket for nothing", () => {
  const unit = withPassword("listen 23 console");
  const [telnet, bare] = [unit.connect(23), unit.connect(23)];
  assert.equal(telnet.ask("\xff\xfd\x03\xff\xfb\x18"), "\xff\xfb\x01\xff\xfb\x03");
  assert.match(telnet.ask(`\xff\xfd\x01${PASSWORD}\r\0route 3 to 1\r\0`), /^[^\xff]*output 1 .*: input 3/);
  assert.match(bare.ask(`${PASSWORD}\nstatus\n`), /^[^\xff]*standby: off/);
});

test("a peer that sends and closes at once is obeyed and answered, and one that resets in mid-command is not", () => {
  const unit = online("listen 23 sis");
  const hasty = unit.dial(23);
  hasty.peer.send(`${"2*1!".repeat(100)}3*1!4*2!`);
  hasty.peer.end();
  assert.equal(hasty.rest(500).match(/All\r\n/g).length, 102);
  const broken = unit.connect(23);
  broken.ask("1*1");
  broken.peer.reset();
  unit.wait(50);
  assert.deepEqual([unit.picture.slice(0, 2), unit.lan.connectionCount], [[3, 4], 0]);
});

test("what a web page sends to a control port is not run", () => {
  const unit = online("listen 5000 sis");
  const before = unit.picture;
  for (const start of ["POST / HTTP/1.1\r\nHost: x\r\n\r\n", "\x16\x03\x01\x02\0"]) {
    const client = unit.connect(5000);
    assert.equal(client.ask(`${start}${" ".repeat(60)}\r\n3*1!3*2!`), "");
    assert.ok(client.closed);
  }
  assert.deepEqual(unit.picture, before);
});

test("an idle peer is closed, and one that has vanished as soon as it fails to take a report", () => {
  const unit = online("listen 23 sis", "network idle 30");
  const [idle, busy, vanished] = many(3, () => unit.connect(23));
  vanished.peer.vanish();
  unit.run("route 3 to 1", "@wait 14000");
  assert.equal(unit.lan.connectionCount, 3);
  busy.ask("1%", 1500);
  assert.equal(unit.lan.connectionCount, 2);
  unit.wait(14_500);
  assert.deepEqual([idle.closed, busy.closed], ["closed", undefined]);
});

test("a peer that vanishes in silence is gone within a minute, however long the idle time", () => {
  const unit = online("listen 23 sis", "network idle 86400");
  const [silent, vanished] = many(2, () => unit.connect(23));
  vanished.peer.vanish();
  unit.wait(60_100);
  assert.deepEqual([unit.lan.connectionCount, silent.closed], [1, undefined]);
});

test("a peer that does not read is held back and then dropped, and a slow one loses nothing", () => {
  const unit = withPassword("listen 23 sis", "listen 24 console");
  const [deaf, slow, other] = [unit.connect(23), unit.logIn(24), unit.connect(23)];
  const whole = slow.ask("help\r\nexport\r\n", 200);
  for (const { peer } of [deaf, slow]) peer.pause(true);
  deaf.peer.send("I".repeat(20_000));
  slow.ask("help\r\nexport\r\n", 5000);
  assert.ok(deaf.peer.pending > 10_000);
  assert.match(other.ask("1%", 5), /^\d\d\r\n$/);
  slow.peer.pause(false);
  assert.equal(slow.ask("", 200), whole);
  unit.wait(10_000);
  assert.equal(unit.lan.connectionCount, 2);
});

test("twelve consoles all get their exports, two at a time, and those who do not read give way", () => {
  const unit = withPassword("listen 24 console");
  const consoles = many(12, () => unit.logIn(24));
  const whole = consoles[0].ask("export exact\r", 200);
  for (const { peer } of consoles) peer.send("export exact\r");
  unit.wait(0.7);
  const begun = consoles.map((client) => client.take());
  assert.equal(begun.filter(Boolean).length, 2);
  unit.wait(300);
  assert.deepEqual(
    consoles.map((client, index) => begun[index] + client.take()),
    many(12, () => whole),
  );

  for (const { peer } of consoles.slice(0, 2)) {
    peer.pause(true);
    peer.send("export exact\r");
  }
  assert.equal(unit.post("route 3 to 1").ok, true);
  assert.equal(unit.lan.connectionCount, 10);
});

test("a flood is dropped, and a client that waits for its answers is not", () => {
  const unit = online("listen 5000 kramer3000");
  const [flood, patient] = [unit.connect(5000), unit.connect(5000)];
  flood.peer.send("x".repeat(200_000));
  assert.equal(patient.ask("#VID 3>1\r", 5), "~01@VID 3>1\r\n");
  flood.rest();
  for (let i = 0; i < 200; i++) patient.ask(`${"\n".repeat(400)}#\r`, 2);
  assert.equal(patient.closed, undefined);
});

test("a thirteenth is turned away, unless one of the twelve has been silent for a minute", () => {
  const unit = online("listen 23 sis");
  const clients = many(12, () => unit.connect(23));
  assert.equal(unit.connect(23).closed, "closed");
  unit.wait(60_000);
  for (const client of clients.toSpliced(5, 1)) client.ask("1%", 1);
  assert.equal(unit.connect(23).ask("3*1!"), "Out01 In03 All\r\n");
  assert.deepEqual(
    clients.filter(({ closed }) => closed),
    [clients[5]],
  );
  assert.match(unit.run("diagnose").text, /12 of 12 sessions, 0 of 5 requests, 1 turned away/);
});

test("an exact copy can be pasted on a TCP console, though it turns that port off and on", () => {
  const unit = withPassword("listen 24 console");
  const console = unit.logIn(24);
  const said = console.ask(`${unit.run("export exact", "@wait 1000").lines.join("\r\n")}\r\n`, 2000);
  assert.match(said, /listen off[^]*listen 24 console/);
  assert.doesNotMatch(said, /error/);
  assert.equal(console.closed, undefined);
});

test("turning a port off closes its sessions, after the reply to the one that asked", () => {
  const unit = withPassword("listen 23 sis", "listen 24 console");
  const [extron, console] = [unit.connect(23), unit.logIn(24)];
  assert.match(console.ask("listen 23 kramer3000\r\n"), /listen 23 kramer3000/);
  assert.deepEqual([extron.closed, console.closed], ["closed", undefined]);
  assert.match(console.ask("listen 24 off\r\n", 300), /listen 24 off\r\n> $/);
  assert.deepEqual([console.closed, unit.lan.openPorts.sort()], ["closed", [23, 80]]);
});
