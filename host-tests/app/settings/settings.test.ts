import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { readFlash } from "../../../cli/flash-file.js";
import { entriesFor, Flash } from "../../../simulator/esp32/flash.js";
import { quietUnit, Unit } from "../../support/simulated-unit.js";

const copy = (flash) => new Flash(flash.records);
const exported = (unit) =>
  unit.run("export", "@wait 2000").lines.filter((line) => !line.startsWith("event:"));
const paste = (unit, lines) =>
  unit.run(
    `@send console ${JSON.stringify(Buffer.from(`${lines.join("\r\n")}\r\n`).toString("latin1"))}`,
    "@wait 3000",
  );

/** CRC-16/CCITT-FALSE, bit by bit. */
function sealed(...bytes) {
  let crc = 0xffff;
  for (const byte of bytes)
    for (let bit = 7; bit >= 0; bit--)
      crc = ((crc << 1) & 0xffff) ^ ((crc >> 15) ^ ((byte >> bit) & 1) ? 0x1021 : 0);
  return [...bytes, crc >> 8, crc & 0xff];
}

const SET_UP = [
  ...[
    "routes 4,3,3,2,7,6,0,9",
    "mute 3",
    "gain 2 4",
    "gain 6 0",
    "aux 1 mid",
    "overlay on",
    "overlay colour red",
    "overlay standard pal",
  ],
  ...[
    "preset save 1 Movie night",
    "route 2 1",
    "overlay invert-y on",
    "preset save 32",
    "preset set 5 1=3 8=8m",
  ],
  ...[
    'name input 3 "Télé \\"2\\" \\\\ 🎮"',
    "name output 1 all",
    "auto 5 priority",
    "priority 5 7 5",
    "lock menu",
  ],
  ...[
    "set hold 700",
    "set loss 9000",
    "set sleep 600",
    "set dim 0",
    "set banner Hello, room",
    "set part 60-123-45",
    "set serial A7",
  ],
  ...[
    "set target control 2",
    "set verbose control 3",
    "set qik control on",
    "protocol control kramer3000 19200",
    "standby on",
  ],
];

test("everything is as it was after a power cut", () => {
  const unit = new Unit("studio");
  assert.doesNotMatch(unit.run(...SET_UP).text, /error/);
  const before = exported(unit);
  assert.deepEqual(unit.run("@power-cycle").of("flash"), []);
  assert.deepEqual(exported(unit), before);
  unit.run("auto 5 off", "standby off");
  assert.deepEqual(unit.picture, [2, 3, null, 2, 7, 6, null, 9]);
});

test("settings stored in format version 1 open whole", () => {
  const fixture = (name) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
  const unit = new Unit(fixture("board-v1.json"), { flash: readFlash(fixture("flash-v1.json")) });
  assert.doesNotMatch(unit.boot.text, /settings:/);
  const lines = exported(unit);
  const expected = [
    ...[
      "routes 2,3,3,2,7,6,0,9",
      "mute 3",
      "gain 2 4",
      "gain 6 0",
      "aux 1 mid",
      "overlay on",
      "overlay colour red",
      "overlay invert-y on",
    ],
    ...[
      "overlay standard pal",
      "standby on",
      'name input 3 "Télé \\"2\\" \\\\ 🎮"',
      'name output 1 "all"',
      'name preset 1 "Movie night"',
    ],
    ...[
      "preset set 1 1=4 2=3 3=3m 4=2 5=7 6=6 7=0 8=9 gain2=4 gain6=0",
      "preset set 1 aux1=mid overlay=on colour=red standard=pal",
    ],
    ...[
      "preset set 5 1=3 8=8m",
      "preset set 32 aux1=mid overlay=on colour=red invert-y=on standard=pal",
      "auto 5 priority",
      "priority 5 7 5",
    ],
    ...[
      "lock menu",
      "set hold 700",
      "set loss 9000",
      "set sleep 600",
      "set dim 0",
      'set banner "Hello, room"',
      "set part 60-123-45",
    ],
    ...[
      "set serial A7",
      "set target control 2",
      "set verbose control 3",
      "set qik control on",
      "protocol control kramer3000 19200",
    ],
  ];
  assert.deepEqual(
    expected.filter((line) => !lines.includes(line)),
    [],
  );
});

test("records are laid out as documented", () => {
  assert.deepEqual(sealed(...Buffer.from("123456789")).slice(-2), [0x29, 0xb1]);
  const unit = new Unit("njw1320");
  unit.run("route 3 2", "mute 3", "gain 2 0", "aux 1 high", "name input 4 TV");
  assert.deepEqual(
    unit.flash.records.get("switchyard/state"),
    sealed(1, 0b11, 3, 1, 1, 2, 3, 3, 0x81, 0, 2, 0, 1, 1, 2),
  );
  assert.deepEqual(unit.flash.records.get("switchyard/input.4"), sealed(1, 0x54, 0x56));
});

test("no wrong input is shown on the way up, where the chip wakes dark", () => {
  for (const name of ["njw1328", "njw1329"]) {
    const unit = new Unit(name);
    unit.run("route 5 1", "mute 2", "@wait 1000");
    const boot = unit.run("@power-cycle");
    assert.deepEqual([boot.shown(1), boot.shown(2)], [[null, 5], [null]]);
  }
  const unit = new Unit("ncs6416");
  unit.run("route 5 all", "@wait 1000");
  assert.ok(
    unit
      .run("@power-cycle")
      .writes(0x43)
      .every(([byte]) => (byte & 7) === 0b100),
  );
});

test("a recall is one transfer for each NJW chip, and only the NCS6416 outputs that differ", () => {
  const unit = quietUnit("studio");
  unit.run(
    "preset save 7",
    "routes 4,3,3,2,7,6,7,9",
    "mute 3 7",
    "gain 2 4",
    "aux 3 high",
    "overlay colour red",
    "overlay on",
    "standby on",
    "standby off",
  );
  const run = unit.run("preset recall 7");
  assert.deepEqual(
    [run.writes(0x4b).length, run.writes(0x4a).length, run.writes(0x43).length, run.writes(0x20).length],
    [1, 1, 3, 1],
  );
  assert.equal(run.writes(0x4b, 1).filter((bytes) => bytes.length === 3).length, 1);
  assert.deepEqual(unit.picture, [1, 1, 1, 1, 5, 5, 5, 8]);
  assert.match(unit.run("preset delete 7", "preset recall 7").text, /error: preset 7 is empty/);
});

test("what is saved on purpose is in flash before the reply, and a route within 1 s", () => {
  const unit = new Unit("studio");
  for (const command of [
    "preset save 2",
    "name input 1 A",
    "lock on",
    "auto 1 priority",
    "set loss 1",
    "gain 2 4",
    "overlay on",
    "baud control 2400",
  ]) {
    const { events } = unit.run(command);
    const reply = events.findLastIndex(
      ({ port, text }) => port === "console" && /[:(]|^set loss 1\r/.test(text),
    );
    const written = events.findLastIndex(({ type }) => type === "flash");
    assert.ok(written >= 0 && written < reply, command);
  }
  for (let n = 0; n < 20; n++) {
    const run = unit.run(`route ${2 + (n % 2)} 2`, "@wait 2000");
    assert.ok(run.of("flash")[0].t - run.startedAt <= 1000);
  }
  assert.deepEqual(unit.run("route 3 2", "lock on", "@wait 2000").of("flash"), []);
});

test("1,000 detents in one spin cost at most 5 flash writes", () => {
  for (const ms of [5, 100, 250]) {
    const unit = new Unit("njw1328");
    assert.ok(unit.run(`@turn 1000 ${ms}`, "@wait 1000").of("flash").length <= 5);
    unit.run("@power-cycle");
    assert.equal(unit.picture[0], 1 + (1000 % 7));
  }
});

test("under endless switching, writes back off to what the flash can stand for ten years", () => {
  const unit = new Unit("ncs6416-cascade");
  const minutes = (count) =>
    Array.from({ length: 60 * count }, (_, n) => [
      `@send control "${9 + (n % 6)}*${1 + (n % 5)}!"`,
      "@wait 930",
    ]).flat();
  unit.run(...minutes(2));
  const writes = unit.run(...minutes(15)).of("flash");
  assert.ok(writes.length >= 9 && writes.length <= 10, `${writes.length} writes`);
  const tenYears = (writes.length / 15) * 60 * 24 * 3653 * entriesFor(96);
  assert.ok(tenYears / 126 / 2 < 100_000);
  const { picture } = unit;
  assert.equal(unit.run("@wait 5000").of("flash").length, 1);
  assert.equal(unit.run("route 14 6", "@wait 900").of("flash").length, 1);
  unit.run("@power-cycle");
  assert.deepEqual(unit.picture, picture.with(5, 14));
});

test("a busy hour is saved change by change, and no pace outruns the reserve of 200 and a write in 90 s", () => {
  const unit = quietUnit("ncs6416-cascade");
  const change = (n) => unit.run(`route ${9 + (n % 5)} 1`, "@wait 900").of("flash").length;
  let writes = 0;
  for (let n = 1; n <= 300; n++) {
    const prompt = change(n);
    if (n <= 200) assert.equal(prompt, 1, `change ${n}`);
    writes += prompt + (n % 3 ? 0 : unit.run("@wait 5000").of("flash").length);
  }
  assert.ok(writes <= 200 + unit.simulation.world.now / 90e6, `${writes} writes`);
  const { picture } = unit;
  unit.run("@wait 90000", "@power-cycle");
  assert.deepEqual(unit.picture, picture);
});

test("timers, debouncing and saving work across the sign change and the wrap of the tick counter", () => {
  const script = [
    "@signal 2 on",
    "@wait 300",
    "@press in3",
    "@turn 3 20",
    "@signal 5 on",
    "@wait 900",
    "@fault njw1329 reset",
    "@wait 1500",
    "diagnose",
  ];
  const expected = new Unit("njw1329-auto").run(...script).events;
  assert.ok(expected.some(({ type }) => type === "flash"));
  for (const edge of [2 ** 31, 2 ** 32])
    for (let before = 1000; before < 4200; before += 303)
      assert.deepEqual(new Unit("njw1329-auto", { uptime: edge - before }).run(...script).events, expected);
});

test("export pastes back into another unit, with every name still a name", () => {
  const unit = new Unit("studio");
  unit.run(
    ...SET_UP,
    'name input 1 "x\\" mute all #"',
    'name input 2 " 7 "',
    'name output 2 "default"',
    "name output 3 <b>&amp;</b>",
  );
  unit.run(...Array.from({ length: 28 }, (_, n) => `preset save ${n + 4} ${"é".repeat(18)}${n}`));
  const lines = exported(unit);
  const other = new Unit("studio");
  assert.doesNotMatch(paste(other, lines).text, /error/);
  assert.deepEqual(exported(other), lines);
  assert.equal(other.ask("status")[2].name, "default");
});

test("export makes routes in one change, so that a cascade does not run out of links", () => {
  const unit = new Unit("ncs6416-cascade");
  unit.run("routes 2,3,2,3,2,3");
  const other = new Unit("ncs6416-cascade");
  assert.doesNotMatch(paste(other, exported(unit)).text, /error/);
  assert.deepEqual(other.picture, [2, 3, 2, 3, 2, 3]);
});

test("control characters never get into a name", () => {
  const unit = new Unit("ncs6416");
  for (const bytes of ["a\x07b", "a\xc2\x9b2J", "a\xe2\x80\xaeb", "a\xed\xa0\x80"])
    assert.match(unit.send(`name input 1 ${bytes}\r`, "console").text, /^error:/);
  assert.equal(unit.send("\x1b1,a\x07bNI\r").control, "E10\r\n");
  assert.deepEqual([...unit.flash.records.keys()], []);
  const planted = new Unit("ncs6416", { flash: new Flash([["switchyard/input.1", sealed(1, 0x1b, 0x63)]]) });
  assert.match(planted.boot.text, /dropped input\.1/);
});

test("any damaged byte costs that record alone, and is told", () => {
  const unit = new Unit("ncs6416");
  unit.run("route 4 2", "preset save 3", "name input 4 Kept");
  for (const key of ["state", "scene.3"])
    unit.flash.records.get(`switchyard/${key}`).forEach((_, index, bytes) => {
      const flash = copy(unit.flash);
      flash.records.set(
        `switchyard/${key}`,
        index % 2 ? bytes.with(index, bytes[index] ^ 0x10) : bytes.slice(0, index),
      );
      const damaged = new Unit("ncs6416", { flash });
      assert.match(damaged.boot.text, new RegExp(`dropped ${key}: the record is damaged`));
      damaged.run(key === "state" ? "preset recall 3" : "route kept 2");
      assert.equal(damaged.picture[1], 4);
    });
});

test("a newer version's settings are never overwritten unasked", () => {
  const records = [
    ["switchyard/state", sealed(2, 9, 9, 9)],
    ["switchyard/input.2", sealed(1, 0x41)],
  ];
  const unit = new Unit("ncs6416", { flash: new Flash(records) });
  assert.match(unit.boot.text, /newer firmware/);
  assert.match(unit.run("route a 1", "@wait 2000", "preset save 1").text, /input 2 \(A\)\nerror: not saved/);
  assert.equal(unit.send("\x1bZXXX\r\x1bZG\r").control, "E14\r\nE14\r\n");
  assert.deepEqual([...unit.flash.records], records);
  assert.doesNotMatch(unit.run("factory-reset", "factory-reset confirm", "preset save 1").text, /error/);
});

test("with the flash full it goes on switching, says so, and saves when it can", () => {
  const unit = new Unit("ncs6416");
  unit.run("name input 1 Old", "@fault flash full");
  assert.match(unit.run("name input 1 New").text, /^error: not saved to flash: it is full$/);
  assert.match(unit.run("route 5 1", "@wait 1000").text, /event: settings: the routing was not saved/);
  unit.run("@fault flash clear", "@wait 1000", "@power-cycle");
  assert.deepEqual([unit.picture[0], unit.ask("status")[2].inputName], [5, "Old"]);
  unit.run("@fault flash full", "factory-reset", "factory-reset confirm");
  assert.equal(unit.flash.records.size, 0);
});

test("after the board file changes, it keeps what applies and says what it dropped", () => {
  const unit = new Unit("njw1328");
  unit.run(
    "routes 7,7,3,9",
    "mute 1",
    "gain 3 4",
    "name input 10 Gone",
    "name input 3 Kept",
    "preset save 1",
    "auto 4 last",
  );
  const changed = new Unit("ncs6416", { flash: copy(unit.flash) });
  assert.deepEqual(changed.picture, [7, 7, 3, 1, 1, 1]);
  for (const what of [
    "input 9 to output 4",
    "the mute of output 1",
    "gain3",
    "input.10",
    "auto.4",
    "input 9 to output 5 from preset 1",
  ])
    assert.ok(changed.boot.text.includes(`dropped ${what}`), what);
  assert.match(changed.run("route kept all", "preset recall 1").text, /recalled/);

  const matrix = new Unit("ncs6416");
  matrix.run("routes 2,3,4,5,1,1", "@wait 1000");
  const fewerLinks = new Unit("ncs6416-cascade", { flash: matrix.flash });
  assert.deepEqual(fewerLinks.picture, [2, 1, 1, 1, 1, 1]);
  assert.match(fewerLinks.boot.text, /dropped input 3 to output 2/);
});

test("a factory reset needs confirming at the console, or the knob held from power-on and let go", () => {
  const fresh = exported(new Unit("studio"));
  const unit = new Unit("studio");
  unit.run(...SET_UP);
  const set = exported(unit);
  assert.match(
    unit.run("factory-reset", "status", "factory-reset confirm").text,
    /error: nothing to confirm/,
  );
  for (const ms of [500, 11_000]) unit.run("@hold knob", "@power-cycle", `@wait ${ms}`, "@release knob");
  assert.deepEqual(exported(unit), set);
  for (const reset of [
    ["@hold knob", "@power-cycle", "@wait 2500", "@release knob"],
    [...SET_UP, "factory-reset", "factory-reset confirm"],
  ]) {
    unit.run(...reset, "@wait 2000");
    assert.deepEqual(
      [exported(unit), unit.flash.records.size, unit.picture],
      [fresh, 0, [1, 1, 1, 1, 5, 5, 5, 8]],
    );
  }
});

test("after a power cut at any flash write or bus transfer, it boots into a state that it had, and no confirmed save is lost", () => {
  const saves = SET_UP.filter((line) => !/Movie night|^protocol/.test(line));
  const scenario = [
    ...saves,
    ...[
      "standby off",
      "lock off",
      "@turn 2",
      "@wait 900",
      "@press mute",
      "preset save 2",
      "preset recall 32",
      "@wait 300",
      '@send control "3*2!"',
      '@send control "4,"',
    ],
    ...[
      "@fault ncs6416 nack",
      "route 8 8",
      "@fault ncs6416 clear",
      "@wait 1200",
      '@send control "\\u001bZG\\r"',
      "preset save 9",
      "route 1 4",
    ],
    ...["factory-reset", "factory-reset confirm", "route 3 1", "@wait 1200", "name input 1 Last"],
  ];
  // The states that it had, taken from a twin that is asked after every line.
  const twin = new Unit("studio");
  const states = [exported(twin).join("\n")];
  for (const text of scenario) {
    twin.run(text);
    // Nothing may come between a factory reset and its confirmation.
    states.push(text === "factory-reset" ? states.at(-1) : exported(twin).join("\n"));
  }

  // Flash is all that outlives a cut, so the cuts that leave the same flash behind boot alike.
  const cuts = new Map();
  let [line, count, unit] = [0, 0];
  const onEvent = ({ type }) => {
    if (!unit || (type !== "flash" && type !== "i2c")) return;
    count++;
    cuts.set(JSON.stringify([line, ...unit.flash.records]), { line, flash: copy(unit.flash) });
  };
  unit = new Unit("studio", { onEvent });
  for (const text of scenario) {
    line++;
    unit.run(text);
  }
  assert.ok(count > 500 && cuts.size > 70, `${count} cuts, ${cuts.size} distinct`);

  const isSave = (text) =>
    /^(preset (save|set)|name|auto|priority|lock|set|factory-reset confirm)|"4,"|ZG/.test(text);
  for (const { line, flash } of cuts.values()) {
    const booted = new Unit("studio", { flash });
    assert.doesNotMatch(booted.boot.text, /settings:/);
    const confirmed = scenario.slice(0, line - 1).findLastIndex(isSave) + 1;
    assert.ok(
      states.slice(confirmed, line + 1).includes(exported(booted).join("\n")),
      `cut during "${scenario[line - 1]}"`,
    );
  }
});
