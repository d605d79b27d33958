import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { bytes, speaking } from "../../support/exchanges.js";
import { Unit } from "../../support/simulated-unit.js";
import { DIALECTS } from "../ports/dialects.js";

const SET_UP = ["preset save 1", "preset save 30", "route 2 1", "lock on"];

/** All that a command could have changed. */
function everything(unit) {
  return [unit.run("export", "@wait 500").text, unit.picture];
}

test("another ESP32's boot text on the SIS port neither unlocks the panel nor overwrites a preset", () => {
  const unit = new Unit("ncs6416");
  const run = unit.run(readFileSync(new URL("../../cases/ncs6416.stray-text.txt", import.meta.url), "utf8"));
  assert.doesNotMatch(run.text, /event:/);
  assert.match(unit.run("preset show 30").text, /^preset set 30 1=1 /);
  assert.equal(unit.send("X").control, "1\r\n");
});

for (const [protocol, bursts] of Object.entries({
  sis: [
    "rst:0x1 (POWERON_RESET),boot:0x13\r\nmode:DIO, clock div:1\r\nload:0x3fff0030,len:1184\r\n",
    "Backtrace:\r\n0x400d1a30,0x3ffb\r\n1.0.3\r\n30, and more\r\n",
    "\x1b[0;32mI (30) boot: version 1.2\x1b[0m\r\n",
    "v1.",
    "L30,",
    "?1*1B 1*B 3*!",
    "Warning|1.",
    "oops \x1bZXXX\r",
    "oops wZG|",
    "Wait \x1bZXXX\r",
  ],
  "sis-sw": ["error 4!", "done: 3%", "at 0x3f, 1B", "?2#"],
  kramer3000: ["see #PRST-RCL 1\r", "x#LOCK-FP 0|VMUTE 1,0|FACTORY\r", "#note #PRST-STO 30\r", "x#VID 3>*\r"],
  kramer2000: [
    bytes("C3 04 81 80 81"),
    bytes("41 42 1E 80 80 81"),
    bytes("01 82 03 9E 80 81"),
    bytes("FF 01 83 80 81"),
  ],
  svs: ["sent SVS_Power_OFF\r", "\xfeSVS_Manual_OFF\r"],
}))
  test(`${protocol}: after something that is no command, nothing is saved, recalled, locked, muted or reset`, () => {
    const unit = speaking(protocol, "njw1329", ...SET_UP);
    const before = everything(unit);
    for (const burst of bursts) {
      unit.send(burst);
      assert.deepEqual(everything(unit), before, JSON.stringify(burst));
    }
  });

test("sis: a whole tie passes among stray text, and any command after a pause or on a line of its own", () => {
  const unit = speaking("sis");
  assert.equal(unit.send("huh?3*2!").control, "E10\r\nOut02 In03 All\r\n");
  assert.equal(unit.send("1X").control, "Exe1\r\n");
  assert.equal(unit.send("huh?\r\n0X\r\n2X").control, "E10\r\nExe0\r\nExe2\r\n");
  assert.equal(unit.send("K1X").control, "E10\r\nE10\r\n");
});

const UNASKED = ["\0", "\x11", "\x13", "\x1b[I", "\x1b[200~", "\x1b[?1;2c", "\xff\xfd\x03", "\xef\xbb\xbf"];

for (const [protocol, command, reply] of [
  ["sis", "\x1bS2PRST\r", "PrstS02\r\n"],
  ["sis", "12,", "Spr12\r\n"],
  ["sis-sw", "1B", "Vmt1\r\n"],
  ["kramer3000", "#LOCK-FP 1\r", "~01@LOCK-FP 1\r\n"],
])
  test(`${protocol}: what terminals send unasked is ignored before and within ${JSON.stringify(command)}`, () => {
    const unit = speaking(protocol, "njw1329");
    for (const noise of UNASKED)
      assert.equal(unit.send(noise + [...command].join(noise) + noise).control, reply, JSON.stringify(noise));
  });

test("svs: what terminals send unasked is ignored", () => {
  const unit = speaking("svs");
  UNASKED.forEach((noise, index) => {
    const input = 2 + (index % 2);
    unit.send([...DIALECTS.svs.tie(input)].join(noise));
    assert.equal(unit.picture[0], input);
  });
});
