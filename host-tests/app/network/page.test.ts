import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PACKED_PATH, packedPage } from "../../../cli/pack-page.js";
import { withPassword } from "./networked-unit.js";

test("the page in the firmware is that of its sources", () => {
  assert.ok(readFileSync(PACKED_PATH, "utf8") === packedPage(), "run `npm run page`");
});

test("the page needs the password, comes whole in under 30 KB, and is not sent twice", () => {
  const unit = withPassword();
  assert.equal(unit.fetch({ path: "/", headers: { Authorization: undefined } }).status, 401);
  const { status, headers, bytes } = unit.fetch({ path: "/" });
  assert.deepEqual([status, Number(headers.get("content-length"))], [200, bytes.length]);
  assert.match(bytes.toString(), /^<!doctype html>[^]*<\/html>\s*$/);
  assert.ok(bytes.length < 30_000, `${bytes.length} bytes`);
  assert.match(headers.get("content-security-policy"), /^default-src 'none'; (?!.*unsafe)/);
  const again = unit.fetch({ path: "/", headers: { "If-None-Match": headers.get("etag") } });
  assert.deepEqual([again.status, again.bytes.length], [304, 0]);
});
