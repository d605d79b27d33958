import assert from "node:assert/strict";
import { test } from "node:test";
import { bytes, exchanges, inHex, speaking } from "../../support/exchanges.js";

const withAudio = (protocol) => () => speaking(protocol, "ncs6416-av");
const after = (picture, sound, before) => ({ picture, sound, before });
const BLANKS = " --".repeat(12);

exchanges("sis with audio", withAudio("sis"), [
  ["3*2!", "Out02 In03 All\r\n", after([1, 3, 1, 1], [1, 3, 1, 1])],
  ["3*2$2$2%", "Out02 In03 Aud\r\n03\r\n01\r\n", after([1, 1, 1, 1], [1, 3, 1, 1])],
  ["3*2%", "Out02 In03 Vid\r\n", after([1, 3, 1, 1], [1, 1, 1, 1])],
  ["4*2!", "Out02 In04 All\r\n", after([1, 4, 1, 1], [1, 4, 1, 1], "3*2$")],
  ["2*$0*4$", "In02 Aud\r\nOut04 In00 Aud\r\n", after([1, 1, 1, 1], [2, 2, 2, null])],
  ["w+Q2*1%3*1$4*2!|", "Qik\r\n", after([2, 4, 1, 1], [3, 4, 1, 1])],
  [
    "w0*1*2VC|w1*1*2VC|",
    `01 01 01 01${BLANKS} Aud\r\n01 03 01 01${BLANKS} Aud\r\n`,
    { before: "3*2$1,1*2!" },
  ],
  [
    "w+1P2*1%3*1$|1.",
    "Spr01\r\nRpr01\r\nOut01 In02 Vid\r\nOut01 In03 Aud\r\n",
    after([2, 1, 1, 1], [3, 1, 1, 1]),
  ],
  ["2*1Z2Z2*1B3*1ZwVM|", "Amt2*1\r\n1\r\nVmt2*1\r\nAmt3*1\r\n0320\r\n", { sound: [1, null, null, 1] }],
  ["1*Z", "Amt1\r\n", after([1, 1, 1, 1], [null, null, null, null])],
  ["wZZ|", "Zpz\r\n", after([1, 1, 1, 1], [1, 1, 1, 1], "1*Z1*B")],
  ["1V1+V1*70V1+V1-V", "64\r\nOut01 Vol66\r\nOut01 Vol70\r\nOut01 Vol70\r\nOut01 Vol68\r\n"],
  ["1*67VwZV|1V", "Out01 Vol66\r\nZpv\r\n64\r\n"],
  ["1*50V5*1Z1*2Z6*1$", "E14\r\nE12\r\nE13\r\nE01\r\n"],
  ["1G1*0G1*3G", "+00\r\nIn01 Aud+00\r\nE14\r\n"],
  ["I", "V05X04 A05X04\r\n"],
]);

exchanges("sis-sw with audio", withAudio("sis-sw"), [
  ["2&3$1ZI", "In2 Vid\r\nIn3 Aud\r\nAmt1\r\nV2 A3 F1 Vmt0 Amt1\r\n", after([2, 1, 1, 1], [null, 1, 1, 1])],
  ["$Z+VV", "3\r\n0\r\nVol66\r\n66\r\n", { before: "3$" }],
]);

exchanges("kramer3000 with audio", withAudio("kramer3000"), [
  ["#VID 2>1|AFV?\r", "~01@VID 2>1\r\n~01@AFV 0\r\n", after([2, 1, 1, 1], [2, 1, 1, 1])],
  [
    "#AUD 3>1|VID 2>1|AUD? 1\r",
    "~01@AUD 3>1\r\n~01@VID 2>1\r\n~01@AUD 3>1\r\n",
    after([2, 1, 1, 1], [3, 1, 1, 1]),
  ],
  ["#AFV 1|V 2>*|AFV?\r", "~01@AFV 1\r\n~01@VID 2>*\r\n~01@AFV 1\r\n", after([2, 2, 2, 2], [1, 1, 1, 1])],
  ["#AFV 0\r", "~01@AFV 0\r\n~01@AUD 1>2\r\n", after([1, 1, 1, 1], [1, 1, 1, 1], "#AUD 3>2\r")],
  ["#AV 4>2\r", "~01@AV 4>2\r\n", after([1, 4, 1, 1], [1, 4, 1, 1], "#AUD 3>2\r")],
  ["#ROUTE 2,3,5|ROUTE? 2,3\r", "~01@ROUTE 2,3,5\r\n".repeat(2), { sound: [1, 1, 5, 1] }],
  ["#MUTE 2,1|MUTE? 2\r", "~01@MUTE 2,1\r\n".repeat(2), after([1, 1, 1, 1], [1, null, 1, 1])],
  [
    "#AUD-LVL 1,2,4|VOLUME 2,--|AUD-LVL? 1,2\r",
    "~01@AUD-LVL 1,2,4\r\n~01@VOLUME 2,2\r\n~01@AUD-LVL 1,2,2\r\n",
  ],
  ["#AUD-LVL 1,2,-3|AUD-LVL 0,1,0|MUTE 5,1\r", "~01@ERR003\r\n".repeat(3)],
  [
    "#PRST-AUD? 1,2|INFO-PRST?\r",
    "~01@PRST-AUD 1: 3>2\r\n~01@INFO-PRST VID 32,AUD 32\r\n",
    { before: "#A 3>2|PRST-STO 1\r" },
  ],
]);

exchanges(
  "kramer2000 with audio",
  withAudio("kramer2000"),
  inHex([
    ["01 82 81 81", "41 82 81 81", after([2, 1, 1, 1], [2, 1, 1, 1])],
    ["02 83 82 81 06 80 82 81", "42 83 82 81 46 80 83 81", after([1, 1, 1, 1], [1, 3, 1, 1])],
    [
      "08 80 81 81 01 82 81 81 0B 80 80 81",
      "48 80 81 81 41 82 81 81 4B 80 81 81",
      after([2, 1, 1, 1], [1, 1, 1, 1]),
    ],
    ["16 82 84 81 18 82 80 81 19 82 80 81", "56 82 84 81 58 82 80 81 59 82 86 81"],
    ["3E 81 82 81 3E 82 82 81", "7E 81 85 81 7E 82 84 81"],
  ]),
);

for (const [protocol, said] of [
  ["sis", "Out01 In02 All\r\nOut01 In03 Aud\r\nOut01 In02 All\r\n"],
  ["sis-sw", "In2 All\r\nIn3 Aud\r\nIn2 All\r\n"],
  ["kramer2000", bytes("41 82 81 81 42 82 81 81 42 83 81 81 42 82 81 81")],
  ["kramer3000", "~01@VID 2>1\r\n~01@AUD 2>1\r\n~01@AUD 3>1\r\n~01@AUD 2>1\r\n"],
])
  test(`${protocol}: audio that follows, breaks away and joins again elsewhere is reported`, () => {
    assert.equal(withAudio(protocol)().run("route 2 1", "audio 3 to 1", "audio follow 1").control, said);
  });

test("an audio mute and a gain that are set elsewhere are reported", () => {
  for (const [protocol, said] of [
    ["sis", "Amt01*1\r\nOut01 Vol66\r\n"],
    ["sis-sw", "Amt1\r\nVol66\r\n"],
    ["kramer3000", "~01@MUTE 1,1\r\n~01@AUD-LVL 1,1,2\r\n"],
  ]) {
    const unit = speaking(protocol, "ncs6416-av", "protocol console sis");
    assert.equal(unit.send("1*1Z", "console").control + unit.send("1+V", "console").control, said);
  }
});
