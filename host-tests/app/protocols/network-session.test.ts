import assert from "node:assert/strict";
import { test } from "node:test";
import { openSession } from "../../../app/protocols/network-session.js";
import { bytes } from "../../support/exchanges.js";
import { Unit } from "../../support/simulated-unit.js";

const BANNER =
  /^\r\n\(c\) Copyright 2026, Switchyard, ncs6416, V1\.00, 60-000-00\r\nThu, 01 Jan 2026 00:00:0\d\r\n/;
const login = (password, done) => done(password === "sésame");

/** A session over a stream in memory. `say` gives all that has come back since it was last called. */
function connect(unit, options) {
  const { machine, firmware } = unit.simulation;
  let input = Buffer.alloc(0);
  let heard = "";
  let connection;
  const socket = {
    room: 256,
    closed: false,
    read(most) {
      const taken = input.subarray(0, most);
      input = input.subarray(most);
      return taken.length ? taken : undefined;
    },
    write(data) {
      heard += Buffer.from(data).toString("latin1");
      connection.wake();
    },
    close() {
      socket.closed = true;
      connection.close();
    },
  };
  machine.call(() => (connection = openSession(firmware.connections, socket, options)));
  const say = (text = "") => {
    input = Buffer.concat([input, Buffer.from(text, "latin1")]);
    machine.call(() => connection.wake());
    unit.run("@wait 100");
    const all = heard;
    heard = "";
    return all;
  };
  return { socket, say, greeting: say(), unread: () => input.length };
}

test("SIS greets with a line end, the banner and a date, and Kramer with nothing", () => {
  const unit = new Unit("ncs6416");
  assert.equal(connect(unit, { protocol: "sis" }).greeting.replace(BANNER, ""), "");
  assert.equal(connect(unit, { protocol: "kramer2000" }).greeting, "");
  assert.equal(connect(unit, { protocol: "kramer3000" }).greeting, "");
});

test("each connection has its own replies, parser, verbose mode and model, and hears the others' changes", () => {
  const unit = new Unit("ncs6416");
  unit.run("set verbose control 0");
  const [one, two, three] = [{}, {}, { model: "dxp" }].map((more) =>
    connect(unit, { protocol: "sis", ...more }),
  );
  assert.equal(one.say("w2cv|4*"), "Vrb2\r\n");
  assert.equal(two.say("1%3*2!"), "01\r\nOut02 In03 All\r\n");
  assert.equal(one.say("1!1%"), "Out01 In04 All\r\nOut01 In04 Vid\r\n");
  assert.equal(two.say(), "Out01 In04 All\r\n");
  assert.equal(three.say(), "Out2 In3 All\r\nOut1 In4 All\r\n");
});

test("a change of protocol holds for that connection alone", () => {
  const unit = new Unit("ncs6416");
  const { say } = connect(unit, { protocol: "kramer3000" });
  assert.equal(say(`#P2000\r${bytes("05 80 81 81")}`), `~01@P2000 OK\r\n${bytes("45 80 81 81")}`);
  assert.match(unit.run("protocol").text, /control: sis/);
});

test("without a login it can switch but not reset, and +++ leads nowhere", () => {
  const unit = new Unit("ncs6416");
  const sis = connect(unit, { protocol: "sis" });
  assert.equal(
    sis.say("3*1!1,wZXXX|wZG|wZQQQ|wZY|w1BOOT|"),
    `Out01 In03 All\r\nSpr01\r\n${"E24\r\n".repeat(5)}`,
  );
  assert.equal(connect(unit, { protocol: "kramer3000" }).say("#FACTORY|RESET\r"), "~01@ERR004\r\n".repeat(2));
  unit.run("@wait 1100");
  sis.say("+++");
  unit.run("@wait 1100");
  assert.equal(sis.say("\r1."), "Rpr01\r\n");
});

test("SIS asks for the password in Extron's way, and runs and tells nothing before it", () => {
  const unit = new Unit("ncs6416");
  const { say, greeting } = connect(unit, { protocol: "sis", login });
  assert.equal(greeting.replace(BANNER, ""), "Password:");
  unit.run("route 2 2");
  assert.equal(say("3*1!\r\n"), "\r\nPassword:");
  assert.equal(unit.picture[0], 1);
  assert.equal(say("s\xc3\xa9samx\x7fe\r\n2%"), "\r\nLogin Administrator\r\n02\r\n");
  assert.equal(say("wZG|"), "Zpg\r\n");
});

test("the console greets only after the password, and three wrong ones close the connection", () => {
  const unit = new Unit("ncs6416");
  const good = connect(unit, { protocol: "console", login });
  assert.equal(good.greeting, "Password:");
  assert.match(good.say("s\xc3\xa9same\r\n"), /^\r\nSwitchyard 1\.0\.0 on ncs6416: [^>]*> $/);
  const bad = connect(unit, { protocol: "console", login });
  assert.equal(bad.say("a\rb\rc\rs\xc3\xa9same\rroute 2 1\r"), "\r\nPassword:".repeat(2));
  assert.ok(bad.socket.closed);
  assert.equal(unit.picture[0], 1);
});

test("a peer that does not read has its input held back, and loses no reply", () => {
  const peer = connect(new Unit("ncs6416"), { protocol: "sis" });
  peer.socket.room = 0;
  assert.equal(peer.say("I".repeat(500)), "");
  assert.ok(peer.unread() > 400);
  peer.socket.room = 256;
  assert.equal(peer.say(), "V08X06 A08X06\r\n".repeat(500));
});

test("a connection that starts at verbose 0 hears nothing until it asks to", () => {
  const unit = new Unit("ncs6416");
  const { say } = connect(unit, { protocol: "sis-sw", verbose: 0 });
  unit.run("route 5 1");
  assert.equal(say("!\nW1CV\r\n"), "5\r\nVrb1\r\n");
  unit.run("route 2 1");
  assert.equal(say(), "In2 All\r\n");
});

test("a password may end in any way, and an empty line costs no try", () => {
  const unit = new Unit("ncs6416");
  const password = "s\xc3\xa9same";
  for (const sent of [`\r\r\r${password}\r`, `${password}\r\n\r\n`, `${password}\n`])
    assert.equal(
      connect(unit, { protocol: "sis", login }).say(`${sent}W1CV\r\n`),
      "\r\nLogin Administrator\r\nVrb1\r\n",
    );
});

test("a guess that only begins with the longest password is wrong", () => {
  const longest = "p".repeat(64);
  const { say } = connect(new Unit("ncs6416"), {
    protocol: "sis",
    login: (guess, done) => done(guess === longest),
  });
  assert.equal(say(`${longest}p\r`), "\r\nPassword:");
  assert.equal(say(`${longest}\r`), "\r\nLogin Administrator\r\n");
});
