import type { KeyValueStore, Platform } from "../platform.js";
import type { Refusal } from "../refusal.js";
import { seal, unseal } from "./record.js";

const NAMESPACE = "switchyard";
/** Present while an erase is under way, so that a power cut cannot leave half of one. */
const ERASE_KEY = "erase";

export const ERASE_ALL = 0;
export const ERASE_ALL_BUT_PORTS = 1;
export const ERASE_PRESETS = 2;

export function isErasedBy(scope: number, key: string): boolean {
  if (scope === ERASE_PRESETS) return /^(scene|preset)\./.test(key);
  return scope === ERASE_ALL || !/^(protocol|baud|model|net)\./.test(key);
}

/** The SDK gives the IDF's name for an error, or in some builds only its number. */
function causeOf(error: unknown): string {
  const { message } = error as Error;
  return /NVS_NOT_ENOUGH_SPACE|NVS_NO_FREE_PAGES|0x110[5d]\b/i.test(message) ? "it is full" : message;
}

/** Checked records in the NVS partition, one for each key. Nothing here throws. */
export class Flash {
  /** Why it could not be opened. */
  readonly failure: string | undefined;
  readonly #store: KeyValueStore | undefined;

  constructor(platform: Platform) {
    try {
      this.#store = platform.keyValue.open({ path: NAMESPACE });
    } catch (error) {
      this.failure = causeOf(error);
    }
    const unfinished = this.read(ERASE_KEY);
    if (typeof unfinished === "object") this.erase(unfinished[0]);
  }

  keys(): string[] {
    return [...(this.#store ?? [])];
  }

  read(key: string): Uint8Array | "damaged" | "newer" | undefined {
    try {
      const record = this.#store?.read(key);
      return record && unseal(new Uint8Array(record));
    } catch {
      return "damaged";
    }
  }

  /** Without a payload, it deletes. */
  write(key: string, payload?: ArrayLike<number>): Refusal | undefined {
    if (!this.#store) return { refused: "flash", cause: "it cannot be opened" };
    try {
      if (payload) this.#store.write(key, seal(payload));
      else this.#store.delete(key);
      return undefined;
    } catch (error) {
      return { refused: "flash", cause: causeOf(error) };
    }
  }

  /** Once it has begun it will be finished, if need be at the next boot. */
  erase(scope: number): Refusal | undefined {
    const keys = scope === ERASE_ALL ? this.keys() : this.keys().filter((key) => isErasedBy(scope, key));
    // A full flash has no room even for the mark, and is erased without it.
    if (keys.length > 1) this.write(ERASE_KEY, [scope]);
    try {
      for (const key of keys) if (key !== ERASE_KEY) this.#store?.delete(key);
    } catch (error) {
      return { refused: "flash", cause: causeOf(error) };
    }
    return this.write(ERASE_KEY);
  }
}
