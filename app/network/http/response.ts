import { freeze } from "../../../drivers/freeze.js";
import type { Rejection } from "./request.js";

/** The pieces of a response, head first, each of a kilobyte at most. After giving none, it sleeps until woken. */
export type Response = Generator<string | Uint8Array | undefined, void>;

export const JSON_TYPE = "Content-Type: application/json; charset=utf-8";
export const NO_STORE = "Cache-Control: no-store";

const REASONS: Readonly<Record<number, string>> = freeze({
  200: "OK",
  304: "Not Modified",
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  411: "Length Required",
  413: "Content Too Large",
  414: "URI Too Long",
  431: "Request Header Fields Too Large",
  503: "Service Unavailable",
});

/** There is one request to a connection, so a body of unknown length ends when the connection does. */
export function head(status: number, ...headers: string[]): string {
  return (
    `HTTP/1.1 ${status} ${REASONS[status]}\r\n${headers.join("\r\n")}\r\n` +
    "X-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\nConnection: close\r\n\r\n"
  );
}

/** In the shape of a command's error. The message is ASCII, and repeats nothing that the client sent. */
export function rejection({ status, message }: Rejection, ...headers: string[]): string {
  const code = REASONS[status].toLowerCase().replaceAll(" ", "-");
  const body = `${JSON.stringify({ ok: false, error: { code, message } })}\n`;
  return head(status, JSON_TYPE, NO_STORE, `Content-Length: ${body.length}`, ...headers) + body;
}
