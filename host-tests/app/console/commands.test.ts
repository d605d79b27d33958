import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMAND_NAMES } from "../../../app/console/commands/index.js";
import { jsonReply } from "../../../app/console/json-reply.js";
import { Unit } from "../../support/simulated-unit.js";
import { errors, type } from "./terminal.js";

test("every command has help, and every example in it works", () => {
  const boards = {
    blackout: "njw1328",
    supply: "njw1329",
    audio: "ncs6416-av",
    learn: "scart",
    forget: "scart",
  };
  for (const name of COMMAND_NAMES) {
    const unit = new Unit(boards[name] ?? "studio");
    assert.match(
      unit.run('name input 3 "Game console"', "@signal 2 on", "help", "@wait 700").text,
      new RegExp(`^${name} `, "m"),
    );
    const examples = unit.ask(`help ${name}`).filter((row) => row.type === "example");
    assert.ok(examples.length);
    for (const { text } of examples)
      assert.deepEqual(
        errors(unit.run(text.split("example: ")[1], `@wait ${name === "detect" ? 3000 : 300}`)),
        [],
        text,
      );
  }
  assert.doesNotMatch(new Unit("studio").run("help", "@wait 300").text, /^(audio|learn|forget) /m);
});

test("JSON mode gives one object for each reply and event", () => {
  const unit = new Unit("njw1328");
  unit.run("json on");
  const objects = (run) =>
    run
      .serial("console")
      .trimEnd()
      .split("\r\n")
      .map((line) => JSON.parse(line));
  const [reply, ...more] = objects(unit.run("route 3 1"));
  assert.deepEqual(
    [more, reply.ok, reply.command, reply.rows.map(({ output, input }) => [output, input])],
    [
      [],
      true,
      "route",
      [
        [1, 3],
        [2, 3],
      ],
    ],
  );
  assert.deepEqual(
    objects(unit.run("route 8 1")).map(({ ok, error }) => [ok, error.code]),
    [[false, "no-path"]],
  );
  assert.deepEqual(
    objects(unit.send("4*3!")).map(({ type, event, input }) => [type, event, input]),
    [["event", "route", 4]],
  );
  assert.deepEqual(
    objects(type(unit, "\xff\r")).map(({ error }) => error.code),
    ["bad-line"],
  );
  assert.equal(objects(unit.run("status")).length, 1);
});

test("scan, registers and trace show the bus", () => {
  const unit = new Unit("ncs6416-cascade");
  unit.run("@fault first nack");
  assert.deepEqual(
    unit.run("scan", "@wait 100").lines.filter((line) => line.startsWith("bus")),
    ["bus 0 0x03: second", "bus 0 0x43: first does not answer", "bus 1 0x3C: ssd1306"],
  );
  assert.match(unit.run("registers").text, /^second .*: 07 0F 17 1F 27 2F$/m);
  unit.run("trace on");
  assert.match(unit.run("route 14 2").text, /^event: i2c bus 0 0x03 second write 25$/m);
  assert.doesNotMatch(unit.run("trace off", "route 13 2").text, /i2c/);
});

test("PORT and AUX go by level or by the board's label", () => {
  const unit = new Unit("studio");
  assert.deepEqual(unit.run("@line njw1320.port0 mid", "@line njw1320.port3 high", "port").lines, [
    "port0: mid (letterbox)",
    "port1: low",
    "port2: low",
    "port3: high",
  ]);
  unit.run("aux 0 16:9", "aux 2 mid");
  assert.deepEqual(unit.model("njw1320").aux, ["high", "low", "mid", "low"]);
});

test("a port's model is stored, and outlives a reset by the protocol", () => {
  const unit = new Unit("ncs6416");
  assert.deepEqual(unit.run("model control DXP").lines, ["port control: model dxp"]);
  unit.send("\x1bZXXX\r");
  assert.deepEqual(unit.run("@power-cycle", "model").lines.slice(-2), [
    "port console: model crosspoint",
    "port control: model dxp",
  ]);
});

test("an empty line or a comment from a program is answered with no rows", () => {
  for (const line of ["", "  ", " # a comment"])
    assert.deepEqual(JSON.parse([...jsonReply(line, {}, {})].join("")), {
      type: "reply",
      command: "",
      rows: [],
      ok: true,
    });
});
