import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { start } from "../../../app/start.js";
import { loadBoard, referenceBoards } from "../../../planner/load.js";
import { Simulation } from "../../../simulator/simulation.js";
import { anyLine } from "../../support/random-lines.js";
import { fuzzing, LAB, quietUnit, Unit } from "../../support/simulated-unit.js";

test("a chip that does not answer is named, the change is not made, and the rest go on", () => {
  const unit = new Unit("studio");
  unit.run("@fault ncs6416 nack");
  const run = unit.run("routes 2,3,3,4,6,7,7,9");
  assert.match(run.text, /^error: ncs6416 \(NCS6416 on bus 0 at 0x43\) does not answer/);
  assert.deepEqual([unit.picture, run.control], [[1, 1, 1, 1, 5, 5, 5, 8], ""]);
  assert.equal(unit.send("9*8!8%").control, "E14\r\n08\r\n");
  unit.run("route 4 2", "@turn 1");
  assert.deepEqual(unit.picture.slice(0, 2), [2, 4]);
  assert.deepEqual(
    unit
      .ask("status")
      .filter(({ state }) => state === "fault")
      .map(({ output }) => output),
    [4, 8],
  );
  assert.match(
    unit.run("@fault ncs6416 reset", "@fault ncs6416 clear", "@wait 400").text,
    /ncs6416 .* answers again/,
  );
  assert.deepEqual(unit.picture, [2, 4, 4, 1, 5, 5, 5, 8]);
  assert.match(unit.run("diagnose").text, /^ncs6416 .*: ok, faults: 1$/m);
});

test("ties that got through before a failure are taken back", () => {
  let writes = Infinity;
  const onEvent = ({ address }) => {
    if (address !== 0x43) return;
    if (--writes === 0) unit.simulation.surroundings.silentChips.add("ncs6416");
    else if (writes < 0) unit.simulation.surroundings.silentChips.clear();
  };
  const unit = quietUnit("ncs6416", { onEvent });
  writes = 3;
  const run = unit.run("route 7 all");
  assert.match(run.text, /^error: /);
  assert.deepEqual(
    [run.shown(1), unit.picture],
    [
      [7, 1],
      [1, 1, 1, 1, 1, 1],
    ],
  );
});

test("any chip may be missing at boot, and gets its state when it answers", () => {
  for (const name of referenceBoards())
    for (const { id, i2c } of loadBoard(name).board.chips) {
      if (!i2c || name === "njw1329-auto") continue;
      const unit = new Unit(name);
      unit.run("route 3 1", "@wait 1000");
      const { picture } = unit;
      assert.match(
        unit.run(`@fault ${id} nack`, "@power-cycle", "status").text,
        new RegExp(`^${id} .* does not answer`, "m"),
      );
      unit.run(`@fault ${id} clear`, "@wait 500");
      assert.deepEqual(unit.picture, picture, `${name} ${id}`);
    }
});

test("an expander is blamed for the chip behind it, and its dead buttons press nothing", () => {
  const studio = new Unit("studio");
  assert.match(
    studio.run("@fault mcp23017 nack", "overlay on").text,
    /^error: mcp23017 \(MCP23017 on bus 0 at 0x20\) does not answer/,
  );
  studio.run("@fault mcp23017 clear", "@wait 1500");
  assert.equal(studio.model("njm2256").overlay.on, false);
  const unit = new Unit("njw1320");
  assert.deepEqual(
    unit
      .run(
        "@fault buttons nack",
        "@power-cycle",
        "@press in2",
        "@fault buttons clear",
        "@fault buttons reset",
        "@wait 1500",
      )
      .shown(1),
    [1],
  );
  assert.deepEqual(unit.run("@press in3").shown(1), [3]);
});

test("a dead chip does not stop a factory reset, and gets the factory state later", () => {
  const unit = new Unit("ncs6416");
  assert.match(
    unit.run("route 5 all", "@fault ncs6416 nack", "factory-reset", "factory-reset confirm").text,
    /back to factory settings/,
  );
  unit.run("@fault ncs6416 clear", "@wait 500");
  assert.deepEqual(unit.picture, [1, 1, 1, 1, 1, 1]);
});

test("one dead chip does not keep the others in standby", () => {
  const unit = new Unit("studio");
  assert.match(
    unit.run("standby on", "@fault njw1320 nack", "standby off").text,
    /standby: off\nerror: njw1320/,
  );
  assert.equal(unit.picture[0], 1);
  assert.match(
    new Unit("njw1328").run("@fault njw1328 nack", "standby on", "status").text,
    /^error: [^]*standby: off/,
  );
});

test("a route that would wake the unit is refused whole when its own chip is dead", () => {
  const unit = new Unit("studio");
  unit.run("standby on", "@fault njw1329 nack", "@wait 1500");
  const asleep = unit.picture;
  assert.equal(unit.run("@turn 1").control, "");
  assert.deepEqual(unit.picture, asleep);
  assert.equal(unit.send("1%").control, "01\r\n");

  unit.run("@fault njw1329 clear", "@fault njw1320 nack", "@wait 1500");
  assert.equal(unit.run("@turn 1").control, "Out01 In02 All\r\n");
  assert.equal(unit.picture[0], 2);
});

test("a dead chip stops a recall or a change of many outputs only if it has something to change", () => {
  const unit = new Unit("studio");
  unit.run("route none 7", "preset save 1", "route 3 1", "mute 2", "preset save 2");
  for (const entry of ["6=6", "7=5", "7=0m", "gain6=0", "aux1=high"])
    assert.match(
      unit
        .run(
          "@fault njw1320 clear",
          "@wait 300",
          "preset recall 1",
          "preset save 3",
          "preset recall 2",
          `preset set 3 ${entry}`,
          "@fault njw1320 nack",
          "@wait 1500",
          "preset recall 3",
        )
        .lines.at(-1),
      /^error: njw1320 /,
      entry,
    );
  assert.deepEqual(unit.picture.slice(0, 2), [3, null]);
  assert.equal(unit.run("unmute all").text.includes("error"), false);
  assert.equal(
    unit.run("preset recall 1").text,
    "preset 1 (Preset 1): recalled\noutput 1 (Program): input 1 (Camera1)",
  );
  assert.deepEqual(unit.picture.slice(0, 2), [1, 1]);
  assert.match(unit.run("route 5 6").text, /^error: njw1320 /);
});

test("a chip that silently loses its registers is right again within 2 s, unless the board says never", () => {
  const unit = new Unit("studio");
  unit.run("routes 2,3,3,4,6,7,6,9", "gain 2 4", "aux 2 high", "overlay on", "overlay colour red", "mute 3");
  const everything = () =>
    JSON.stringify([
      unit.picture,
      unit.model("njm2256").overlay,
      ...["njw1328", "njw1320"].map((id) => unit.model(id).describe()),
    ]);
  const before = everything();
  for (const id of ["njw1328", "njw1329", "njw1320", "ncs6416", "mcp23017"]) {
    unit.run("@wait 330", `@fault ${id} reset`);
    assert.notEqual(everything(), before);
    unit.run("@wait 2000");
    assert.equal(everything(), before, id);
  }
  assert.deepEqual(quietUnit("ncs6416").run("@wait 5000").of("i2c"), []);
});

test("a bus with SDA held low is clocked free and reopened", () => {
  const unit = new Unit("ncs6416");
  const run = unit.run("@fault bus0 stuck", "route 2 1");
  assert.match(run.text, /^error: ncs6416/);
  assert.equal(run.of("gpio").filter(({ pin, value }) => pin === 22 && !value).length, 9);
  unit.run("route 3 1");
  assert.equal(unit.picture[0], 3);
  assert.match(unit.run("diagnose").text, /bus 0: 100 kHz, found stuck: 1/);
});

test("a dead bus does not starve the UARTs", () => {
  const unit = new Unit("studio");
  unit.run("baud control 115200", "@fault bus0 shorted", "@fault bus1 shorted");
  unit.simulation.cable("control").send("2*2!3*4!9*8!".repeat(200));
  const run = unit.run(
    `@send console "${"route 2 2\\rstandby on\\roverlay on\\rscan\\r".repeat(25)}"`,
    "@wait 9000",
  );
  assert.equal(run.lines.filter((line) => line.startsWith("error:")).length, 100);
  unit.run("@fault bus0 clear", "@fault bus1 clear", "@wait 500");
  assert.deepEqual(unit.picture, [1, 1, 1, 1, 5, 5, 5, 8]);
});

test("a rail that never comes good is a fault, and is tried again", () => {
  const board = loadBoard("njw1329");
  const json = JSON.parse(board.text);
  json.chips[0].lines.good = { sense: 14 };
  const unit = new Unit(json, {
    before: ({ surroundings }) => surroundings.lines.set("njw1329.good", "low"),
  });
  assert.match(unit.run("route 2 1").text, /^error: njw1329/m);
  unit.run("@line njw1329.good free", "@wait 1000", "route 2 1");
  assert.deepEqual(unit.picture, [2, 1, 8]);
});

test("an exception in a callback is recorded and does not restart the unit", () => {
  const { board, plan } = loadBoard("ncs6416");
  let [broken, output] = [false, ""];
  const boot = (platform) => {
    class PulseCount extends platform.PulseCount {
      read() {
        if (broken) throw new TypeError("counter on fire");
        return super.read();
      }
    }
    return start(plan, { ...platform, PulseCount });
  };
  const simulation = new Simulation({
    board,
    boot,
    onEvent: (event) => (output += event.port === "console" ? event.text : (event.message ?? "")),
  });
  simulation.run(61_000);
  broken = true;
  simulation.contacts.turn(1, 4, 20);
  simulation.run(100);
  simulation.cable("console").send("diagnose\r");
  simulation.settle();
  assert.match(
    output,
    /uptime: 0 d 00:01:01\r\nlast restart: Power-On\r\ninternal errors: \d+; the last at .*TypeError: counter on fire/,
  );
});

test("a port that cannot keep up stalls no other, and ends with the final state", () => {
  const unit = new Unit("ncs6416");
  unit.run("baud control 1200");
  const routes = Array.from({ length: 300 }, (_, n) => `route ${1 + (n % 7)} ${1 + (n % 6)}\\r`).join("");
  const run = unit.run(`@send console "${routes}"`, "@wait 1500");
  assert.equal(run.lines.length, 300);
  const told = Object.fromEntries(
    [...(run.control + unit.run("@wait 3000").control).matchAll(/Out0(\d) In0(\d)/g)].map(
      ([, output, input]) => [output, Number(input)],
    ),
  );
  assert.deepEqual(Object.values(told), unit.picture);
});

for (const name of [...referenceBoards(), LAB]) {
  test(`${loadBoard(name).board.name}: under random commands, contacts, signals and faults, the picture ends as status says`, () => {
    const { board } = loadBoard(name);
    const clear = [
      ...board.chips.filter(({ i2c }) => i2c).map(({ id }) => id),
      ...board.buses.map((_, n) => `bus${n}`),
      "flash",
    ].map((what) => `@fault ${what} clear`);
    fc.assert(
      fc.property(fc.array(anyLine(board), { minLength: 30, maxLength: 80 }), (lines) => {
        const unit = new Unit(name);
        unit.run(...lines, ...clear, "@wait 9000", "set sleep 0", "trace off", "@wait 300");
        // An output that is searching shows each input in turn, so there is no one picture to compare.
        unit.run(...board.outputs.map((_, n) => `auto ${n + 1} off`));
        const outputs = unit.ask("status").filter(({ type }) => type === "output");
        assert.deepEqual(
          outputs.map(({ state, input }) => (state === "on" ? input : state === "fault" ? state : null)),
          unit.picture,
        );
        assert.match(unit.run("diagnose").text, /internal errors: none/);
      }),
      fuzzing(10),
    );
  });
}
