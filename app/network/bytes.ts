/** The arguments of a call go on the stack, which is small. */
const BYTES_A_CALL = 48;
const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** One character for each byte. */
export function toLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_A_CALL)
    text += String.fromCharCode.apply(
      undefined,
      bytes.subarray(at, at + BYTES_A_CALL) as unknown as number[],
    );
  return text;
}

export function fromBase64(text: string): Uint8Array | undefined {
  const digits = /^([A-Za-z0-9+/]*)={0,2}$/.exec(text)?.[1];
  if (digits === undefined) return undefined;
  const bytes = new Uint8Array((digits.length * 6) >> 3);
  for (let i = 0, bits = 0; i < digits.length; i++) {
    bits = (bits << 6) | BASE64.indexOf(digits[i]);
    // Every digit but the first of four ends a byte.
    if (i & 3) bytes[(i * 6) >> 3] = bits >> (6 - 2 * (i & 3));
  }
  return bytes;
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
