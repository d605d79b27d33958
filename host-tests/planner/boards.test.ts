import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { checkBoard } from "../../planner/check.js";
import { loadBoard, referenceBoards } from "../../planner/load.js";
import { jsonSchema } from "../../planner/schema.js";
import { wiringList } from "../../planner/wiring.js";
import { ROOT, scratchFolder } from "../support/process.js";
import { boardJson, fuzzing, Unit, variant } from "../support/simulated-unit.js";

test("the reference boards have no mistakes and no warnings", () => {
  assert.deepEqual(referenceBoards(), [
    "ncs6416",
    "ncs6416-av",
    "ncs6416-cascade",
    "ncs6416-ethernet",
    "njw1320",
    "njw1328",
    "njw1329",
    "njw1329-auto",
    "scart",
    "studio",
    "studio-wifi",
  ]);
  for (const name of referenceBoards()) assert.deepEqual(loadBoard(name).warnings, []);
});

test("the published schema is the one that the checker uses", () => {
  assert.deepEqual(
    JSON.parse(readFileSync(join(ROOT, "boards", "board.schema.json"), "utf8")),
    jsonSchema(),
    "run npm run schema",
  );
});

for (const [mistake, name, edit, line, message] of [
  [
    "an address clash",
    "studio",
    (b) => (b.chips[2].address = 75),
    /"address": 75/,
    /address clash: njw1320 and njw1328 .*0x4B on bus 0; strap/,
  ],
  [
    "an 8-bit address",
    "njw1328",
    (b) => (b.chips[0].address = "0x96"),
    /0x96/,
    /8-bit address; write the 7-bit one, "0x4B"/,
  ],
  [
    "an 8-bit address below 128",
    "ncs6416",
    (b) => (b.chips[0].address = 6),
    /"address": 6/,
    /8-bit address.*"0x03"/,
  ],
  [
    "an address that the chip cannot have",
    "ncs6416",
    (b) => (b.chips[0].address = 64),
    /64/,
    /use "0x03" or "0x43"/,
  ],
  [
    "a pin used twice",
    "njw1328",
    (b) => (b.chips[0].lines.mute.drive = 21),
    /"drive": 21/,
    /GPIO 21 is already used by buses\[0\].data/,
  ],
  [
    "an expander line used twice",
    "studio",
    (b) => (b.chips[5].lines.g.drive = "MCP23017.GPA0"),
    /GPA0/,
    /mcp23017.a0 is already used/,
  ],
  [
    "an input-only pin",
    "njw1329",
    (b) => (b.chips[0].lines.vplus.drive = 37),
    /37/,
    /input-only; use a free one: GPIO 4, 13, 14, 23, 26$/,
  ],
  ["a flash pin", "ncs6416", (b) => (b.panel.knob.a = 9), /"a": 9/, /flash chip/],
  [
    "a strapping pin",
    "njw1328",
    (b) => (b.chips[0].lines.mute.drive = 12),
    /12/,
    /strapping pin.*allowStrappingPins/,
  ],
  ["a pin that does not exist", "ncs6416", (b) => (b.buses[0].clock = 24), /24/, /no GPIO 24/],
  [
    "a clock too fast",
    "studio",
    (b) => (b.buses[0].hz = 400_000),
    /400000/,
    /too fast for the NJW1320 .*use 50000 or less/,
  ],
  [
    "a wire to no chip",
    "ncs6416-cascade",
    (b) => (b.wires[1].to = "secnd.pin20"),
    /secnd/,
    /leads nowhere.*did you mean "second"/,
  ],
  [
    "a wire to no pin",
    "ncs6416-cascade",
    (b) => (b.wires[1].to = "second.pin2"),
    /pin2"/,
    /no video input "pin2"; use one of pin1/,
  ],
  [
    "a wire in a loop",
    "studio",
    (b) => b.wires.push({ from: "ncs6416.pin17", to: "njw1328.vin7" }),
    /\{/,
    /loop/,
  ],
  [
    "a misspelt key",
    "ncs6416",
    (b) => (b.chips[0].adress = 67),
    /adress/,
    /unknown key "adress"; did you mean "address"/,
  ],
  ["a misspelt part", "ncs6416", (b) => (b.chips[0].part = "NCS6461"), /NCS6461/, /did you mean "NCS6416"/],
  [
    "a misspelt line",
    "njw1328",
    (b) => (b.chips[0].lines.mutte = { drive: 14 }),
    /mutte/,
    /did you mean "mute"/,
  ],
  ["a missing key", "ncs6416", (b) => delete b.inputs[2].kind, /\{/, /inputs\[2\]: "kind" is missing/],
  [
    "a detector without its facts",
    "njw1328",
    (b) => delete b.chips[0].lines.vlos.settleMs,
    /vlos/,
    /"settleMs" is missing/,
  ],
  ["one rail of two", "njw1329", (b) => delete b.chips[0].lines.vplus, /lines/, /both "vplus" and "vminus"/],
  ["too few pins for the kind", "studio", (b) => b.outputs[7].from.pop(), /from/, /rgb video has 3 signals/],
  [
    "an output that nothing reaches",
    "studio",
    (b) => b.outputs.push({ kind: "svideo", from: ["ncs6416.pin17", "ncs6416.pin18"] }),
    /\{/,
    /no svideo input can reach/,
  ],
  [
    "auto mode without a detector",
    "ncs6416",
    (b) => (b.outputs[0].auto = "last"),
    /auto/,
    /needs a detector/,
  ],
  [
    "a button for no input",
    "njw1320",
    (b) => (b.panel.buttons[0].press = "input 5"),
    /input 5/,
    /no input "5".*1 to 4/,
  ],
  ["one UART for two ports", "ncs6416", (b) => (b.ports.control.uart = 0), /"uart": 0/, /used twice/],
  [
    "a name with a control character",
    "ncs6416",
    (b) => (b.inputs[0].name = "a\x1b[2J"),
    /u001b/,
    /printable/,
  ],
]) {
  test(`${mistake} is explained at its place, with the fix`, () => {
    const text = JSON.stringify(variant(name, edit), null, 2);
    const { findings, plan } = checkBoard(text);
    const errors = findings.filter(({ severity }) => severity === "error");
    assert.deepEqual([plan, errors.length], [undefined, 1], JSON.stringify(findings));
    assert.match(errors[0].message, message);
    assert.match(text.split("\n")[errors[0].line - 1], line);
  });
}

test("text that is not a board is explained too", () => {
  for (const [text, message] of [
    ["", /not JSON/],
    ["[]", /expected object/],
    ['{\n"name": "a"\n"buses": []}', /comma expected/],
    ['{"address": 0x4B}', /hex numbers in quotes/],
    ['{"name": "a", "name": "b"}', /given twice/],
    ["[".repeat(100_000), /nested/],
  ])
    assert.match(checkBoard(text).findings[0].message, message);
});

test("a board file as editors save it gives the same board", (t) => {
  const { text, plan } = loadBoard("studio");
  const file = join(scratchFolder(t), "board.json");
  const loose = text
    .replace("{", "{ // mine\n/* all mine */")
    .replace(/\}\s*$/, ",}")
    .replaceAll('"0x4B"', "75")
    .replace('"0x4A"', '"0X4a"')
    .replace('"NJW1328"', '"njw1328"')
    .replace('"NCS6416"', '"Ncs6416"')
    .replaceAll('"njw1329.', '"NJW1329.')
    .replace('"data": 21', '"data": "GPIO21"')
    .replaceAll("\n", "\r\n");
  const wide = Buffer.from(`\ufeff${loose}`, "utf16le");
  for (const bytes of [loose, `\ufeff${loose}`, wide, Buffer.from(wide).swap16(), wide.subarray(2)]) {
    writeFileSync(file, bytes);
    assert.deepEqual(loadBoard(file).plan, plan);
  }
  const reordered = JSON.parse(text, (_, value) =>
    value.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
  );
  assert.deepEqual(checkBoard(JSON.stringify(reordered)).plan, plan);
  writeFileSync(file, text.replace("Camera1", "Came\u0301ra"));
  assert.equal(loadBoard(file).plan.inputs[0].name, "Cam\u00e9ra");
  writeFileSync(file, Buffer.from(text.replace("Camera1", "Caméra"), "latin1"));
  assert.throws(() => loadBoard(file), /board.json:\d+: this is neither UTF-8 nor UTF-16/);
  writeFileSync(file, " ".repeat(300_000));
  assert.throws(() => loadBoard(file), /limit of 256 KiB/);
});

/** A sound board may give its console port another protocol. */
const TO_CONSOLE = ['@send console "+++"', "@wait 1100"];

test("whatever is done to a board, it is refused with a reason or it boots", () => {
  const places = (value, path = []) => [
    path,
    ...(typeof value === "object"
      ? Object.keys(value).flatMap((key) => places(value[key], [...path, key]))
      : []),
  ];
  const at = (json, path) => path.reduce((value, key) => value?.[key], json);
  fc.assert(
    fc.property(
      fc.constantFrom(...referenceBoards()),
      fc.nat(),
      fc.nat(),
      fc.constantFrom("delete", "copy", "twin", "twin", null, 0, 1, 14, "", "constructor", true, [], {}),
      (name, where, from, how) => {
        const json = boardJson(name);
        const all = places(json).slice(1);
        const path = all[where % all.length];
        const [parent, key] = [at(json, path.slice(0, -1)), path.at(-1)];
        const donors = how === "twin" ? all.filter((other) => other.at(-1) === key) : all;
        if (how !== "delete")
          parent[key] =
            how === "copy" || how === "twin" ? structuredClone(at(json, donors[from % donors.length])) : how;
        else if (Array.isArray(parent)) parent.splice(key, 1);
        else Reflect.deleteProperty(parent, key);
        const { findings, plan } = checkBoard(JSON.stringify(json));
        if (plan)
          assert.match(
            new Unit(json).run(...TO_CONSOLE, "route 2 all", "standby on", "export", "@wait 300", "diagnose")
              .text,
            /internal errors: none/,
          );
        else assert.ok(findings.some(({ severity }) => severity === "error"));
      },
    ),
    fuzzing(400),
  );
});

test("the wiring list gives pins, straps, level shifters and the resistors for boot", () => {
  const list = (name) => wiringList(loadBoard(name).board);
  assert.match(
    list("njw1328"),
    /GPIO 21 +bus 0 at 400 kHz: njw1328 SDA \(pin 7\)\n.*pull-up.*\n.*level shifter to 5 V for njw1328/,
  );
  assert.match(list("njw1328"), /GPIO 23 +njw1328 MUTE \(pin 8\), driven\n.*pull-down.*muted/);
  assert.match(list("njw1328"), /GPIO 34 +njw1328 VLOS_OUT \(pin 51\), sensed\n.*5 V/);
  assert.match(list("njw1329"), /GPIO 27 .*V- supply, driven\n.*pull-down/);
  assert.match(list("ncs6416-cascade"), /second: address 0x03 on bus 0: PROG \(pin 7\) to VCC/);
  assert.match(list("studio"), /mcp23017.a3 +njm2256 C inversion \(pin 10\)/);
});
