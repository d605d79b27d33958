import assert from "node:assert/strict";
import { test } from "node:test";
import { speaking } from "../../support/exchanges.js";
import { DIALECTS } from "./dialects.js";

for (const [protocol, { tie, told, message, oneOutput }] of Object.entries(DIALECTS)) {
  for (const baud of [9600, 115200]) {
    test(`${protocol}: 1,000 ties back to back at ${baud} baud are all made in order, and the last word is the final state`, () => {
      const unit = speaking(protocol, "ncs6416", `baud control ${baud}`);
      const ties = Array.from({ length: 1000 }, (_, n) => [2 + (n % 7), oneOutput ? 1 : 1 + (n % 6)]);
      const run = unit.send(ties.map((each) => tie(...each)).join(""));
      const made = run.of("picture").map(({ outputs }, n) => [outputs[ties[n][1]], ties[n][1]]);
      assert.deepEqual(made, ties);
      assert.equal(run.control.replace(message, ""), "");
      if (protocol !== "svs") assert.ok(run.control.endsWith(told(...ties.at(-1))));
      for (const [input, output] of ties.slice(oneOutput ? -1 : -6))
        for (let other = 1; other <= 8; other++)
          assert.ok(
            run.control.lastIndexOf(told(other, output)) <= run.control.lastIndexOf(told(input, output)),
          );
    });
  }
}

test("replies that were dropped are made up for even in verbose 0", () => {
  const unit = speaking("sis", "ncs6416", "set verbose control 0");
  assert.match(unit.send(`${"2*1!3*1!".repeat(400)}7*4!`).control, /Out01 In03 All\r\nOut04 In07 All\r\n$/);
});

/** Sends bytes, and waits until the line has said all that it will. */
function sendAndWait(unit, text) {
  return unit.run(`@send control ${JSON.stringify(text)}`, "@wait 80000").control;
}

test("every read is answered, in order, while the buffer lasts", () => {
  const view = "01 01 01 01 01 01 -- -- -- -- -- -- -- -- -- -- Vid\r\n";
  assert.equal(
    sendAndWait(speaking("sis"), "w0*1*1VC|I".repeat(250)),
    `${view}V08X06 A08X06\r\n`.repeat(250),
  );
  assert.equal(
    sendAndWait(speaking("kramer3000"), "#VID? *\r".repeat(300)),
    "~01@VID 1>1, 1>2, 1>3, 1>4, 1>5, 1>6\r\n".repeat(300),
  );
});

test("4,096 bytes of reads are held", () => {
  assert.equal(sendAndWait(speaking("sis"), "N".repeat(4096)), "60-000-00\r\n".repeat(4096));
});

test("ties among reads keep their replies too", () => {
  assert.equal(
    sendAndWait(speaking("sis"), "2*1!1%3*1!1%".repeat(200)),
    "Out01 In02 All\r\n02\r\nOut01 In03 All\r\n03\r\n".repeat(200),
  );
});

test("when the buffer would overflow, whole replies give way and no command is lost", () => {
  const unit = speaking("sis");
  const said = sendAndWait(unit, `${"I".repeat(6000)}7*4!`);
  assert.equal(said.replaceAll("V08X06 A08X06\r\n", ""), "Out04 In07 All\r\n");
});

test("a flood on one port does not hold up the other", () => {
  const unit = speaking("sis", "ncs6416", "baud control 115200");
  unit.simulation.cable("control").send("2*1!3*1!".repeat(500));
  const run = unit.run("route 4 2");
  const answered = run.of("serial").find(({ text }) => text.includes("output 2 (Out2): input 4"));
  assert.ok(answered.t - run.startedAt < 30);
});
