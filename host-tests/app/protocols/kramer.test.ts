import assert from "node:assert/strict";
import { test } from "node:test";
import { bytes, exchanges, inHex, speaking } from "../../support/exchanges.js";

const UNTOUCHED = { picture: [1, 1, 1, 1, 1, 1] };
const OUT_OF_RANGE = "50 80 82 81";

exchanges(
  "kramer2000",
  () => speaking("kramer2000"),
  inHex([
    ["00 80 80 81", "40 80 80 81"],
    ["01 82 83 81", "41 82 83 81", { picture: [1, 1, 2, 1, 1, 1] }],
    ["01 84 80 81", "41 84 80 81", { picture: [4, 4, 4, 4, 4, 4] }],
    ["03 81 80 81 0F 81 80 81", "43 81 80 81 4F 81 81 81"],
    ["03 81 81 81 0F 81 80 81", "43 81 81 81 4F 81 80 81", { before: "03 81 80 81" }],
    ["04 81 80 81", "44 81 80 81 41 81 83 81", { before: "03 81 80 81 01 82 83 81", ...UNTOUCHED }],
    ["05 80 83 81", "45 80 82 81", { before: "01 82 83 81" }],
    ["05 81 83 81", "45 81 81 81", { before: "03 81 80 81 01 82 83 81" }],
    ["0F 82 81 81", "4F 82 80 81"],
    ["1E 81 80 81 1F 80 80 81", "5E 81 80 81 5F 80 81 81"],
    ["3D 81 80 81 3D 83 80 81", "7D 80 D6 81 7D 81 80 81"],
    ["3E 81 81 81 3E 82 81 81 3E 83 81 81", "7E 81 88 81 7E 82 86 81 7E 83 A0 81"],
    ["02 82 83 81 06 80 83 81", "42 82 83 81 46 80 81 81", UNTOUCHED],
    ["02 82 80 81 02 80 81 81", "42 82 80 81 42 80 81 81", UNTOUCHED],
    ["02 89 81 81 02 81 87 81 16 81 82 81 19 81 80 81 13 81 80 81 08 80 81 81", OUT_OF_RANGE.repeat(6)],
    ["08 80 80 81 0B 80 80 81 0B FE 80 81", "48 80 80 81 4B 80 80 81 4B FE 80 81"],
    ["03 81 80 81 0D 0A 04 81 80 81", "43 81 80 81 44 81 80 81"],
    ["81 3F 80 80 81", "50 80 81 81"],
    ["3F 80 80 81", "50 80 81 81"],
    ["01 89 81 81 01 82 87 81 01 80 81 81 04 85 80 81", OUT_OF_RANGE.repeat(4), UNTOUCHED],
    ["01 82 83 82 41 82 83 81", "", UNTOUCHED],
    ["01 82 83 C5", "41 82 83 81"],
    ["81 FF 01 85 01 82 83 81 81", "41 82 83 81", { picture: [1, 1, 2, 1, 1, 1] }],
  ]),
);

exchanges(
  "kramer2000",
  () => speaking("kramer2000", "njw1329"),
  inHex([["01 80 82 81 05 80 82 81", "41 80 82 81 45 80 80 81", { picture: [1, null, 8] }]]),
);

exchanges("kramer3000", () => speaking("kramer3000"), [
  ["#\r", "~01@ OK\r\n"],
  ["#VID 2>3\r", "~01@VID 2>3\r\n", { picture: [1, 1, 2, 1, 1, 1] }],
  ["#01@v 2>1, 3>2\r\n", "~01@VID 2>1,3>2\r\n", { picture: [2, 3, 1, 1, 1, 1] }],
  ["#AV 4>*\r", "~01@AV 4>*\r\n", { picture: [4, 4, 4, 4, 4, 4] }],
  ["#VID 2>1,9>2\r", "~01@ERR003\r\n", UNTOUCHED],
  ["#02@VID 2>1\r", "", UNTOUCHED],
  ["#VID? 3\r", "~01@VID 2>3\r\n", { before: "#V 2>3\r" }],
  ["#VID? *\r", "~01@VID 1>1, 1>2, 1>3, 1>4, 1>5, 1>6\r\n"],
  ["#ROUTE 1,2,5|ROUTE? 1,2\r", "~01@ROUTE 1,2,5\r\n~01@ROUTE 1,2,5\r\n", { picture: [1, 5, 1, 1, 1, 1] }],
  ["#V 2>1|NOPE|V 3>2\r", "~01@VID 2>1\r\n~01@ERR002\r\n~01@VID 3>2\r\n"],
  ["#PRST-STO 3|PRST-LST?\r", "~01@PRST-STO 3\r\n~01@PRST-LST 1,3\r\n", { before: "#PRST-STO 1\r" }],
  ["#PRST-VID? 3,2\r", "~01@PRST-VID 3: 4>2\r\n", { before: "#V 4>2|PRST-STO 3|V 1>2\r" }],
  ["#PRST-RCL 3\r", "~01@PRST-RCL 3\r\n~01@VID 1>2\r\n", { before: "#PRST-STO 3|V 4>2\r", ...UNTOUCHED }],
  ["#PRST-DEL 3|PRST-RCL 3\r", "~01@PRST-DEL 3\r\n~01@ERR003\r\n", { before: "#PRST-STO 3\r" }],
  ["#SIGNAL? 2\r", "~01@SIGNAL 2,0\r\n"],
  ["#LOCK-FP 1|LOCK-FP?\r", "~01@LOCK-FP 1\r\n~01@LOCK-FP 1\r\n"],
  ["#INFO-IO?|INFO-PRST?\r", "~01@INFO-IO IN 8,OUT 6\r\n~01@INFO-PRST VID 32,AUD 0\r\n"],
  ["#MODEL?|VERSION?|SN?\r", "~01@MODEL Switchyard\r\n~01@VERSION 1.0.0\r\n~01@SN 0\r\n"],
  ["#AV-SW-TIMEOUT 0,8|AV-SW-TIMEOUT? 0\r", "~01@AV-SW-TIMEOUT 0,8\r\n~01@AV-SW-TIMEOUT 0,8\r\n"],
  ["#VID 2\r#VID *>1\rVID 2>1\r", "~01@ERR001\r\n".repeat(3), UNTOUCHED],
  ["#VMUTE 1,0\r", "~01@ERR003\r\n", UNTOUCHED],
  ["#VID2>3\r#v4>1\r", "~01@VID 2>3\r\n~01@VID 4>1\r\n", { picture: [4, 1, 2, 1, 1, 1] }],
  ["#VID 2>3\n#VID?3\n", "~01@VID 2>3\r\n".repeat(2)],
  ["#PRST-VID?|PRST-VID? 0\r", "~01@PRST-VID 0: 1>1, 1>2, 1>3, 1>4, 1>5, 1>6\r\n~01@ERR003\r\n"],
  ["#VID?\r", "~01@VID 1>1, 1>2, 1>3, 1>4, 1>5, 1>6\r\n"],
  ["#PRST-STO2|PRST-VID? 2\r", "~01@PRST-STO 2\r\n~01@PRST-VID 2: 1>1, 1>2, 1>3, 1>4, 1>5, 1>6\r\n"],
  ["#LCK ON|LCK?|lock-fp off\r", "~01@LOCK-FP ON\r\n~01@LOCK-FP 1\r\n~01@LOCK-FP OFF\r\n"],
  ["#PROT-VER?|NAME?|IDV\r", "~01@PROT-VER 3000:2.10\r\n~01@NAME ncs6416\r\n~01@IDV OK\r\n"],
  ["#DISPLAY? 2|DISPLAY? 7\r", "~01@DISPLAY 2,1\r\n~01@ERR003\r\n"],
  ["#HELP vmute|HELP NOPE\r", "~01@VMUTE:\r\nUSAGE: #VMUTE number|*,number\r\n~01@ERR002\r\n"],
  ["#LABEL 0,2,1,Door, left|LABEL? 0,2\r", "~01@LABEL 0,2,1,Door, left\r\n".repeat(2)],
  [
    "#LABEL 1,2,0,x|LABEL? 1,2\r",
    "~01@LABEL 1,2,0,x\r\n~01@LABEL 1,2,0,Out2\r\n",
    { before: "#LABEL 1,2,TV\r" },
  ],
  ["#FACTORY\r", "~01@FACTORY OK\r\n~01@VID 1>3\r\n", { before: "#V 2>3\r", ...UNTOUCHED }],
  ["#CPEDID 1,1,0,1|GEDID 0,1|VID$|?\r", `${"~01@ERR002\r\n".repeat(2)}${"~01@ERR001\r\n".repeat(2)}`],
  ["#AUD 2>3|AUD? 3|ROUTE 2,1,4\r", "~01@AUD 2>3\r\n~01@AUD 1>3\r\n~01@ROUTE 2,1,4\r\n", UNTOUCHED],
  ["#AUD 9>1|MUTE 1,1|MUTE? 1|AUD-LVL 1,1,0|AFV 1|ROUTE 0,1,2\r", "~01@ERR003\r\n".repeat(6), UNTOUCHED],
]);

exchanges("kramer3000", () => speaking("kramer3000", "njw1320"), [
  ["#VMUTE 2,0|VMUTE? 2\r", "~01@VMUTE 2,0\r\n~01@VMUTE 2,0\r\n", { picture: [1, null, 1] }],
  [
    "#VMUTE 2,1|VMUTE 3,2\r",
    "~01@VMUTE 2,1\r\n~01@VMUTE 3,2\r\n",
    { before: "#VMUTE 2,0\r", picture: [1, 1, null] },
  ],
  ["#VMUTE?\r", "~01@VMUTE 1,1\r\n~01@VMUTE 2,1\r\n~01@VMUTE 3,1\r\n"],
  ["#ROUTE?\r", "~01@ROUTE 1,1,1\r\n~01@ROUTE 1,2,1\r\n~01@ROUTE 1,3,1\r\n"],
  ["#STANDBY 1|STANDBY?\r", "~01@STANDBY 1\r\n".repeat(2), { picture: [1, null, null] }],
  ["#VID 0>3\r", "~01@VID 0>3\r\n", { picture: [1, 1, null] }],
  ["#SIGNAL? *\r", "~01@SIGNAL 1,0\r\n~01@SIGNAL 2,0\r\n~01@SIGNAL 3,0\r\n~01@SIGNAL 4,0\r\n"],
]);

exchanges("kramer3000", () => speaking("kramer3000", "studio"), [
  ["#AV-SW-MODE 1,1,2|AV-SW-MODE? 1,1\r", "~01@AV-SW-MODE 1,1,2\r\n".repeat(2)],
]);

exchanges("change-over", () => speaking("kramer2000"), [
  [`${bytes("38 80 83 81")}#V 2>1\r`, `${bytes("78 80 83 81")}~01@VID 2>1\r\n`],
  [
    `#P2000\r${bytes("01 83 81 81")}`,
    `~01@P2000 OK\r\n${bytes("41 83 81 81")}`,
    { before: bytes("38 80 83 81") },
  ],
]);

test("kramer3000: a command of 64 characters is taken, and one of 65 is not", () => {
  const unit = speaking("kramer3000");
  assert.equal(unit.send(`#VID 2>1${" ".repeat(56)}\r`).control, "~01@VID 2>1\r\n");
  assert.equal(unit.send(`#VID 3>1${" ".repeat(57)}\r`).control, "~01@ERR001\r\n");
});

test("both report the panel, signals and power-on, and the change-over is stored", () => {
  const elsewhere = ["@press in3", "@signal 3 on", "@wait 100", "@signal 3 off", "@wait 100", "lock on"];
  const unit = speaking("kramer2000", "njw1329");
  assert.equal(
    unit.run("@power-cycle", ...elsewhere).control,
    bytes("40 80 80 81 41 83 81 81 50 83 85 81 50 83 84 81 5E 81 80 81"),
  );
  unit.run("lock off", "route 1 1");
  unit.send(bytes("38 80 83 81"));
  assert.equal(
    unit.run("@power-cycle", ...elsewhere).control,
    ["Switchyard, njw1329, version 1.0.0", "VID 3>1", "SIGNAL 3,1", "SIGNAL 3,0", "LOCK-FP 1"]
      .map((text) => `~01@${text}\r\n`)
      .join(""),
  );
});

test("kramer3000: HELP lists the VS-44HN's commands but those for EDID, and each that it lists is known", () => {
  const unit = speaking("kramer3000");
  const [, list] = /^~01@Device available protocol 3000 commands:\r\n(.*)\r\n$/.exec(
    unit.send("#HELP\r").control,
  );
  const published =
    "# BUILD-DATE? DISPLAY? FACTORY HELP IDV INFO-IO? INFO-PRST? LOCK-FP LOCK-FP? MODEL? P2000 PROT-VER? " +
    "PRST-LST? PRST-RCL PRST-STO PRST-VID? RESET SIGNAL? SN? VERSION? VID VID?";
  for (const name of published.split(" ")) assert.ok(list.split(",").includes(name), name);
  assert.match(unit.send("#BUILDDATE?\r").control, /^~01@BUILD-DATE \d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d\r\n$/);
});

test("kramer3000: RESET answers, restarts, and keeps the routes", () => {
  const unit = speaking("kramer3000");
  assert.equal(
    unit.run('@send control "#V 4>2|RESET\\r"', "@wait 1000").control,
    "~01@VID 4>2\r\n~01@RESET OK\r\n~01@Switchyard, ncs6416, version 1.0.0\r\n",
  );
  assert.equal(unit.picture[1], 4);
});
