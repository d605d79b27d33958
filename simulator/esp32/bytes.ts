/** The bytes of anything that the SDK accepts as a buffer. */
export function bytesOf(buffer: unknown): Uint8Array {
  if (buffer instanceof ArrayBuffer) return new Uint8Array(buffer);
  if (ArrayBuffer.isView(buffer) && ((buffer as Uint8Array).BYTES_PER_ELEMENT ?? 1) === 1)
    return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
  throw new TypeError("invalid buffer");
}

export function toBytes(text: string): number[] {
  const bytes: number[] = [];
  for (let i = 0; i < text.length; i++) bytes.push(text.charCodeAt(i));
  return bytes;
}

export function fromBytes(bytes: ArrayLike<number>): string {
  let text = "";
  for (let i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

/** UTF-8, as a string with one character for each byte. It needs nothing of Node, so it runs under XS too. */
export function utf8(text: string): string {
  return text.replace(/[^\0-\x7f]+/gu, (run) =>
    encodeURIComponent(run).replace(/%(..)/g, (_, byte: string) => String.fromCharCode(parseInt(byte, 16))),
  );
}
