import { concat, toLatin1 } from "../bytes.js";

export const MAX_LINE_BYTES = 512;
export const MAX_HEAD_BYTES = 8192;
export const MAX_HEADERS = 64;
export const MAX_BODY_BYTES = 512;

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
  #start: RegExpExecArray | undefined;
  #line = "";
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
    const text = this.#body ? "" : toLatin1(bytes);
    while (!this.#body) {
      const found = text.indexOf("\n", at);
      const end = found < 0 ? text.length : found + 1;
      this.#headBytes += end - at;
      if (this.#headBytes > MAX_HEAD_BYTES)
        return { status: 431, message: `the headers may have ${MAX_HEAD_BYTES} bytes` };
      this.#line = (this.#line + text.slice(at, end)).slice(0, MAX_LINE_BYTES + 1);
      at = end;
      if (!this.#start && this.#line.length > MAX_LINE_BYTES)
        return { status: 414, message: `the request line may have ${MAX_LINE_BYTES} bytes` };
      if (found < 0) return undefined;
      const rejection = this.#takeLine(this.#line);
      if (rejection) return rejection;
      this.#line = "";
    }
    const body = (this.#body = concat(
      this.#body,
      bytes.subarray(at, at + this.#bodyBytes - this.#body.length),
    ));
    if (body.length < this.#bodyBytes) return undefined;
    const [, method, path, query = ""] = this.#start ?? [];
    return { method: method ?? "", path: path ?? "", query, headers: this.#headers, body };
  }

  #takeLine(line: string): Rejection | undefined {
    const blank = line === "\r\n" || line === "\n";
    if (this.#start) return blank ? this.#endHead() : this.#takeHeader(line);
    if (blank) return undefined;
    this.#start = /^([A-Z]+) (\/[!->@-~]*)(?:\?([!-~]*))? HTTP\/1\.[01]\r?\n$/.exec(line) ?? undefined;
    return this.#start ? undefined : { status: 400, message: "that is not an HTTP/1 request" };
  }

  #takeHeader(line: string): Rejection | undefined {
    if (++this.#headerCount > MAX_HEADERS)
      return { status: 431, message: `there may be ${MAX_HEADERS} headers` };
    const name = /^([!#-'*+.^-`|~\dA-Za-z-]+):/.exec(line)?.[1].toLowerCase();
    if (!name) return { status: 400, message: "a header is malformed" };
    if (!isKept(name)) return undefined;
    if (line.length > MAX_LINE_BYTES)
      return { status: 431, message: `${name} may have ${MAX_LINE_BYTES} bytes` };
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
