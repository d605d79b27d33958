import { freeze } from "../../drivers/freeze.js";
import { range } from "../text.js";

/** The envelope of every stored record, in every version: the version, the payload, and a CRC of both. */
const FORMAT_VERSION = 1;

// CRC-16/CCITT-FALSE.
const CRC_TABLE = freeze(
  range(0, 256).map((byte) => {
    let crc = byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
    return crc & 0xffff;
  }),
);

function crc16(bytes: Uint8Array, length: number): number {
  let crc = 0xffff;
  for (let i = 0; i < length; i++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[i]];
  return crc;
}

export function seal(payload: ArrayLike<number>): Uint8Array {
  const record = new Uint8Array(payload.length + 3);
  record[0] = FORMAT_VERSION;
  record.set(payload, 1);
  const crc = crc16(record, payload.length + 1);
  record[payload.length + 1] = crc >> 8;
  record[payload.length + 2] = crc;
  return record;
}

export function unseal(record: Uint8Array): Uint8Array | "damaged" | "newer" {
  // Over a record with its own CRC at the end, the CRC comes to 0.
  if (record.length < 3 || crc16(record, record.length) || !record[0]) return "damaged";
  return record[0] > FORMAT_VERSION ? "newer" : record.subarray(1, -2);
}
