import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ADDRESS,
  basic,
  joined,
  parseResponse,
  PASSWORD,
  requestText,
  withPassword,
} from "./networked-unit.js";
import { variant } from "../../support/simulated-unit.js";

const studio = (...lines) => joined("studio-wifi", `password ${PASSWORD}`, ...lines);
const ROUTE = { method: "POST", path: "/api/command", body: "route 3 to 1" };

test("everything needs the password, even what does not exist", () => {
  const unit = withPassword();
  for (const request of [{ path: "/" }, {}, ROUTE, { path: "/nothing" }])
    for (const Authorization of [undefined, "Bearer abc", "Basic %%%"]) {
      const { status, headers } = unit.fetch({ ...request, headers: { Authorization } });
      assert.deepEqual([status, headers.get("www-authenticate").split(" ")[0]], [401, "Basic"]);
    }
  assert.notEqual(unit.picture[0], 3);
  assert.equal(unit.fetch({ path: "/nothing" }).status, 404);
  assert.equal(unit.fetch({ path: "/api/command" }).headers.get("allow"), "POST");
});

test("a command gets the very object that JSON mode gives", () => {
  const unit = withPassword();
  for (const line of [
    "route 3 to 1",
    "route 99 to 1",
    "status",
    "frobnicate",
    "help",
    'name input 1 "<b>\\"é😀"',
  ]) {
    const reply = unit.post(`${line}\n`);
    const said = Buffer.from(unit.run("json on", line, "json off").serial("console"), "latin1").toString();
    const replies = said.split("\r\n").filter((text) => text.startsWith('{"type":"reply"'));
    assert.deepEqual(reply, JSON.parse(replies[1]));
  }
  assert.equal(unit.fetch().json.inputs[0].name, '<b>"é😀');
  for (const body of ["mute 1\nmute 2", "mute\x001", Buffer.from([0x6d, 0xc3])])
    assert.equal(unit.fetch({ ...ROUTE, body }).status, 400);
  assert.deepEqual(unit.post(" "), { type: "reply", command: "", rows: [], ok: true });
  assert.match(unit.post(`route ${"1".repeat(300)}`).error.message, /too long/);
});

test("a command that takes time is answered when it is done, and a reset must be confirmed", () => {
  const unit = studio();
  unit.run("@signal 3 on");
  assert.equal(unit.post("detect 3").rows.at(-1).agrees, true);
  assert.equal(unit.post("factory-reset confirm").ok, false);
  unit.post("factory-reset");
  assert.equal(unit.post("factory-reset confirm").ok, true);
  unit.wait(300);
  assert.equal(unit.lan.address, undefined);
});

test("the state has the grid, signal, mute, presets, auto mode, standby and faults", () => {
  const unit = studio(
    "@signal 3 on",
    "route 3 to 2",
    "mute 2",
    "preset save 7",
    "name preset 7 Film",
    "auto 1 last",
    "@wait 2000",
  );
  const { inputs, outputs, presets, ...rest } = unit.fetch().json;
  assert.deepEqual(
    inputs.filter(({ signal }) => signal === "present").map(({ input }) => input),
    [3],
  );
  assert.deepEqual(
    [outputs[1].input, outputs[1].muted, outputs[1].showing, outputs[1].audio],
    [3, true, 0, null],
  );
  assert.equal(outputs[0].auto, "last");
  for (const output of outputs)
    assert.deepEqual(
      output.inputs,
      inputs
        .filter(({ input }) => unit.post(`route ${input} to ${output.output}`).ok)
        .map(({ input }) => input),
    );
  assert.deepEqual(presets, [{ preset: 7, name: "Film" }]);
  assert.deepEqual([rest.standby, rest.faults, rest.name], [false, [], "switchyard-5a17c3"]);
  unit.run("standby on", "@fault njw1328 nack", "@wait 3000");
  const { standby, faults } = unit.fetch().json;
  assert.deepEqual([standby, faults], [true, ["njw1328"]]);
});

test("the state has audio where the board does", () => {
  const unit = joined(variant("ncs6416-av", (json) => (json.network = "wifi")));
  unit.run(`password ${PASSWORD}`, "route 2 to 1", "audio 4 to 1");
  assert.deepEqual(unit.fetch().json.outputs[0].audio, {
    input: 4,
    inputs: [1, 2, 3, 4, 5],
    follows: false,
    canBreakAway: true,
    muted: false,
    canMute: true,
    gain: { value: 0, choices: [0, 2, 4, 6] },
  });
});

test("`since` waits for a change from anywhere, or for 25 s", () => {
  const unit = studio("@wait 2000");
  const watch = (revision) => unit.begin({ path: `/api/state?since=${revision}` });
  let { revision } = unit.fetch().json;
  for (const change of [
    "route 3 to 1",
    "name input 2 Deck",
    "@signal 5 on",
    "preset save 1",
    "preset delete 1",
    "lock on",
  ]) {
    const client = watch(revision);
    assert.equal(client.ask("", 200), "", change);
    unit.run(change, "@wait 1500");
    assert.ok(client.closed, change);
    assert.notEqual(parseResponse(client.rest(0)).json.revision, revision);
    ({ revision } = unit.fetch().json);
  }
  assert.equal(parseResponse(watch(revision - 1).rest(50)).json.revision, revision);
  const quiet = watch("now");
  assert.equal(quiet.ask("", 24_900), "");
  assert.equal(parseResponse(quiet.rest(200)).json.revision, revision);
  unit.run("@power-cycle");
  assert.equal(parseResponse(watch(revision).rest(100)).status, 200);
});

test("another origin, or another host name, is refused even with the password", () => {
  const unit = withPassword("network name den");
  const status = (headers) => unit.fetch({ ...ROUTE, headers }).status;
  for (const headers of [
    { Origin: "http://example.com" },
    { Origin: "null" },
    { Origin: `http://${ADDRESS}:8080` },
    { Origin: `http://${ADDRESS}.example.com` },
    { "Sec-Fetch-Site": "cross-site" },
    { Host: "example.com", Origin: "http://example.com" },
    { Host: "den.example.com" },
    { Host: "den.local.example.com" },
    { Host: "switchyard-5a17c3.local" },
    { Host: "" },
  ])
    assert.equal(status(headers), 403, JSON.stringify(headers));
  assert.equal(status({ Host: undefined }), 400);
  assert.notEqual(unit.picture[0], 3);
  for (const Host of [ADDRESS, `${ADDRESS}:80`, "den", "DEN.local.", "localhost:8080"])
    assert.equal(status({ Host, Origin: `http://${Host}` }), 200, Host);
});

test("each limit has its own status, which arrives though the client is still sending", () => {
  const unit = withPassword();
  const numbered = (count, value) =>
    Object.fromEntries(Array.from({ length: count }, (_, i) => [`X-${i}`, value]));
  for (const [request, status] of [
    [{ path: `/${"a".repeat(20_000)}` }, 414],
    [{ headers: { Cookie: "c".repeat(7000) } }, 200],
    [{ headers: { Cookie: "c".repeat(20_000) } }, 431],
    [{ headers: numbered(62, "v") }, 200],
    [{ headers: numbered(63, "v") }, 431],
    [{ headers: { Origin: "o".repeat(600) } }, 431],
    [{ path: `/?${"q".repeat(300)}`, headers: { "If-None-Match": "e".repeat(300) } }, 431],
    [{ ...ROUTE, body: "b".repeat(30_000) }, 413],
    [{ ...ROUTE, headers: { "Content-Length": "-1" } }, 400],
    [{ ...ROUTE, headers: { "content-length": 12 } }, 400],
    [{ ...ROUTE, headers: { "Transfer-Encoding": "chunked" } }, 411],
    [{ headers: { " Folded": "x" } }, 400],
    ["3*1!\r\n", 400],
  ])
    assert.equal(unit.fetch(request).status, status, JSON.stringify(request).slice(0, 80));
  assert.equal(unit.lan.connectionCount, 0);
});

test("a client that asks leave to send its body is given it", () => {
  const unit = withPassword();
  const client = unit.begin(
    requestText({ ...ROUTE, headers: { Expect: "100-continue" } }).replace(ROUTE.body, ""),
  );
  assert.equal(client.ask(""), "HTTP/1.1 100 Continue\r\n\r\n");
  assert.equal(parseResponse(client.ask(ROUTE.body)).json.ok, true);
});

test("silent and slow clients have ten seconds, and never keep another out", () => {
  const unit = withPassword();
  const slow = Array.from({ length: 5 }, () => unit.begin("GET /api/state HTTP/1.1\r\n"));
  unit.wait(300);
  assert.equal(unit.post("route 3 to 1").ok, true);
  for (let second = 0; second < 10; second++) {
    assert.equal(slow[1].closed, undefined);
    slow[1].ask("X: y\r\n", 1000);
  }
  assert.equal(unit.lan.connectionCount, 0);
});

test("ten requests at once are all answered, and a twelfth is told to come back", () => {
  const unit = withPassword("@power-cycle");
  const statuses = (clients) => clients.map((client) => parseResponse(client.rest()).status).sort();
  const burst = (count) => Array.from({ length: count }, () => unit.begin({}));
  assert.deepEqual(statuses(burst(10)), Array(10).fill(200));
  const eleven = burst(11);
  unit.wait(0.15);
  assert.deepEqual(statuses([...eleven, ...burst(1)]), [...Array(11).fill(200), 503]);
});

test("guessers and watchers that hold every place give way, and are told so", () => {
  const unit = withPassword();
  for (const request of [{ path: "/api/state?since=now" }, { headers: { Authorization: basic("wrong") } }]) {
    const crowd = Array.from({ length: 5 }, () => unit.begin(request, "192.0.2.66"));
    unit.wait(request.path ? 300 : 10);
    crowd.push(unit.begin(request, "192.0.2.66"));
    assert.equal(parseResponse(unit.begin({}).rest(600)).status, 200);
    assert.ok(crowd.some((client) => client.closed && parseResponse(client.take()).status === 503));
    for (const { peer } of crowd) peer.reset();
  }
});

test("a reset at any point of a request runs no part of a command, and frees its place", () => {
  const unit = withPassword("route 1 to 1");
  const text = requestText({ ...ROUTE, body: "route 3 to 1 2" });
  for (let length = 0; length < text.length; length += length < text.length - 4 ? 13 : 1)
    for (const how of ["reset", "end"]) {
      const client = unit.begin(text.slice(0, length));
      unit.wait(length % 2);
      client.peer[how]();
      unit.wait(5);
      assert.deepEqual([unit.picture[0], unit.lan.connectionCount], [1, 0]);
    }
  for (const request of [{}, { path: "/api/state?since=now" }, { ...ROUTE, body: "export" }])
    for (const ms of [0.15, 0.25, 0.4, 1]) {
      const client = unit.begin(request);
      unit.wait(ms);
      client.peer.reset();
      unit.wait(20);
      assert.equal(unit.lan.connectionCount, 0);
    }
  unit.begin(text.slice(0, -1));
  unit.run("@wait 5", "@restart");
  assert.equal(unit.post("route 3 to 1").ok, true);
});
