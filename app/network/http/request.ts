import { concat, toLatin1 } from "../bytes.js";

/** For the request line and the headers that are kept, together. Ten strangers may each make the unit hold this. */
const MAX_KEPT_BYTES = 512;
const MAX_HEAD_BYTES = 8192;
const MAX_HEADERS = 64;
const MAX_BODY_BYTES = 512;
/** Enough of any header to tell whether it is kept. */
const NAME_BYTES = 64;

export interface Request {
  readonly method: string;
  readonly path: string;
  readonly query: string;
  /** Only the headers that the unit acts on. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: Uint8Array;
}

/** Why a request is not served. */
export interface Rejection {
  readonly status: number;
  readonly message: string;
}

function isKept(name: string): boolean {
  return /^(host|origin|authorization|content-length|transfer-encoding|expect|sec-fetch-site|if-none-match)$/.test(
    name,
  );
}

/** Reads one HTTP/1 request. It holds one line at a time, so a long header that it has no use for costs nothing. */
export class RequestParser {
  readonly #headers = new Map<string, string>();
  #start: Pick<Request, "method" | "path" | "query"> | undefined;
  #line = "";
  #keptBytes = 0;
  #headBytes = 0;
  #headerCount = 0;
  #body: Uint8Array | undefined;
  #bodyBytes = 0;

  /** The head has been read, and the client will not send the body until it is told to. */
  get awaitsLeave(): boolean {
    return this.#body?.length === 0 && this.#headers.get("expect")?.toLowerCase() === "100-continue";
  }

  /** Undefined while there is more to come. Nothing may be given to it after a result. */
  take(bytes: Uint8Array): Request | Rejection | undefined {
    let at = 0;
    // Nothing that is kept may hold such bytes, and in XS each would take two.
    const text = this.#body ? "" : toLatin1(bytes).replace(/[^\x01-\x7f]/g, "\x7f");
    while (!this.#body || !this.#start) {
      const found = text.indexOf("\n", at);
      const end = found < 0 ? text.length : found + 1;
      this.#headBytes += end - at;
      if (this.#headBytes > MAX_HEAD_BYTES)
        return { status: 431, message: `the headers may have ${MAX_HEAD_BYTES} bytes` };
      const mostHeld = Math.max(NAME_BYTES, MAX_KEPT_BYTES - this.#keptBytes + 1);
      this.#line = (this.#line + text.slice(at, end)).slice(0, mostHeld);
      at = end;
      if (!this.#start && this.#line.length > MAX_KEPT_BYTES)
        return { status: 414, message: `the request line may have ${MAX_KEPT_BYTES} bytes` };
      if (found < 0) return undefined;
      const rejection = this.#takeLine(this.#line);
      if (rejection) return rejection;
      this.#line = "";
    }
    const body = concat(this.#body, bytes.subarray(at, at + this.#bodyBytes - this.#body.length));
    this.#body = body;
    return body.length < this.#bodyBytes ? undefined : { ...this.#start, headers: this.#headers, body };
  }

  #takeLine(line: string): Rejection | undefined {
    const blank = line === "\r\n" || line === "\n";
    if (this.#start) return blank ? this.#endHead() : this.#takeHeader(line);
    if (blank) return undefined;
    const parts = /^([A-Z]+) (\/[!->@-~]*)(?:\?([!-~]*))? HTTP\/1\.[01]\r?\n$/.exec(line);
    if (!parts) return { status: 400, message: "that is not an HTTP/1 request" };
    this.#start = { method: parts[1], path: parts[2], query: parts[3] ?? "" };
    this.#keptBytes = line.length;
    return undefined;
  }

  #takeHeader(line: string): Rejection | undefined {
    if (++this.#headerCount > MAX_HEADERS)
      return { status: 431, message: `there may be ${MAX_HEADERS} headers` };
    const name = /^([!#-'*+.^-`|~\dA-Za-z-]+)(:|$)/.exec(line)?.[1].toLowerCase();
    if (!name) return { status: 400, message: "a header is malformed" };
    if (!isKept(name)) return undefined;
    this.#keptBytes += line.length;
    if (this.#keptBytes > MAX_KEPT_BYTES) return { status: 431, message: `${name} is too long` };
    if (this.#headers.has(name)) return { status: 400, message: `${name} is given twice` };
    this.#headers.set(name, line.slice(name.length + 1).trim());
    return undefined;
  }

  #endHead(): Rejection | undefined {
    const length = this.#headers.get("content-length") ?? "0";
    if (this.#headers.has("transfer-encoding"))
      return { status: 411, message: "a body needs a content-length" };
    if (!/^\d+$/.test(length)) return { status: 400, message: "content-length is not a number" };
    if (Number(length) > MAX_BODY_BYTES)
      return { status: 413, message: `the body may have ${MAX_BODY_BYTES} bytes` };
    this.#bodyBytes = Number(length);
    this.#body = new Uint8Array(0);
    return undefined;
  }
}
