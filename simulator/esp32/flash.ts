import type { KeyValueStore } from "../../app/platform.js";
import { bytesOf } from "./bytes.js";
import type { World } from "./world.js";

const MAX_KEY_LENGTH = 15;
const ENTRY_BYTES = 32;
/** 24 KB is six pages of 126 entries. One page is kept free, and the namespace takes an entry. */
const ENTRIES = 5 * 126 - 1;

/** What a blob takes of the NVS partition: an index, a header and its data. */
export function entriesFor(length: number): number {
  return 2 + Math.ceil(length / ENTRY_BYTES);
}

/** The NVS partition, which outlives power cuts. Each write is whole or not made at all. */
export class Flash {
  /** By `namespace/key`. */
  readonly records: Map<string, readonly number[]>;
  full = false;

  constructor(records: Iterable<[string, readonly number[]]> = []) {
    this.records = new Map(records);
  }

  open(world: World, { path }: { path?: string }): KeyValueStore {
    if (!path) throw new Error("no path");
    const { records } = this;
    const prefix = `${checkKey(path)}/`;
    return {
      read(key) {
        const bytes = records.get(prefix + checkKey(key));
        return bytes && Uint8Array.from(bytes).buffer;
      },
      write: (key, value) => {
        const bytes = Array.from(bytesOf(value));
        checkKey(key);
        // The new copy is written before the old one is freed.
        let used = entriesFor(bytes.length);
        for (const record of records.values()) used += entriesFor(record.length);
        if (this.full || used > ENTRIES) throw new Error("ESP_ERR_NVS_NOT_ENOUGH_SPACE");
        records.set(prefix + key, bytes);
        world.emit({ type: "flash", key, bytes: bytes.length });
      },
      delete(key) {
        if (records.delete(prefix + checkKey(key)))
          world.emit({ type: "flash", key, bytes: 0, deleted: true });
      },
      [Symbol.iterator]: () =>
        [...records.keys()]
          .flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []))
          .values(),
    };
  }
}

function checkKey(key: string): string {
  if (key.length > MAX_KEY_LENGTH) throw new Error("ESP_ERR_NVS_KEY_TOO_LONG");
  return key;
}
