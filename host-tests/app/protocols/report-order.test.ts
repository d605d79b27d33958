import assert from "node:assert/strict";
import { test } from "node:test";
import { bytes, speaking } from "../../support/exchanges.js";

for (const [protocol, said] of [
  ["sis", "Rpr02\r\nOut01 In01 All\r\nOut04 In01 All\r\n"],
  ["kramer2000", bytes("44 82 80 81 41 81 81 81 41 81 84 81")],
  ["kramer3000", "~01@PRST-RCL 2\r\n~01@VID 1>1\r\n~01@VID 1>4\r\n"],
])
  test(`${protocol}: a recall made elsewhere is told before its ties`, () => {
    const unit = speaking(protocol, "ncs6416", "preset save 2", "route 3 to 1 4");
    assert.equal(unit.run("preset recall 2").control, said);
  });

for (const [protocol, said] of [
  ["sis", "Out02 In03 All\r\nOut01 In03 All\r\n"],
  ["kramer2000", bytes("41 83 82 81 41 83 81 81")],
  ["kramer3000", "~01@VID 3>2\r\n~01@VID 3>1\r\n"],
])
  test(`${protocol}: the chosen output is told before its mate`, () => {
    assert.equal(speaking(protocol, "njw1328").run("route 3 2").control, said);
  });

for (const [protocol, said] of [
  ["sis-sw", "In5 All\r\nSig 0 0 0 0 1 0 0 0 0 0\r\n"],
  ["kramer2000", bytes("41 85 81 81 50 85 85 81")],
  ["kramer3000", "~01@VID 5>1\r\n~01@SIGNAL 5,1\r\n"],
])
  test(`${protocol}: the input that auto mode picks is told before the signal`, () => {
    const unit = speaking(protocol, "njw1329-auto", "@wait 6000");
    assert.equal(unit.run("@signal 5 on", "@wait 1500").control, said);
  });
