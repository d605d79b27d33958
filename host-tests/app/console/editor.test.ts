import assert from "node:assert/strict";
import { test } from "node:test";
import { readFileSync } from "node:fs";
import { Unit } from "../../support/simulated-unit.js";
import { errors, shownLine, type, utf8 } from "./terminal.js";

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

test("junk gets one error, and the next command works", () => {
  const unit = new Unit("ncs6416");
  const everyByte = String.fromCharCode(...Array.from({ length: 256 }, (_, n) => 255 - n));
  for (const [n, junk] of [
    "\xff\xfe\x00",
    "\x07\r\n",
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

/** Types each of the keys in turn, and holds the screen against what it should then show. */
function assertEdits(unit, steps) {
  let output = type(unit, "\r").serial("console");
  for (const [keys, shown] of steps) {
    output += type(unit, utf8(keys)).serial("console");
    assert.equal(shownLine(output), `> ${shown}`, JSON.stringify(keys));
  }
}

test("Ctrl-A, E, B, F, D, W, K and L have their usual meanings", () => {
  const unit = new Unit("ncs6416");
  assertEdits(unit, [
    ["route 2 to 1  \x17", "route 2 to |"],
    ["\x17\x01", "|route 2"],
    ["\x06\x04\x04", "r|te 2"],
    ["ou\x0534\x02", "route 2 3|4"],
    ["\x0b", "route 2 3|"],
    ["\x02\x02\x17", "route | 3"],
  ]);
  assert.equal(type(unit, "\x0c").serial("console"), "\x1b[H\x1b[2J> route  3\b\b");
  type(unit, "4\r");
  assert.equal(unit.picture[2], 4);
});

test("a wide character takes two cells, and an accent goes with its letter", () => {
  assertEdits(new Unit("ncs6416"), [
    ["a电视e\u0301b\x1b[D\x1b[D", "a电视|e\u0301b"],
    ["\b", "a电|e\u0301b"],
    ["\x1b[3~", "a电|b"],
    ["\x01\x1b[C\x1b[Cx\u0301", "a电x\u0301|b"],
    ["\b\x05\b\b", "a|"],
  ]);
});

test("a typed name has its accents joined, before it is counted", () => {
  const unit = new Unit("ncs6416");
  assert.deepEqual(unit.run(`name input 2 ${"e\u0301".repeat(20)}`).lines, [
    `input 2 (${"\u00e9".repeat(20)})`,
  ]);
});

test("what a terminal sends unasked is ignored, anywhere in a line", () => {
  const unit = new Unit("ncs6416");
  const unasked = [
    ...[
      "\0",
      "\x11",
      "\x13",
      "\x1a",
      "\x1b[I",
      "\x1b[O",
      "\x1b[200~",
      "\x1b[24;80R",
      "\x1b[<0;12;5M",
      "\x1b[M #!",
      "\x1b[[A",
    ],
    ...[
      "\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c",
      "\x1b]11;rgb:0000/0000/0000\x07",
      "\x1bP>|XTerm(379)\x1b\\",
      utf8("\ufeff"),
    ],
  ];
  for (const bytes of unasked)
    assert.deepEqual(
      type(unit, `${bytes}rou${bytes}te 2 1${bytes}\r`).lines,
      ["output 1 (Out1): input 2 (In2)"],
      JSON.stringify(bytes),
    );
  const script = readFileSync(new URL("../../cases/ncs6416.control-bytes.txt", import.meta.url), "utf8");
  assert.deepEqual(errors(unit.run(script)), []);
  assert.equal(unit.picture[0], 3);
});

test("a key that means nothing is named, and the baud rate is blamed only for what is not text", () => {
  const unit = new Unit("ncs6416");
  assert.deepEqual(errors(type(unit, "route 2\x07 1\r")), [
    "error: that line had Ctrl-G in it, and was not run",
  ]);
  assert.match(errors(type(unit, "\x07\xf8\x80\r"))[0], /check the baud rate/);
  assert.equal(unit.picture[0], 1);
});

test("a line that may hold a secret stays out of the history, even when mistyped", () => {
  const unit = new Unit("ncs6416");
  const run = unit.run("status", "password hunter2", "pasword hunter2", "wifi Home hunter2");
  assert.match(run.text, /this board has no network/);
  assert.doesNotMatch(run.text, /hunter2/);
  assert.equal(type(unit, "\x1b[A").serial("console"), "status");
});

test("a secret is echoed as stars, however the line is edited or redrawn", () => {
  const unit = new Unit("studio-wifi");
  assertEdits(unit, [
    ['wifi "Back Room" hunter2', 'wifi "Back Room" *******|'],
    ["\x1b[D\x1b[D\bx\x01\x05", 'wifi "Back Room" *******|'],
    ["\x15PASSWORD a 电", "PASSWORD ****|"],
  ]);
  assert.equal(shownLine(unit.send("2*2!").serial("console")), "> PASSWORD ****|");
  const run = unit.run(
    '@send console "\\u0003"',
    "status",
    "password hunter2",
    "@wait 2000",
    "wifi Den hunter2 x",
  );
  assert.doesNotMatch(run.serial("console") + unit.run("export", "@wait 500").text, /hunter2/);
  assert.equal(type(unit, "\x1b[A\x1b[A").serial("console").split("\b").at(-1), "status");
});

test("the history keeps the newest lines that fit 480 bytes", () => {
  const unit = new Unit("ncs6416");
  const comment = (letter) => `# ${letter.repeat(70)}`;
  unit.run(...["à", "é", "î", "ö"].map((letter) => `@send console "${utf8(comment(letter))}\\r"`));
  assert.equal(shownLine(`> ${type(unit, "\x1b[A".repeat(5)).serial("console")}`), `> ${comment("é")}|`);
});
