import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { test } from "node:test";
import { launchSimulator, reader } from "../support/process.js";

const GREETING = /^\r\n\(c\) Copyright 2026, Switchyard, .*\r\n\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d\r\n/;

test("--tcp serves 16 clients at once, and greets as a networked unit does", async (t) => {
  const simulator = launchSimulator(t, "--board", "ncs6416", "--tcp", "0");
  const [, port] = await simulator.until(/control port: 127\.0\.0\.1:(\d+)[^]*\[picture/);
  const open = () => {
    const socket = connect(port, "127.0.0.1");
    t.after(() => socket.destroy());
    return { socket, ...reader(socket) };
  };
  const clients = [];
  while (clients.length < 16) {
    clients.push(open());
    await clients.at(-1).until(GREETING);
  }

  // Each pattern starts where the last one ended, so a reply that went to everybody would be in the way.
  const [first, second, ...others] = clients;
  first.socket.write("1%");
  await first.until(/^01\r\n/);
  second.socket.write("w3cv|2%");
  await second.until(/^Vrb3\r\nOut02 In01 Vid\r\n/);
  others[0].socket.write("3%5*4!");
  await others[0].until(/^01\r\n/);
  for (const { until } of clients) await until(/^Out04 In05 All\r\n/);

  simulator.child.stdin.write("protocol control kramer3000\n");
  await simulator.until(/port control: kramer3000/);
  const late = open();
  late.socket.end("#VID? 4\r");
  const [said] = await late.until(/^.*\r\n/);
  assert.equal(said, "~01@VID 5>4\r\n");
  await once(late.socket, "close");
});
