import assert from "node:assert/strict";
import { test } from "node:test";
import { exchanges, speaking } from "../../support/exchanges.js";
import { Unit } from "../../support/simulated-unit.js";

const UNTOUCHED = { picture: [1, 1, 1, 1, 1, 1] };
const TAGGED = { before: "3*2!\x1b3CV\r" };

exchanges("sis", () => new Unit("ncs6416"), [
  ["3*2!", "Out02 In03 All\r\n", { picture: [1, 3, 1, 1, 1, 1] }],
  [
    "1*1!02*02&003*003%",
    "Out01 In01 All\r\nOut02 In02 RGB\r\nOut03 In03 Vid\r\n",
    { picture: [1, 2, 3, 1, 1, 1] },
  ],
  ["\r\n4*1!\r\n", "Out01 In04 All\r\n"],
  ["5*6$", "Out06 In05 Aud\r\n", UNTOUCHED],
  ["5*!", "In05 All\r\n", { picture: [5, 5, 5, 5, 5, 5] }],
  ["5*&6*%7*$", "In05 RGB\r\nIn06 Vid\r\nIn07 Aud\r\n", { picture: [6, 6, 6, 6, 6, 6] }],
  ["\x1b+Q3*4!3*5%3*6$\r", "Qik\r\n", { picture: [1, 1, 1, 3, 3, 1] }],
  ["w+Q2*!3*1!4*2!3*1!5*1!|", "Qik\r\n", { picture: [5, 4, 2, 2, 2, 2] }],
  ["w+Q9*1!2*1!|", "E01\r\n", UNTOUCHED],
  ["w+q2*1!|", "Qik\r\n", { picture: [2, 1, 1, 1, 1, 1] }],
  ["\x1b+Q3*4!9*5!\n", "E01\r\n", UNTOUCHED],
  ["\x1b+Q3*4!3*\r", "E10\r\n", UNTOUCHED],
  ["2&2%2$2!", "03\r\n03\r\n03\r\n03\r\n", { before: "3*2!", picture: [1, 3, 1, 1, 1, 1] }],
  ["2%", "Out02 In03 Vid\r\n", TAGGED],
  ["\x1b0*1*1VC\r", "01 03 01 01 01 01 -- -- -- -- -- -- -- -- -- -- Vid\r\n", { before: "3*2!" }],
  ["\x1b0*2*2VC\r", "Vgp00 Out02 03 01 01 01 01 -- -- -- -- -- -- -- -- -- -- -- Aud\r\n", TAGGED],
  ["\x1b4*1*1VC\r", "01 03 01 01 01 01 -- -- -- -- -- -- -- -- -- -- Vid\r\n", { before: "3*2!4,5*!" }],
  ["7,", "Spr07\r\n"],
  ["7.", "Rpr07\r\nOut02 In01 All\r\n", { before: "7,3*2!", ...UNTOUCHED }],
  ["7.33,0.", "E11\r\nE11\r\nE11\r\n"],
  ["\x1b+2P4*1!5*2%\r2.", "Spr02\r\nRpr02\r\n", { before: "\x1b0CV\r", picture: [4, 5, 1, 1, 1, 1] }],
  ["0LS", "00000000\r\n"],
  ["0ls", "In00 00000000\r\n", TAGGED],
  ["1LS9LS", "000.00,000.00\r\nE01\r\n"],
  ["1XX2X0X3X", "Exe1\r\n1\r\nExe2\r\nExe0\r\nE13\r\n"],
  ["X", "Exe0\r\n", TAGGED],
  ["iNQ", "V08X06 A08X06\r\n60-000-00\r\n1.00\r\n"],
  ["\x1bCV\r\x1b2CV\r\x1b4CV\r", "1\r\nVrb2\r\nE13\r\n"],
  ["\x1b3,Front DoorNI\r\x1b3NI\r", "Nmi03,Front Door\r\nFront Door\r\n"],
  ["W2,TVNO|W2NO|", "Nmo02,TV\r\nTV\r\n"],
  ["\x1b1NG\r\x1b1,ShowNG\r\x1b1NG\r", "[unassigned]\r\nNmg01,Show\r\nShow\r\n"],
  ["\x1b1,a+bNG\r\x1b1,Thirteen charNI\r", "E13\r\nE13\r\n"],
  ["\x1b9NI\r\x1b7NO\r\x1b33NG\r", "E01\r\nE12\r\nE11\r\n"],
  ["\x1b1*0D\r\x1b1*4D\r", "Out01 Dly00\r\nE14\r\n"],
  ["\x1bZG\r1.", "Zpg\r\nE11\r\n", { before: "1," }],
  ["\x1bZXXX\r", "Zpx\r\nOut02 In01 All\r\n", { before: "3*2!", ...UNTOUCHED }],
  ["9*1!1000*1!", "E01\r\nE01\r\n", UNTOUCHED],
  ["2*7!2*0!7%", "E12\r\nE12\r\nE12\r\n", UNTOUCHED],
  [
    "\x1bS4PRST\r3*2!\x1bR4PRST\r",
    "PrstS04\r\nOut02 In03 All\r\nPrstR04\r\n",
    { before: "\x1b0CV\r", ...UNTOUCHED },
  ],
  ["\x1b4ZG\r4.5.", "Zpg04\r\nE11\r\nRpr05\r\n", { before: "4,5," }],
  ["1I2I", "Switchyard\r\nncs6416 8x6 analog switcher\r\n"],
  ["*Q0Q1Q", "1.00.0000\r\n1.00-1.00.0000-1.00.0000*\r\n1.00\r\n"],
  ["\x1bCN\r\x1b2D\r\x1bZD\rw0echo|", "ncs6416\r\n00\r\nZpd\r\nEcho0\r\n"],
  ["\x1bZQQQ\r\x1bZY\r1.", "Zpq\r\nZpy\r\nE11\r\n", { before: "1," }],
  ["\x1b +Q 2*1! 3*2!\r", "Qik\r\n", { picture: [2, 3, 1, 1, 1, 1] }],
  ["3*1!\r\x004*2!\r\x00", "Out01 In03 All\r\nOut02 In04 All\r\n"],
  ["wIHDCP\r1X2*1!", "E10\r\nExe1\r\nOut01 In02 All\r\n"],
  ["X\nWVM\r\n2.\n", "0\r\n000000\r\nRpr02\r\n", { before: "2," }],
  ["wCH|wCI|w2BOOT|", "E14\r\nE14\r\nE13\r\n"],
  ["Y", "E10\r\n"],
  ["2*1*1!", "E10\r\n", UNTOUCHED],
  ["\x1bBOGUS\r", "E10\r\n"],
  ["0*1!1*1B", "E14\r\nE14\r\n", UNTOUCHED],
  ["1*1Z1*5G1+V1g", "E14\r\nE14\r\nE14\r\nE14\r\n", UNTOUCHED],
]);

exchanges("sis", () => new Unit("njw1328"), [
  ["3*1!", "Out01 In03 All\r\nOut02 In03 All\r\n", { picture: [3, 3, 1, 8, 8] }],
  ["0*3!3%", "Out03 In00 All\r\n00\r\n", { picture: [1, 1, null, 8, 8] }],
  ["0*!", "In00 All\r\n", { picture: [null, null, null, null, null] }],
  ["9*!", "In09 All\r\n", { picture: [1, 1, 1, 9, 9] }],
  ["8*1!", "E14\r\n"],
  ["\x1b+Q4*3!2*1!3*2!\r", "E14\r\n", { picture: [1, 1, 1, 8, 8] }],
  ["\x1b1PSAV\r\x1bPSAV\r", "Psav1\r\n1\r\n", { picture: [null, null, null, null, null] }],
  ["2*1B2B\x1bVM\r", "Vmt2*1\r\n1\r\n01000\r\n", { picture: [1, null, 1, 8, 8] }],
  ["2B\x1bVM\r", "Vmt2*0\r\nMut00000\r\n", TAGGED],
  ["1*B", "Vmt1\r\n", { picture: [null, null, null, null, null] }],
  ["0*B", "Vmt0\r\n", { before: "1*B", picture: [1, 1, 1, 8, 8] }],
  ["2*0B2*2B", "Vmt2*0\r\nE13\r\n", { before: "2*1B", picture: [1, 1, 1, 8, 8] }],
  ["\x1bZZ\r", "Zpz\r\n", { before: "1*B", picture: [1, 1, 1, 8, 8] }],
  ["\x1b+3P0*!\r3.", "Spr03\r\nRpr03\r\n", { before: "\x1b0CV\r", picture: [null, null, null, null, null] }],
]);

exchanges("sis as a dxp", () => speaking("sis", "njw1320", "model control dxp"), [
  ["3*2!2!", "Out2 In3 All\r\n3\r\n", { picture: [1, 3, 1] }],
  ["3*!", "In3 All\r\n"],
  ["2*2B2*0B", "Vmt2*2\r\nVmt2*0\r\n"],
  ["NQ0LS", "60-000-00\r\n1.00\r\n0000\r\n"],
  ["NQ0LS2%1B", "Pno60-000-00\r\nVer01*1.00\r\nFrq00 0000\r\nOut2 In3 Vid\r\nVmt1*0\r\n", TAGGED],
  ["I1I", "Info00*V04X03 A04X03\r\nInf01*Switchyard\r\n", TAGGED],
  ["w0*1*1VC\r\n", "Vgp00*Out01 01 03 01 -- -- -- -- -- -- -- -- -- -- -- -- -- Vid\r\n", TAGGED],
  ["w1,Sixteen letters.NI\rw1NI\r", "Nmi1,Sixteen letters.\r\n".repeat(2), TAGGED],
]);

exchanges("sis-sw", () => speaking("sis-sw", "njw1329"), [
  ["3!", "In3 All\r\n", { picture: [3, 1, 8] }],
  ["4&5$", "In4 Vid\r\nIn5 Aud\r\n", { picture: [4, 1, 8] }],
  ["0!", "In0 All\r\n", { picture: [null, 1, 8] }],
  ["0S2S", "Sig 0 0 0 0 0 0 0 0 0 0\r\n0\r\n"],
  ["1BB", "Vmt1\r\n1\r\n", { picture: [null, 1, 8] }],
  ["0BB", "Vmt0\r\n0\r\n", { before: "1B", picture: [1, 1, 8] }],
  ["2#3!1#3!", "F2\r\nE06\r\nF1\r\nIn3 All\r\n"],
  ["I", "V3 A3 F1 Vmt0 Amt0\r\n", { before: "3!" }],
  ["!&$#", "3\r\n3\r\n3\r\n1\r\n", { before: "3!" }],
  ["\x1b3CV\r!B", "Vrb3\r\nIn1 All\r\nVmt0\r\n"],
  ["1XX1I", "Exe1\r\n1\r\nSwitchyard\r\n"],
  ["\x1b1AUSW\r\x1bAUSW\r#\x1b3AUSW\r", "Ausw1\r\n1\r\n2\r\nE13\r\n"],
  ["\x1b2,DoorNI\r\x1b2NI\r", "Nmi02,Door\r\nDoor\r\n"],
  ["1ZZ+V5V", "E14\r\n".repeat(4)],
  ["NQ", "60-000-00\r\n1.00\r\n"],
  ["11!3#2BY", "E01\r\nE09\r\nE13\r\nE10\r\n", { picture: [1, 1, 8] }],
]);

test("sis: the banner comes at power-on, and it and the part number can be set", () => {
  const unit = new Unit("ncs6416");
  assert.equal(unit.boot.control, "(c) Copyright 2026, Switchyard, ncs6416, V1.00, 60-000-00\r\n");
  assert.equal(
    unit.run("set banner (c) Mine", "set part 60-1", "@power-cycle", '@send control "N"').control,
    "(c) Mine\r\n60-1\r\n",
  );
});

test("sis: changes made elsewhere are reported in verbose 1 and 3, as ties or as Qik", () => {
  const unit = new Unit("njw1328");
  const run = unit.run("@press in4", "@press mute", "lock on", "preset save 2", "preset recall 2");
  assert.equal(run.control, "Out01 In04 All\r\nOut02 In04 All\r\nVmt01*1\r\nExe1\r\nSpr02\r\nRpr02\r\n");
  assert.equal(unit.run("set qik control on", "route 2 all").control, "Qik\r\n");
  unit.send("\x1b2CV\r");
  unit.run("@power-cycle");
  assert.equal(unit.run("route 3 all").control, "");
});

test("sis: presence is what was seen, and a live input has the nominal rates", () => {
  const unit = new Unit("njw1329-auto");
  unit.run("@signal 3 on", "@signal 6 on", "@wait 1500");
  assert.equal(unit.send("0LS3LS").control, "0010010000\r\n015.73,059.94\r\n");
});

test("sis: what is left of line noise does not spoil a command that comes after a pause", () => {
  const unit = new Unit("ncs6416");
  for (const noise of ["\xff7", "\x00Wab", "\x1b\xfe", "\x83 2*", "hello world", "Warning: low"]) {
    unit.send(noise);
    assert.equal(unit.send("3*1!").control, "Out01 In03 All\r\n");
  }
});

test("sis: a half-sent command times out after 10 s", () => {
  const unit = new Unit("ncs6416");
  assert.equal(
    unit.run('@send control "3*"', "@wait 9000", '@send control "2!"').control,
    "Out02 In03 All\r\n",
  );
  assert.equal(unit.run('@send control "4*"', "@wait 10100", '@send control "2!"').control, "03\r\n");
  assert.equal(
    unit.run('@send control "\\u001b+1P2*2!"', "@wait 10100", '@send control "1."').control,
    "E17\r\nE11\r\n",
  );
});

test("sis-sw: Sig reports, the panel's choices, and auto mode on the highest input", () => {
  const unit = speaking("sis-sw", "njw1329-auto", "auto 1 off", "auto 2 off");
  assert.equal(
    unit.run("@signal 5 on", "@wait 900", "@press in2", "route 9 2").control,
    "Sig 0 0 0 0 1 0 0 0 0 0\r\nIn2 All\r\n",
  );
  assert.equal(
    unit.run('@send control "2#"', "@wait 200", "@signal 3 on", "@wait 1500").control,
    "F2\r\nIn5 All\r\nSig 0 0 1 0 1 0 0 0 0 0\r\n",
  );
  assert.equal(unit.run("set target control 2", '@send control "10!"').control, "In10 All\r\n");
  assert.deepEqual(unit.picture, [5, 10]);
});

test("sis: the model is stored, and a dxp reports ties, mutes and signals in its own forms", () => {
  const unit = speaking(
    "sis",
    "njw1329-auto",
    "auto 1 off",
    "auto 2 off",
    "model control dxp",
    "@power-cycle",
  );
  assert.equal(
    unit.run("route 3 1", "mute 1", "@signal 2 on", "@wait 1500").control,
    "Out1 In3 All\r\nVmt1*1\r\nFrq00 0100000000\r\n",
  );
});

test("sis: a board with a network gives its addresses, and BOOT restarts", () => {
  const unit = speaking("sis", "ncs6416-ethernet", "@wait 5000");
  const [, address] = /(\d+\.\d+\.\d+\.\d+)/.exec(unit.run("network").text);
  assert.equal(unit.send("wCI|").control, `${address}\r\n`);
  assert.match(unit.send("wCH|").control, /^([\dA-F]{2}-){5}[\dA-F]{2}\r\n$/);
  assert.match(unit.run('@send control "w1BOOT|"', "@wait 1000").control, /^Boot1\r\n\(c\) Copyright/);
});
