import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { encodeName, examine } from "../../../app/network/dns.js";
import { fuzzing } from "../../support/simulated-unit.js";
import { online } from "./networked-unit.js";

// The bytes are from RFC 1035 section 4 and RFC 6762 sections 6.1, 6.7 and 8.
const hex = (text) => [...Buffer.from(text.replaceAll(" ", ""), "hex")];
const DEN = "03 64656e 05 6c6f63616c 00";
const QUERY = `0000 0000 0001 0000 0000 0000 ${DEN} 0001 0001`;
const PROBE = `0000 0000 0001 0000 0001 0000 ${DEN} 00ff 0001 c00c 0001 0001 00000078 0004 c000020a`;
const ANSWER = `0000 8400 0000 0001 0000 0001 ${DEN} 0001 8001 00000078 0004 c000020a c00c 002f 8001 00000078 0005 c00c 000140`;
const RIVAL = `0000 8400 0000 0001 0000 0000 ${DEN} 0001 8001 00000078 0004 c0000263`;

const sent = (run) => run.of("udp").map(({ address, port, bytes }) => [address, port, bytes]);
const toGroup = (text) => ["224.0.0.251", 5353, hex(text)];

function hear(unit, text, { port = 5353, ms = 50 } = {}) {
  unit.lan.deliver(5353, { bytes: hex(text), address: "192.0.2.20", port });
  return unit.wait(ms);
}

const named = () => online("network name den", "listen 23 sis", "@wait 4000");

test("it probes three times and announces twice, once there is something to reach, and after a lost link", () => {
  const unit = online("network name den");
  const claim = [PROBE, PROBE, PROBE, ANSWER, ANSWER].map(toGroup);
  assert.deepEqual(sent(unit.run("listen 23 sis", "@wait 10000")), claim);
  assert.deepEqual(sent(unit.run("@link down", "@link up", "@wait 10000")), claim);
});

test("it answers for its own name alone, in any case, and to the group once a second at most", () => {
  const unit = named();
  assert.deepEqual(sent(hear(unit, QUERY.replace("64656e", "64656d"))), []);
  // The second question is DEN and a pointer to the first one's "local".
  const second = "0000 0000 0002 0000 0000 0000 01 78 05 6c6f63616c 00 000c 0001 03 44454e c00e 001c 0001";
  assert.deepEqual(sent(hear(unit, second)), [toGroup(ANSWER)]);
  for (let i = 0; i < 5; i++) assert.deepEqual(sent(hear(unit, QUERY)), []);
  assert.deepEqual(sent(unit.wait(3000)), [toGroup(ANSWER)]);
});

test("a plain resolver gets its own number and question back, directly", () => {
  const reply = `beef 8400 0001 0001 0000 0001 ${DEN} 0001 0001 c00c 0001 0001 0000000a 0004 c000020a c00c 002f 0001 0000000a 0005 c00c 000140`;
  assert.deepEqual(sent(hear(named(), QUERY.replace("0000", "beef"), { port: 40_000 })), [
    ["192.0.2.20", 40_000, hex(reply)],
  ]);
});

test("it gives way to a device that defends the name, says so, and takes it when it is free", () => {
  const unit = named();
  assert.deepEqual(sent(hear(unit, ANSWER, { ms: 500 })), []);
  assert.deepEqual(sent(hear(unit, RIVAL, { ms: 260 }))[0], toGroup(PROBE));
  assert.match(hear(unit, RIVAL).text, /but another device is den\.local/);
  assert.deepEqual(sent(hear(unit, QUERY, { ms: 2000 })), []);
  assert.match(unit.wait(60_000).text, /on "home", den\.local/);
});

test("a name that points at itself is nobody's", () => {
  assert.deepEqual(sent(hear(named(), "0000 0000 ffff 0000 0000 0000 c00c 0001 0001")), []);
});

test("fuzz: no mangled message throws, or is taken for one about another name", () => {
  const edits = fc.array(fc.tuple(fc.nat(70), fc.oneof(fc.nat(255), fc.constantFrom(0, 0xc0, 0x0c))), {
    maxLength: 5,
  });
  fc.assert(
    fc.property(fc.constantFrom(QUERY, PROBE, ANSWER, RIVAL), edits, fc.nat(90), (text, changes, length) => {
      const bytes = Uint8Array.from(hex(text));
      for (const [at, byte] of changes) bytes[at] = byte;
      const message = bytes.subarray(0, length);
      assert.match(examine(message, encodeName("den")).claimed ?? "0.0.0.0", /^\d+(\.\d+){3}$/);
      assert.deepEqual(Object.keys(examine(message, encodeName("other"))), ["id"]);
    }),
    fuzzing(2000),
  );
});
