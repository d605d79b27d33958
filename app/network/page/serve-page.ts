import { freeze } from "../../../drivers/freeze.js";
import type { Request } from "../http/request.js";
import { head, type Response } from "../http/response.js";
import { ETAG, LENGTH, PIECES, POLICY } from "./packed.js";

/** A browser may keep it, but must ask each time, since new firmware brings a new page. */
export function* servePage({ headers }: Request): Response {
  const caching = [`ETag: ${ETAG}`, "Cache-Control: private, no-cache"];
  if (headers.get("if-none-match") === ETAG) return yield head(304, ...caching);
  yield head(
    200,
    "Content-Type: text/html; charset=utf-8",
    `Content-Length: ${LENGTH}`,
    `Content-Security-Policy: ${POLICY}`,
    ...caching,
  );
  yield* PIECES;
}

freeze(servePage);
