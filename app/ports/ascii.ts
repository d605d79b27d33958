export const LF = 0x0a;
export const CR = 0x0d;
export const ESCAPE = 0x1b;
export const SPACE = 0x20;
export const DELETE = 0x7f;

const XON = 0x11;
const XOFF = 0x13;

export function isLineEnd(byte: number): boolean {
  return byte === CR || byte === LF;
}

export function isText(byte: number): boolean {
  return byte >= SPACE && byte < DELETE;
}

/** Telnet follows CR with NUL, and terminals send flow control whether or not it is wanted. */
export function isPadding(byte: number): boolean {
  return byte === 0 || byte === XON || byte === XOFF;
}
