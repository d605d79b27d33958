import { Topic, type Events, type Origin } from "../events.js";
import type { Plan } from "../plan.js";
import type { Platform } from "../platform.js";
import type { Refusal } from "../refusal.js";
import { decodePlainText } from "../text.js";
import { joinAccents } from "./accents.js";
import { isErasedBy } from "./flash.js";
import { checkSetting, FAMILIES, initialValue, type Family } from "./setting-specs.js";
import type { Store } from "./store.js";

/** What users set on purpose, as text. Only what differs from the board's own value is held or stored. */
export class Settings {
  /** By family and index. */
  readonly #values = new Map<Family, (string | undefined)[]>();
  readonly #plan: Plan;
  readonly #platform: Platform;
  readonly #store: Store;
  readonly #events: Events;

  constructor(plan: Plan, platform: Platform, store: Store, events: Events) {
    this.#plan = plan;
    this.#platform = platform;
    this.#store = store;
    this.#events = events;
  }

  /** Takes in a stored record, and returns whether the key is that of a setting at all. */
  load(key: string, payload: Uint8Array, drop: (what: string) => void): boolean {
    const [name, number] = key.split(".");
    const family = FAMILIES.find((each) => each === name);
    if (!family) return false;
    const index = Number(number);
    const text = decodePlainText(payload);
    if (text === undefined || checkSetting(this.#plan, family, index, text))
      drop(`${key}: it does not apply to this board`);
    else this.#hold(family, index, joinAccents(text));
    return true;
  }

  get(family: Family, index = 0): string {
    return this.#values.get(family)?.[index] ?? initialValue(this.#plan, family, index);
  }

  number(family: Family, index = 0): number {
    return Number(this.get(family, index));
  }

  isChanged(family: Family, index: number): boolean {
    return this.#values.get(family)?.[index] !== undefined;
  }

  /** It is in the store when this returns, or refused. No value means the board's own. */
  set(family: Family, index: number, given: string | undefined, origin: Origin): Refusal | undefined {
    const text = joinAccents(given ?? initialValue(this.#plan, family, index));
    const invalid = checkSetting(this.#plan, family, index, text);
    if (invalid) return invalid;
    // Asking for an auto mode again ends a choice by hand, so that is announced too.
    if (text === this.get(family, index))
      return family === "auto" ? this.#announce(family, index, origin) : undefined;
    const changed = text === initialValue(this.#plan, family, index) ? undefined : text;
    const payload = changed === undefined ? undefined : new Uint8Array(this.#platform.encode(changed));
    const unsaved = this.#store.save(`${family}.${index}`, payload);
    if (unsaved) return unsaved;
    this.#hold(family, index, changed);
    return this.#announce(family, index, origin);
  }

  clear(family: Family, index: number, origin: Origin): Refusal | undefined {
    return this.set(family, index, undefined, origin);
  }

  /** Follows an erase of the store. */
  forget(scope: number, origin: Origin): void {
    for (const [family, values] of this.#values) {
      if (!isErasedBy(scope, `${family}.`)) continue;
      this.#values.delete(family);
      if (family === "lock" || family === "auto")
        values.forEach((_, index) => this.#announce(family, index, origin));
    }
    this.#events.notify(Topic.Setting, 0, origin);
  }

  #hold(family: Family, index: number, text: string | undefined): void {
    const values = this.#values.get(family) ?? [];
    values[index] = text;
    this.#values.set(family, values);
  }

  #announce(family: Family, index: number, origin: Origin): undefined {
    this.#events.notify(
      family === "lock" ? Topic.Lock : family === "auto" ? Topic.Auto : Topic.Setting,
      index,
      origin,
    );
  }
}
