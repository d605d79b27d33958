import type { Refusal } from "../refusal.js";
import { decodePlainText } from "../text.js";
import type { Unit } from "../unit.js";

const SEPARATOR = 0x0a;

/** A record of the network's is lines of printable text. None if there is no such record. */
export function readFields({ store }: Unit, key: string): string[] {
  const payload = store.read(key);
  const fields: string[] = [];
  for (let at = 0; payload && at <= payload.length;) {
    const found = payload.indexOf(SEPARATOR, at);
    const end = found < 0 ? payload.length : found;
    fields.push(decodePlainText(payload.subarray(at, end)) ?? "");
    at = end + 1;
  }
  return fields;
}

/** Without fields, it deletes the record. */
export function saveFields(
  { store, platform }: Unit,
  key: string,
  fields: readonly string[],
): Refusal | undefined {
  return store.save(key, fields.length ? new Uint8Array(platform.encode(fields.join("\n"))) : undefined);
}
