import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { fromBase64 } from "../../../app/network/bytes.js";
import { RequestParser } from "../../../app/network/http/request.js";
import { fuzzing } from "../../support/simulated-unit.js";
import { parseResponse, requestText, withPassword } from "./networked-unit.js";

function parse(text, sizes = [text.length]) {
  const parser = new RequestParser();
  const bytes = Uint8Array.from(Buffer.from(text, "latin1"));
  for (let at = 0, i = 0; at < bytes.length; i++) {
    const result = parser.take(bytes.slice(at, (at += sizes[i % sizes.length])));
    if (result) return result;
  }
  return undefined;
}

const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const cuts = fc.array(fc.integer({ min: 1, max: 256 }), { minLength: 1, maxLength: 5 });
const splinter = fc.oneof(
  fc.uint8Array({ maxLength: 12 }).map(latin1),
  fc.constantFrom(
    "\r\n",
    "\n",
    "\r",
    ":",
    " ",
    "\0",
    "?",
    "9".repeat(30),
    "x".repeat(600),
    "a: b\r\n".repeat(70),
  ),
  fc.constantFrom("Content-Length: 5\r\n", "Host: a\r\n", "Expect: 100-continue\r\n", "__proto__: 1\r\n"),
);
const mangled = fc
  .tuple(
    fc.constantFrom(requestText(), requestText({ method: "POST", path: "/api/command", body: "status" })),
    fc.array(fc.tuple(fc.nat(200), fc.nat(6), splinter), { maxLength: 4 }),
  )
  .map(([text, edits]) =>
    edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
  );

test("fuzz: a sound request reads back whole, wherever it is cut", () => {
  const word = fc.stringMatching(/^[a-z0-9.=-]{1,30}$/);
  fc.assert(
    fc.property(
      word,
      word,
      word,
      fc.uint8Array({ maxLength: 512 }),
      cuts,
      (path, query, host, body, sizes) => {
        const text = requestText({
          method: "POST",
          path: `/${path}?${query}`,
          headers: { Host: ` ${host}\t` },
          body,
        });
        const request = parse(`${text}more`, sizes);
        assert.deepEqual(
          [request.method, request.path, request.query, request.headers.get("host"), [...request.body]],
          ["POST", `/${path}`, query, host, [...body]],
        );
        assert.equal(parse(text.slice(0, -1), sizes), undefined);
      },
    ),
    fuzzing(200),
  );
});

test("fuzz: a mangled request gives one result however it is cut, and within the limits", () => {
  fc.assert(
    fc.property(mangled, cuts, (text, sizes) => {
      const result = parse(text, sizes);
      assert.deepEqual(result, parse(text));
      if (result?.status) assert.ok([400, 411, 413, 414, 431].includes(result.status));
      else if (result)
        assert.ok(
          [result.path, result.body, ...result.headers.values()].every(({ length }) => length <= 512),
        );
    }),
    fuzzing(1500),
  );
});

test("fuzz: the unit answers a mangled request or waits for more, and is none the worse", () => {
  const unit = withPassword();
  let address = 0;
  fc.assert(
    fc.property(mangled, (text) => {
      const client = unit.begin(text, `192.0.2.${address++ % 5}`);
      const said = client.ask("", 30).replace("HTTP/1.1 100 Continue\r\n\r\n", "");
      if (said && parseResponse(said).status === 200) assert.match(text, /YWRtaW46YmF0dGVyeS1zdGFwbGU/);
      client.peer.reset();
      unit.wait(260);
    }),
    fuzzing(150),
  );
  unit.wait(20_000);
  assert.equal(unit.lan.connectionCount, 0);
  assert.equal(unit.fetch().status, 200);
  assert.doesNotMatch(unit.run("diagnose").text, /Error/);
});

test("Base64 reads as Node writes it", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) =>
      assert.deepEqual([...fromBase64(Buffer.from(bytes).toString("base64"))], [...bytes]),
    ),
    fuzzing(100),
  );
});
