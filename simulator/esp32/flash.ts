import type { KeyValueStore } from "../../app/platform.js";
import { bytesOf } from "./bytes.js";
import type { Machine } from "./machine.js";
import { NvsPages } from "./nvs-pages.js";
import { MS } from "./world.js";

export { entriesFor } from "./nvs-pages.js";

const MAX_KEY_LENGTH = 15;
// Typical of SPI flash chips, and not measured.
const ERASE_US = 45 * MS;
const ENTRY_US = 150;
const FREEING_US = 300;

/** The NVS partition, which outlives power cuts. Each write is whole or not made at all. */
export class Flash {
  /** By `namespace/key`. */
  readonly records: Map<string, readonly number[]>;
  readonly pages = new NvsPages();
  full = false;
  /** How long it has held the processor, in all. */
  busyUs = 0;

  constructor(records: Iterable<[string, readonly number[]]> = []) {
    this.records = new Map(records);
    for (const [name, bytes] of this.records) this.pages.write(name, bytes.length);
  }

  open(machine: Machine, { path }: { path?: string }): KeyValueStore {
    if (!path) throw new Error("no path");
    const { records } = this;
    const prefix = `${checkKey(path)}/`;
    return {
      read(key) {
        const bytes = records.get(prefix + checkKey(key));
        return bytes && Uint8Array.from(bytes).buffer;
      },
      write: (key, value) => this.#write(machine, prefix, checkKey(key), Array.from(bytesOf(value))),
      delete: (key) => this.#delete(machine, prefix, checkKey(key)),
      [Symbol.iterator]: () =>
        [...records.keys()]
          .flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []))
          .values(),
    };
  }

  #write(machine: Machine, prefix: string, key: string, bytes: number[]): void {
    const { pages, records } = this;
    const old = records.get(prefix + key);
    // NVS compares first, and leaves alone a value that has not changed.
    if (machine.halted || (!this.full && old?.join() === bytes.join())) return;
    const { entriesWritten, erases } = pages;
    const fits = !this.full && pages.write(prefix + key, bytes.length);
    const erased = pages.erases - erases;
    this.#hold(machine, (pages.entriesWritten - entriesWritten) * ENTRY_US + erased * ERASE_US);
    if (!fits) throw new Error("ESP_ERR_NVS_NOT_ENOUGH_SPACE");
    if (machine.halted) return;
    records.set(prefix + key, bytes);
    machine.world.emit({ type: "flash", key, bytes: bytes.length, ...(erased ? { erased: true } : {}) });
    if (old) this.#hold(machine, FREEING_US);
  }

  #delete(machine: Machine, prefix: string, key: string): void {
    if (machine.halted || !this.records.delete(prefix + key)) return;
    this.pages.delete(prefix + key);
    machine.world.emit({ type: "flash", key, bytes: 0, deleted: true });
    this.#hold(machine, FREEING_US);
  }

  #hold({ world }: Machine, duration: number): void {
    this.busyUs += duration;
    world.block(duration);
  }
}

function checkKey(key: string): string {
  if (key.length > MAX_KEY_LENGTH) throw new Error("ESP_ERR_NVS_KEY_TOO_LONG");
  return key;
}
