import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { z } from "zod";
import { fuzzing, variant } from "../../support/simulated-unit.js";
import { joined, online, PASSWORD } from "./networked-unit.js";

const ROOT = "switchyard/0200005a17c3";
const withWiFi = (name) => variant(name, (json) => (json.network = "wifi"));
const connected = (board, ...lines) => joined(withWiFi(board), ...lines, "mqtt broker", "@wait 500");
const published = (run) =>
  run.of("mqtt").map(({ topic, payload }) => `${topic.replace(`${ROOT}/`, "")} ${payload}`);
const stateOf = (unit, path) => unit.lan.broker.retained.get(`${ROOT}/${path}`);

function configs(unit) {
  const all = [...unit.lan.broker.retained].filter(([topic]) => topic.startsWith("homeassistant/"));
  return new Map(all.map(([topic, payload]) => [topic, JSON.parse(payload)]));
}

function command(unit, path, payload, retain = false) {
  unit.lan.broker.publish(`${ROOT}/${path}/set`, payload, retain);
  return unit.wait(100);
}

// The keys and values that Home Assistant's MQTT integration accepts, of those that a switcher could use.
const topic = z.string().regex(/^[^#+\0]+$/);
const common = {
  name: z.string(),
  unique_id: z.string(),
  state_topic: topic,
  availability_topic: topic,
  icon: z
    .string()
    .regex(/^\w+:[\w-]+$/)
    .optional(),
  entity_category: z.enum(["config", "diagnostic"]).optional(),
  device: z.strictObject({
    identifiers: z.array(z.string()).min(1),
    name: z.string(),
    manufacturer: z.string(),
    model: z.string(),
    sw_version: z.string(),
    configuration_url: z.url({ protocol: /^https?$/ }).optional(),
  }),
  origin: z.strictObject({ name: z.string(), sw_version: z.string() }),
};
const SCHEMAS = {
  // It takes a state of "none" for unknown.
  select: z.strictObject({
    ...common,
    command_topic: topic,
    options: z.array(z.string().regex(/^(?!none$)/i)).min(1),
  }),
  switch: z.strictObject({ ...common, command_topic: topic }),
  binary_sensor: z.strictObject({
    ...common,
    entity_category: z.literal("diagnostic").optional(),
    device_class: z.enum(["problem", "connectivity", "running"]).optional(),
  }),
};

test("every entity is one that Home Assistant accepts, of one device, with a state that it knows", () => {
  for (const [board, counts] of [
    ["studio", { input: 8, signal: 9, preset: 1, standby: 1, fault: 1 }],
    ["ncs6416-av", { input: 4, mute: 4, audio: 4, "audio-mute": 4, auto: 4, signal: 5 }],
  ]) {
    const unit = connected(board, `password ${PASSWORD}`, 'name input 2 "None"', 'name input 3 "None"');
    const all = configs(unit);
    for (const [topic, config] of all) {
      const [, component] = /^homeassistant\/(\w+)\/[\w-]+\/[\w-]+\/config$/.exec(topic);
      SCHEMAS[component].parse(config);
      const states = config.options ?? ["ON", "OFF", "None"];
      assert.ok(states.includes(unit.lan.broker.retained.get(config.state_topic)), topic);
      assert.equal(new Set(states).size, states.length);
      assert.deepEqual(config.device.identifiers, ["switchyard_0200005a17c3"]);
      assert.equal(unit.lan.broker.retained.get(config.availability_topic), "online");
    }
    const ids = [...all.values()].map((config) => config.unique_id);
    assert.equal(new Set(ids).size, ids.length);
    for (const [key, count] of Object.entries(counts))
      assert.equal(ids.filter((id) => id.endsWith(`_${key}`)).length, count, key);
  }
});

test("each control does its part, and only what changed is published", () => {
  const unit = connected("ncs6416-av", "preset save 3 Movie");
  assert.deepEqual(published(command(unit, "output/2/input", "4: In4")), ["output/2/input 4: In4"]);
  assert.deepEqual(published(command(unit, "output/2/audio", "in5")), ["output/2/audio 5: In5"]);
  command(unit, "output/3/input", "2");
  command(unit, "output/1/mute", "ON");
  command(unit, "output/4/audio-mute", "on");
  assert.deepEqual(
    [unit.picture, unit.sound],
    [
      [null, 4, 2, 1],
      [1, 5, 2, null],
    ],
  );
  command(unit, "output/2/audio", "follow");
  assert.equal(unit.sound[1], 4);
  command(unit, "preset", "3: Movie");
  assert.deepEqual([unit.picture, stateOf(unit, "preset")], [[1, 1, 1, 1], "3: Movie"]);
  command(unit, "output/1/auto", "last");
  assert.deepEqual(published(unit.run("@signal 5 on", "@wait 1000")).sort(), [
    "input/5/signal ON",
    "output/1/input 5: In5",
    "preset 0: none",
  ]);
  assert.deepEqual(published(command(unit, "standby", "ON")), ["standby ON"]);
  assert.deepEqual(published(unit.run("@fault tea6420 nack", "@wait 2000")), ["fault ON"]);
});

test("a bad command changes nothing, and is answered on the error topic", () => {
  const unit = connected("ncs6416-cascade", "route 2 1");
  const before = unit.picture;
  for (const [path, payload, error] of [
    ["output/9/input", "1", /^error output\/9\/input: this unit has no such control$/],
    ["fault", "ON", /no such control/],
    ["output/1/input", "99", /"99" is not one of its choices/],
    ["output/2/input", "3", /no free link/],
  ])
    assert.match(published(command(unit, path, payload)).join(), error);
  assert.deepEqual(published(command(unit, "output/1/input", "1".padEnd(5000))), []);
  assert.deepEqual(unit.picture, before);
  command(unit, "output/1/input", "1");
  assert.equal(unit.picture[0], 1);
});

test("a name is announced as text, and is in no topic", () => {
  const unit = connected("ncs6416");
  const topics = [...unit.lan.broker.retained.keys()];
  unit.run(String.raw`name input 1 "é/#+\"{{ 1 }}"`, "@wait 500");
  assert.deepEqual([...unit.lan.broker.retained.keys()], topics);
  assert.equal(stateOf(unit, "output/1/input"), '1: é/#+"{{ 1 }}');
  assert.equal([...configs(unit).values()][0].options[0], '1: é/#+"{{ 1 }}');
  assert.deepEqual(published(unit.run("set dim 5", "@wait 500")), []);
});

test("a retained command acts once, and undoes no later choice", () => {
  const unit = connected("ncs6416");
  command(unit, "output/1/input", "3", true);
  assert.equal(unit.picture[0], 3);
  unit.run("route 5 1", "@link down", "@wait 2000", "@link up", "@wait 10000");
  assert.deepEqual([unit.picture[0], stateOf(unit, "availability")], [5, "online"]);
});

test("it announces again when Home Assistant or the broker restarts", () => {
  const unit = connected("ncs6416");
  const all = new Map(unit.lan.broker.retained);
  unit.lan.broker.publish("homeassistant/status", "online");
  assert.equal(unit.wait(500).of("mqtt").length, all.size);
  assert.match(unit.run("@broker down", "@wait 60000").text, /mqtt: lost broker:1883[^]*does not answer/);
  assert.match(unit.run("@broker up", "@wait 17000").text, /mqtt: connected to broker:1883/);
  assert.deepEqual(unit.lan.broker.retained, all);
});

test("a broker that falls silent is given up, and the will tells of a unit that has gone", () => {
  const unit = connected("ncs6416");
  assert.match(unit.run("@broker silent", "@wait 41000").text, /mqtt: lost/);
  unit.run("@broker up", "@wait 15000");
  assert.equal(stateOf(unit, "availability"), "online");
  assert.deepEqual(published(unit.run("mqtt off")), ["availability offline"]);
  assert.equal(unit.lan.connectionCount, 0);
});

test("the console says what is wrong, and never shows the password", () => {
  const unit = online();
  unit.lan.broker.login = { user: "ha", password: "open sesame" };
  assert.match(unit.run("mqtt nowhere").text, /cannot look up nowhere:1883/);
  assert.match(unit.run("mqtt broker ha wrong").text, /refused the user name or password/);
  assert.match(unit.run("mqtt mqtt://broker").text, /^error: the broker must be/);
  const run = unit.run(
    'mqtt broker:1884 ha "open sesame"',
    "@power-cycle",
    "@wait 3000",
    "export",
    "status",
    "diagnose",
  );
  assert.match(run.text, /mqtt: connected to broker:1884[^]*# not exported: the login/);
  assert.doesNotMatch(run.serial("console"), /sesame/);
  assert.match(unit.run("factory-reset", "factory-reset confirm", "mqtt").text, /mqtt: off/);
});

test("no bytes from a broker crash the unit or stop it connecting again", () => {
  const unit = online();
  const { server } = unit.lan;
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 400 }), fc.boolean(), (bytes, accepted) => {
      unit.lan.server = (peer, _, accept) => {
        accept();
        peer.send((accepted ? "\x20\x02\0\0" : "") + String.fromCharCode(...bytes));
      };
      unit.run("mqtt broker");
    }),
    fuzzing(30),
  );
  unit.lan.server = server;
  assert.match(unit.run("mqtt broker", "diagnose").text, /mqtt: connected[^]*internal errors: none/);
});
