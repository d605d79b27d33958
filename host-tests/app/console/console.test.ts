import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { COMMAND_NAMES } from "../../../app/console/commands/index.js";
import { fuzzing, Unit } from "../../support/simulated-unit.js";

const type = (unit, keys) => unit.send(keys, "console");
const errors = (run) => run.lines.filter((line) => line.startsWith("error:"));

test("it echoes, prompts, and takes any line end, case and spacing", () => {
  const unit = new Unit("ncs6416");
  assert.equal(
    type(unit, "route 2 1\r\n").serial("console"),
    "route 2 1\r\noutput 1 (Out1): input 2 (In2)\r\n> ",
  );
  type(unit, "  ROUTE   3  TO   2 \rRoute in4 to OUT3\nroute\t5\tto\t4\r\0route\xc2\xa06 5\r");
  assert.deepEqual(unit.picture, [2, 3, 4, 5, 6, 1]);
  assert.equal(type(unit, "\r\n# a comment\r\n").serial("console"), "\r\n> # a comment\r\n> ");
});

test("backspace, Ctrl-U, Ctrl-C and the history", () => {
  const unit = new Unit("ncs6416");
  assert.match(type(unit, "route 2 9\x7f1\r").serial("console"), /^route 2 9[\b] [\b]1\r\noutput 1/);
  assert.equal(type(unit, "route 8 8\x03").serial("console"), "route 8 8^C\r\n> ");
  type(unit, "\b\bjunk\x15route 3 \xc3\xa9\b1\r");
  assert.equal(unit.picture[0], 3);
  type(unit, "\x1b[A\x1b[A\r");
  assert.equal(unit.picture[0], 2);
  type(unit, "\x1bOA\x1b[A\x1b[B\x1b[5~\x1b[15~\b6\r");
  assert.equal(unit.picture[5], 2);
  assert.match(type(unit, "help\r\x03").text, /error: interrupted$/);
});

/** The last line as a dumb terminal shows it, with | at the cursor. */
function shownLine(output) {
  const cells = [];
  let cursor = 0;
  for (const character of Buffer.from(output, "latin1").toString().split("\n").at(-1))
    if (character === "\b") cursor--;
    else cells[cursor++] = character;
  return `${cells.slice(0, cursor).join("")}|${cells.slice(cursor).join("").trimEnd()}`;
}

test("the cursor keys, Home, End and Delete edit anywhere in the line", () => {
  const [left, right] = ["\x1b[D", "\x1bOC"];
  const unit = new Unit("ncs6416");
  let output = type(unit, "route 3 6\r").serial("console");
  for (const [keys, shown] of [
    [`\x1b[A${left}${left}`, "route 3| 6"],
    ["\x7f\xf0\x9f\x8e\xae\xc3\xa9", "route 🎮é| 6"],
    [left + left, "route |🎮é 6"],
    ["\x1b[3~", "route |é 6"],
    [`${right}\b5`, "route 5| 6"],
    ...["\x1b[H", "\x1b[1~", "\x1b[7~"].map((home) => [right + home + left, "|route 5 6"]),
    ...["\x1bOF", "\x1b[4~", "\x1b[8~"].map((end) => [`${left}${left}${end}${right}\x1b[3~`, "route 5 6|"]),
    [`${left.repeat(3)}\x15`, "|5 6"],
    ["unm\t", "unmute |5 6"],
    ["\x1b[A\x1b[B\x1b[A", "route 3 6|"],
    [`${left}${left}\b4`, "route 4| 6"],
  ]) {
    output += type(unit, keys).serial("console");
    assert.equal(shownLine(output), `> ${shown}`, JSON.stringify(keys));
  }
  assert.equal(shownLine(unit.send("2*2!").serial("console")), "> route 4| 6");
  type(unit, "\r");
  assert.equal(unit.picture[5], 4);
  assert.match(type(unit, `${"x".repeat(160)}${left}y\r`).text, /limit is 160 bytes/);
});

test("Tab completes commands, words and names, and lists what is ambiguous", () => {
  const unit = new Unit("studio");
  assert.equal(
    type(unit, "unm\tlob\t\x03").serial("console"),
    "unm\b \b\b \b\b \bunmute lob\b \b\b \b\b \bLobby ^C\r\n> ",
  );
  assert.match(type(unit, "sta\t").serial("console"), /\r\nstatus {2}standby {2}\r\n> sta$/);
  type(unit, "n\to\tn\r");
  assert.equal(unit.picture[0], null);
});

test("an event does not spoil what is being typed", () => {
  const unit = new Unit("ncs6416");
  type(unit, "route 4");
  assert.equal(unit.send("2*2!").serial("console"), "\r\nevent: output 2 (Out2): input 2 (In2)\r\n> route 4");
  type(unit, " 1\r");
  assert.equal(unit.picture[0], 4);
});

test("every command has help, and every example in it works", () => {
  const listed = new Unit("studio").run("help").text;
  for (const name of COMMAND_NAMES) {
    assert.match(listed, new RegExp(`^${name} `, "m"));
    const board = new Unit(name === "blackout" ? "njw1328" : name === "supply" ? "njw1329" : "studio");
    board.run('name input 3 "Game console"', "@signal 2 on", "@wait 700");
    const examples = board.ask(`help ${name}`).filter((row) => row.type === "example");
    assert.ok(examples.length);
    for (const { text } of examples)
      assert.deepEqual(errors(board.run(text.split("example: ")[1], "@wait 2000")), [], text);
  }
});

test("mistakes get one error that says what to do", () => {
  const unit = new Unit("studio");
  for (const [line, error] of [
    ["rotue 1 1", /did you mean route\?/],
    ["stauts", /did you mean status\?/],
    ["xyzzy", /try help/],
    ["constructor", /unknown command/],
    ["route 3", /the output is missing; usage: route/],
    ["route nothing 1", /no input is called "nothing"/],
    ["route -1 1", /no input is called/],
    ["route 99999999999999999999 1", /no input/],
    ["status now", /unexpected "now"/],
    ["standby maybe", /not one of off, on/],
    ['name input 1 "open', /quote is not closed/],
    [`name input 1 ${"n".repeat(21)}`, /1 to 20 printable/],
    ["preset recall 33", /presets are 1 to 32/],
    ["set hold 1e3", /0 to 10000 ms/],
    ["x".repeat(161), /limit is 160 bytes/],
  ]) {
    const { lines } = unit.run(line);
    assert.equal(lines.length, 1, line);
    assert.match(lines[0], /^error: /);
    assert.match(lines[0], error);
  }
});

test("a paste of 100 commands is carried out in order, however long the replies", () => {
  const unit = new Unit("ncs6416");
  const inputs = Array.from({ length: 100 }, (_, n) => ((n + 1) % 8) + 1);
  const run = unit.run(
    `@send console ${JSON.stringify(inputs.map((input) => `route   In${input}   to   Out1\r\n`).join(""))}`,
    "@wait 500",
  );
  assert.deepEqual(run.shown(1), inputs);
  assert.equal(run.lines.length, 100);
  assert.equal(
    unit.run(`@send console "${"status\\n".repeat(100)}"`, "@wait 8000").text.match(/^standby: off$/gm)
      .length,
    100,
  );
});

test("a paste beyond the buffer is told of, and no spliced command runs", () => {
  const unit = new Unit("ncs6416");
  const run = unit.run(
    `@send console "${"help\\r".repeat(20)}${"route 2 to 1\\rroute 3 to 2\\r".repeat(400)}"`,
    "@wait 9000",
  );
  assert.deepEqual([...new Set(errors(run))], ["error: input came too fast, and some commands were lost"]);
  assert.deepEqual(unit.picture, [2, 3, 1, 1, 1, 1]);
});

test("junk gets one error, and the next command works", () => {
  const unit = new Unit("ncs6416");
  const everyByte = String.fromCharCode(...Array.from({ length: 256 }, (_, n) => 255 - n));
  for (const [n, junk] of [
    "\xff\xfe\x00",
    "\x00\r\n",
    "\x1b\x1b[2J\r",
    "route 8 1\xc3",
    "\xc2\x9b31m\r",
    everyByte.repeat(40),
    `${"a".repeat(20_000)}\r`,
  ].entries()) {
    const run = type(unit, junk);
    assert.equal(errors(run).length, 1, JSON.stringify(junk.slice(0, 20)));
    assert.doesNotMatch(run.serial("console"), /[\x1b\x80-\xff]/);
    unit.run(`route ${n + 2} 2`);
    assert.deepEqual(unit.picture.slice(0, 2), [1, n + 2]);
  }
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

test("no input crashes the console or leaves it stuck", () => {
  const word = fc.oneof(
    fc.constantFrom(...COMMAND_NAMES.filter((name) => name !== "protocol" && name !== "baud")),
    fc.constantFrom(
      "to",
      "all",
      "on",
      "off",
      "none",
      "default",
      "save",
      "recall",
      "set",
      "input",
      "colour",
      '"',
      "\\",
      "1=2m",
      "gain2=4",
      "__proto__",
      "\t",
      "\x1b[A",
      "\x1b[D",
      "\x1b[H",
      "\x1b[3~",
    ),
    fc.integer({ min: -1, max: 40 }).map(String),
    fc.string({ unit: fc.integer({ min: 0, max: 255 }).map((byte) => String.fromCharCode(byte)) }),
  );
  const line = fc
    .tuple(
      fc.constantFrom("", ...COMMAND_NAMES.filter((name) => name !== "protocol" && name !== "baud")),
      fc.array(word, { maxLength: 4 }),
    )
    .map((parts) => parts.flat().join(" "));
  fc.assert(
    fc.property(fc.array(line, { minLength: 5, maxLength: 25 }), (lines) => {
      const unit = new Unit("studio");
      const run = unit.run(`@send console ${JSON.stringify(`${lines.join("\r")}\r`)}`, "@wait 3000");
      assert.doesNotMatch(run.serial("console"), /\x1b/);
      assert.match(unit.run("json off", "trace off", "diagnose").text, /internal errors: none/);
    }),
    fuzzing(60),
  );
});
