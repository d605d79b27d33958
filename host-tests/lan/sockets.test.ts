import assert from "node:assert/strict";
import { test } from "node:test";
import { launchOnLan, PASSWORD } from "./lan-unit.js";

test("each protocol works over a real socket, and hears the others", async (t) => {
  const unit = await launchOnLan(
    t,
    "studio-wifi",
    "listen 23 sis login",
    "listen 24 kramer3000",
    "listen 25 kramer2000",
    "listen 26 console",
  );
  const [sis, text, binary, console] = await Promise.all([23, 24, 25, 26].map(unit.dial));
  await sis.until(/^\r\n\(c\) Copyright[^]*Password:/);
  await sis.ask(`${PASSWORD}\r\n3*1!`, /^\r\nLogin Administrator\r\nOut01 In03 All\r\n/);
  await text.ask("#VID 4>1\r", /^~01@VID 3>1\r\n~01@VID 4>1\r\n/);
  await binary.ask("\x01\x82\x81\x81", /\x41\x84\x81\x81\x41\x82\x81\x81/);
  await console.ask(`\xff\xfd\x03${PASSWORD}\r\0route 1 to 1\r\0`, /output 1 .*: input 1/);
  await sis.until(/^Out01 In04 All\r\nOut01 In02 All\r\nOut01 In01 All\r\n/);

  await console.ask("listen 24 sis-sw output 2\rlisten 25 svs output 2\r", /listen 25 svs/);
  await Promise.all([text.closed, binary.closed]);
  const [single, scaler] = await Promise.all([24, 25].map(unit.dial));
  await single.ask("3!", /In3 All\r\n/);
  await scaler.until(/SVS NEW INPUT=3/);
  await scaler.ask("SVS_Change_Input_4\r", /SVS NEW INPUT=4/);
  await single.until(/In4 All\r\n/);
});

test("ten at once are served through a flood, and through a lost cable", async (t) => {
  const unit = await launchOnLan(t, "ncs6416-ethernet", "listen 23 sis");
  const clients = await Promise.all(Array.from({ length: 10 }, () => unit.dial(23)));
  await Promise.all(clients.map(({ until }) => until(/Copyright/)));
  const flood = await unit.dial(23);
  flood.socket.write("~".repeat(1_000_000));
  for (const [index, client] of clients.entries()) {
    const tie = new RegExp(`Out02 In0${3 + (index % 2)} All\r\n`);
    client.socket.write(`${3 + (index % 2)}*2!`);
    await Promise.all(clients.map(({ until }) => until(tie)));
  }
  await flood.closed;

  await unit.type("@link down", /check the cable/);
  await Promise.all(clients.map(({ closed }) => closed));
  await assert.rejects(unit.dial(23), { code: "ECONNREFUSED" });
  await unit.type("@link up", /network: 127\.0\.0\.1/);
  await (await unit.dial(23)).ask("2%", /\n04\r\n/);
});

test("a request that is reset halfway, or cut by a restart, does no harm", async (t) => {
  const unit = await launchOnLan(t, "studio-wifi");
  const half = `POST /api/command HTTP/1.1\r\nHost: ${unit.host}\r\nContent-Length: 12\r\n\r\nroute`;
  for (let i = 0; i < 30; i++) {
    const { socket, closed } = await unit.dial(80);
    socket.write(half, () => socket.resetAndDestroy());
    await closed;
  }
  await unit.type("@wait 100\ndiagnose", /0 of 5 requests/);
  const cut = await unit.dial(80);
  cut.socket.write(half);
  await unit.type("@restart", /network: 127\.0\.0\.1/);
  await cut.closed;
  const headers = { Authorization: `Basic ${btoa(`admin:${PASSWORD}`)}` };
  const response = await fetch(`${unit.url}/api/command`, { method: "POST", headers, body: "route 3 to 1" });
  assert.equal((await response.json()).rows[0].input, 3);
});
