import { freeze } from "../../drivers/freeze.js";
import { Topic, type Events } from "../events.js";
import type { KeyValueStore, Platform } from "../platform.js";
import type { Refusal } from "../refusal.js";
import type { Job } from "../scheduler.js";
import { toAscii } from "../text.js";
import { seal, unseal } from "./record.js";

const NAMESPACE = "switchyard";
/** Present while an erase is under way, so that a power cut cannot leave half of one. */
const ERASE_KEY = "erase";

const MAX_NOTES = 12;

export const ERASE_ALL = 0;
export const ERASE_ALL_BUT_PORTS = 1;
export const ERASE_PRESETS = 2;

export function isErasedBy(scope: number, key: string): boolean {
  if (scope === ERASE_PRESETS) return key.startsWith("scene.") || key.startsWith("preset.");
  return scope === ERASE_ALL || !(key.startsWith("protocol.") || key.startsWith("baud."));
}

function* finishErase(flash: KeyValueStore | undefined, scope: number): Job<void> {
  for (const key of [...(flash ?? [])]) {
    yield;
    if (key !== ERASE_KEY && isErasedBy(scope, key)) flash?.delete(key);
  }
  flash?.delete(ERASE_KEY);
}

/** Checked records in flash, one for each key. */
export class Store {
  /** What was dropped or could not be saved, in words. */
  readonly notes: string[] = [];
  /** The last note ever made, even when there was no room left for it in `notes`. */
  lastNote = "";
  /** Runs before each deliberate write, so that flash never mixes a new setting with old routes. */
  beforeSave: (() => void) | undefined;
  readonly #events: Events;
  #flash: KeyValueStore | undefined;
  #newer = false;

  constructor(platform: Platform, events: Events) {
    this.#events = events;
    try {
      this.#flash = platform.keyValue.open({ path: NAMESPACE });
    } catch (error) {
      this.note(`flash cannot be opened (${(error as Error).message}); nothing will be kept`);
    }
    const scope = this.read(ERASE_KEY)?.[0];
    if (scope !== undefined) Array.from(finishErase(this.#flash, scope));
  }

  keys(): string[] {
    return [...(this.#flash ?? [])];
  }

  read(key: string): Uint8Array | undefined {
    let payload: ReturnType<typeof unseal>;
    try {
      const record = this.#flash?.read(key);
      if (!record) return undefined;
      payload = unseal(new Uint8Array(record));
    } catch {
      payload = "damaged";
    }
    if (typeof payload !== "string") return payload;
    this.#newer ||= payload === "newer";
    this.note(
      payload === "newer"
        ? "flash holds settings of a newer firmware; nothing is saved until a factory-reset"
        : `dropped ${key}: the record is damaged`,
    );
    return undefined;
  }

  /** For what a user saves on purpose. Without a payload, it deletes. */
  save(key: string, payload?: ArrayLike<number>): Refusal | undefined {
    this.beforeSave?.();
    return this.write(key, payload);
  }

  write(key: string, payload?: ArrayLike<number>): Refusal | undefined {
    if (this.#newer) return { refused: "newer-settings" };
    if (!this.#flash) return { refused: "flash", cause: "it cannot be opened" };
    try {
      if (payload) this.#flash.write(key, seal(payload));
      else this.#flash.delete(key);
      return undefined;
    } catch (error) {
      const { message } = error as Error;
      return { refused: "flash", cause: message === "ESP_ERR_NVS_NOT_ENOUGH_SPACE" ? "it is full" : message };
    }
  }

  /** Once it has begun it will be finished, if need be at the next boot. */
  *erase(scope: number): Job<Refusal | undefined> {
    // Only a factory reset, which is confirmed, may drop what a newer firmware wrote.
    if (scope === ERASE_ALL) this.#newer = false;
    if (scope === ERASE_PRESETS) this.beforeSave?.();
    const refusal = this.write(ERASE_KEY, [scope]);
    // A full flash has no room even for the mark, and is erased without it.
    if (refusal && (this.#newer || !this.#flash)) return refusal;
    if (scope !== ERASE_PRESETS) this.notes.length = 0;
    yield* finishErase(this.#flash, scope);
    return undefined;
  }

  note(text: string): void {
    const note = toAscii(text);
    if (this.notes.includes(note)) return;
    this.lastNote = note;
    if (this.notes.length < MAX_NOTES) this.notes.push(note);
    else this.notes[MAX_NOTES] = "more was dropped than can be listed";
    this.#events.notify(Topic.Storage);
  }
}

freeze([finishErase, Store]);
