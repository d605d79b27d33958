import assert from "node:assert/strict";
import { test } from "node:test";
import { loadBoard } from "../../planner/load.js";
import { begin } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";

/** A board with no firmware on it, and its ESP32's IO to do wrong things with. */
function bare(name, uptime) {
  const rig = { events: [] };
  const boot = (platform) => void (rig.platform = platform);
  rig.simulation = new Simulation({
    board: loadBoard(name).board,
    uptime,
    boot,
    onEvent: (event) => rig.events.push(event),
  });
  rig.simulation.run(1);
  rig.i2c = (address, more) => new rig.platform.I2C({ data: 21, clock: 22, hz: 100_000, address, ...more });
  rig.complaints = () =>
    rig.events
      .splice(0)
      .flatMap(({ message }) => message ?? [])
      .join("\n");
  return rig;
}

const bytes = (...values) => Uint8Array.from(values);

test("I2C throws what the ESP32's does", () => {
  const { i2c, platform } = bare("ncs6416");
  const chip = i2c(0x43);
  assert.throws(() => new platform.I2C({ clock: 22, address: 1 }), new RangeError("data required"));
  assert.throws(() => i2c(undefined), new Error("invalid"));
  assert.throws(() => i2c(0x86), new RangeError("invalid address"));
  assert.throws(() => i2c(0x43), new RangeError("duplicate address"));
  assert.throws(() => i2c(1, { data: 4 }), new RangeError("inUse"));
  assert.throws(() => i2c(1, { data: 34, clock: 35 }), new RangeError("unusable pins"));
  assert.throws(() => i2c(1, { hz: 0 }), new RangeError("invalid hz"));
  assert.throws(() => chip.write([0x25]), new TypeError("invalid buffer"));
  assert.throws(() => i2c(0x03).write(bytes(0)), new Error("write failed"));
  assert.deepEqual([chip.write(bytes()), i2c(0x44).write(bytes())], [undefined, 1]);
  chip.close();
  assert.throws(() => chip.write(bytes(0)), SyntaxError);
});

test("a transfer takes its time on the wire, and a stuck bus its whole timeout", () => {
  const { i2c, simulation } = bare("ncs6416");
  const chip = i2c(0x43);
  const took = (action) => {
    const started = simulation.world.now;
    action();
    return simulation.world.now - started;
  };
  assert.equal(
    took(() => chip.write(bytes(0x25))),
    200,
  );
  begin(simulation, { do: "bus-fault", bus: 0, fault: "shorted" });
  assert.equal(
    took(() => assert.throws(() => chip.write(bytes(0x25)))),
    400_000,
  );
  assert.equal(
    took(() => chip.write(bytes())),
    1_000_000,
  );
});

for (const [board, address, options, written, complaint] of [
  ["njw1328", 0x4b, {}, [0, 0b111_000_00], /CVBS select code 7/],
  ["njw1328", 0x4b, {}, [1, 0b000_11_000], /component select code 3/],
  ["njw1328", 0x4b, {}, [2, 0], /select address 2/],
  ["njw1320", 0x4a, {}, [0, 0], /three data bytes/],
  ["njw1320", 0x4a, {}, [0, 0, 0b10], /AUX code 10/],
  ["ncs6416", 0x43, {}, [0b00110_000], /not used/],
  ["ncs6416", 0x43, {}, [0x25, 0x25], /one tie/],
  ["studio", 0x4b, { hz: 400_000 }, [0, 0], /njw1320: clock too fast/],
]) {
  test(`${board}: writing ${written} is a violation: ${complaint.source}`, () => {
    const { i2c, complaints } = bare(board);
    i2c(address, options).write(bytes(...written));
    assert.match(complaints(), complaint);
  });
}

test("the NJW1329's rail order is enforced", () => {
  const { i2c, platform, simulation, complaints } = bare("njw1329");
  const [positive, negative] = [26, 27].map(
    (pin) => new platform.Digital({ pin, mode: platform.Digital.Output }),
  );
  negative.write(1);
  assert.match(complaints(), /wrong rail order/);
  negative.write(0);
  positive.write(1);
  negative.write(1);
  const chip = i2c(0x4b);
  assert.throws(() => chip.write(bytes(0, 0)));
  assert.match(complaints(), /^njw1329: it was addressed before V-/);
  simulation.run(20);
  chip.write(bytes(0, 0b011_000_10));
  assert.deepEqual([complaints(), simulation.rig.picture()], ["", { 1: 3, 2: null, 3: null }]);
  positive.write(0);
  assert.match(complaints(), /wrong rail order/);
});

test("Digital throws what the ESP32's does, and merges edges into one callback", () => {
  const { platform, simulation } = bare("studio");
  const { Digital } = platform;
  assert.throws(() => new Digital({ pin: 24, mode: Digital.Input }), new Error("invalid pin"));
  assert.throws(() => new Digital({ pin: 34, mode: Digital.Output }), new RangeError("input only"));
  assert.throws(() => new Digital({ pin: 4, mode: 16 }), new RangeError("invalid mode"));
  assert.throws(
    () => new Digital({ pin: 4, mode: Digital.Input, onReadable() {} }),
    new RangeError("invalid edges"),
  );
  assert.throws(() => new Digital({ pin: 23, mode: Digital.Output }).read(), new Error("can't read output"));
  let calls = 0;
  new Digital({
    pin: 4,
    mode: Digital.InputPullUp,
    edge: Digital.Rising | Digital.Falling,
    onReadable: () => calls++,
  });
  assert.throws(() => new Digital({ pin: 4, mode: Digital.Input }), new Error("in use"));
  simulation.contacts.setButton("next", true);
  simulation.world.block(10_000);
  simulation.run(1);
  assert.equal(calls, 1);
});

test("a UART has FIFOs of 128 bytes and nothing more", () => {
  const { platform, simulation, complaints } = bare("ncs6416");
  const [readable, writable] = [[], []];
  const serial = new platform.Serial({
    receive: 3,
    transmit: 1,
    baud: 115200,
    onReadable: (count) => readable.push(count),
    onWritable: (room) => writable.push(room),
  });
  simulation.run(1);
  serial.write(new Uint8Array(100));
  assert.throws(() => serial.write(new Uint8Array(29)), new Error("output full"));
  simulation.run(7);
  assert.deepEqual(writable, [128]);
  simulation.run(1);
  assert.deepEqual(writable, [128, 118]);

  simulation.cable("console").send("x".repeat(129));
  simulation.run(11);
  assert.deepEqual([readable[0], complaints()], [120, ""]);
  simulation.run(1);
  assert.match(complaints(), /receive overrun/);
  assert.deepEqual([serial.read().byteLength, serial.read()], [128, undefined]);
});

test("ticks are signed 32 bits, missed repeats fire back to back, and an exception is a crash", () => {
  const { platform, simulation, events } = bare("ncs6416", 2 ** 31 - 5);
  simulation.run(9);
  assert.equal(platform.ticks(), -(2 ** 31) + 5);
  let fired = 0;
  platform.Timer.set(() => fired++, 10, 10);
  simulation.world.block(50_000);
  simulation.run(0.5);
  assert.equal(fired, 5);
  platform.Timer.set(() => assert.fail("on purpose"), 1);
  simulation.run(5);
  assert.match(events.find(({ type }) => type === "crash").message, /on purpose/);
});

test("the flash has NVS's limits", () => {
  const store = bare("ncs6416").platform.keyValue.open({ path: "test" });
  assert.throws(() => store.write("sixteen-letters!", bytes(1)), /ESP_ERR_NVS_KEY_TOO_LONG/);
  for (let n = 0; n < 209; n++) store.write(`key${n}`, bytes(n));
  assert.throws(() => store.write("key0", bytes(1)), /ESP_ERR_NVS_NOT_ENOUGH_SPACE/);
  assert.deepEqual([...new Uint8Array(store.read("key0"))], [0]);
});
