import type { Deadline } from "../deadline.js";
import { Topic, type Events, type Origin } from "../events.js";
import type { Platform } from "../platform.js";
import type { Refusal } from "../refusal.js";
import type { Scheduler } from "../scheduler.js";
import { toAscii } from "../text.js";
import { ERASE_ALL, ERASE_PRESETS, Flash, isErasedBy } from "./flash.js";
import { STATE_KEY, WearBudget } from "./wear.js";

export { ERASE_ALL, ERASE_ALL_BUT_PORTS, ERASE_PRESETS } from "./flash.js";

const MAX_NOTES = 12;
const MAX_WAITING = 48;
const RETRY_MS = 700;

export interface StoreContext {
  readonly platform: Platform;
  readonly scheduler: Scheduler;
  readonly events: Events;
  readonly safeMode: boolean;
}

function isSame(stored: Uint8Array | string | undefined, payload: Uint8Array | undefined): boolean {
  return typeof stored !== "string" && stored?.join() === payload?.join();
}

/** All that is stored, by key. A record is in flash at once, unless it must wait for the wear budget. */
export class Store {
  /** What was dropped or could not be saved, in words. */
  readonly notes: string[] = [];
  /** The last note ever made, even when there was no room left for it in `notes`. */
  lastNote = "";
  /** The last erase since the boot. */
  erased: { readonly scope: number; readonly origin: Origin; readonly at: number } | undefined;
  /** It goes before each deliberate write, so that flash does not mix a new setting with old routes. */
  stateSaver: { save(): void } | undefined;
  readonly #context: StoreContext;
  readonly #flash: Flash;
  readonly #wear = new WearBudget();
  /** Oldest first. No payload is a delete. */
  readonly #waiting = new Map<string, Uint8Array | undefined>();
  readonly #nextWrite: Deadline;
  #newer = false;

  constructor(context: StoreContext) {
    this.#context = context;
    this.#flash = new Flash(context.platform);
    this.#nextWrite = context.scheduler.deadline(() => this.#writeNext());
    const { failure } = this.#flash;
    if (failure) this.note(`flash cannot be opened (${failure}); nothing will be kept`);
  }

  get waitingCount(): number {
    return this.#waiting.size;
  }

  isWaiting(key: string): boolean {
    return this.#waiting.has(key);
  }

  keys(): string[] {
    const keys = new Set(this.#flash.keys());
    for (const [key, payload] of this.#waiting)
      if (payload) keys.add(key);
      else keys.delete(key);
    return [...keys];
  }

  read(key: string): Uint8Array | undefined {
    const payload = this.#waiting.has(key) ? this.#waiting.get(key) : this.#flash.read(key);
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
  save(key: string, payload?: Uint8Array): Refusal | undefined {
    const barred = this.#barred();
    if (barred) return barred;
    const now = this.#context.scheduler.now();
    if (isSame(this.#flash.read(key), payload)) {
      // Flash has it already, but whoever asks may be toggling it.
      if (this.#waiting.delete(key)) this.#wear.ask(key, now);
      return undefined;
    }
    this.#wear.ask(key, now);
    if (this.#wear.allowedAt(key) <= now) {
      this.#saveStateFirst();
      return this.#write(key, payload);
    }
    if (this.#waiting.size >= MAX_WAITING && !this.#waiting.has(key))
      return { refused: "flash", cause: "too much has been saved today; try again in a few minutes" };
    this.#waiting.set(key, payload);
    this.#schedule();
    return undefined;
  }

  /** Changes that never pause are saved less often. */
  stateChanged(): void {
    this.#wear.ask(STATE_KEY, this.#context.scheduler.now());
  }

  /** Nobody waits for this, so a write that fails is noted and tried again. */
  saveState(payload: Uint8Array): void {
    if (this.#barred()) return;
    if (isSame(this.#flash.read(STATE_KEY), payload)) return void this.#waiting.delete(STATE_KEY);
    this.#waiting.set(STATE_KEY, payload);
    if (this.#wear.allowedAt(STATE_KEY) > this.#context.scheduler.now()) this.#schedule();
    else this.#writeWaiting(STATE_KEY);
  }

  /** Writes all that waits, whatever the budget. */
  flush(): void {
    this.stateSaver?.save();
    for (const key of [...this.#waiting.keys()]) this.#writeWaiting(key);
  }

  erase(scope: number, origin: Origin): Refusal | undefined {
    // Only a factory reset, which is confirmed, may drop what a newer firmware wrote, or what safe mode protects.
    const barred = scope === ERASE_ALL ? undefined : this.#barred();
    if (barred) return barred;
    if (scope === ERASE_PRESETS) this.#saveStateFirst();
    const refusal = this.#flash.erase(scope);
    if (refusal) return refusal;
    this.#newer = false;
    this.erased = { scope, origin, at: this.#context.scheduler.now() };
    for (const key of [...this.#waiting.keys()]) if (isErasedBy(scope, key)) this.#waiting.delete(key);
    if (scope !== ERASE_PRESETS) this.notes.length = 0;
    return undefined;
  }

  note(text: string): void {
    const note = toAscii(text);
    if (this.notes.includes(note)) return;
    this.lastNote = note;
    if (this.notes.length < MAX_NOTES) this.notes.push(note);
    else this.notes[MAX_NOTES] = "more was dropped than can be listed";
    this.#context.events.notify(Topic.Storage);
  }

  #barred(): Refusal | undefined {
    if (this.#context.safeMode) return { refused: "safe-mode" };
    if (this.#flash.failure) return { refused: "flash", cause: "it cannot be opened" };
    return this.#newer ? { refused: "newer-settings" } : undefined;
  }

  #saveStateFirst(): void {
    this.stateSaver?.save();
    if (this.#waiting.has(STATE_KEY) && this.#wear.hasReserve(this.#context.scheduler.now()))
      this.#writeWaiting(STATE_KEY);
  }

  #write(key: string, payload: Uint8Array | undefined): Refusal | undefined {
    // A write that fails may have worn the flash too.
    this.#wear.spend(key, payload?.length ?? 0, this.#context.scheduler.now());
    const refusal = this.#flash.write(key, payload);
    if (!refusal) this.#waiting.delete(key);
    return refusal;
  }

  #writeWaiting(key: string): void {
    const payload = this.#waiting.get(key);
    const refusal = this.#write(key, payload);
    if (refusal?.refused !== "flash") return;
    this.note(`${key === STATE_KEY ? "the routing" : key} was not saved to flash: ${refusal.cause}`);
    // To the back, so that it holds up no other.
    this.#waiting.delete(key);
    this.#waiting.set(key, payload);
    this.#wear.ask(key, this.#context.scheduler.now());
    this.#nextWrite.after(RETRY_MS);
  }

  #writeNext(): void {
    const now = this.#context.scheduler.now();
    const key = [...this.#waiting.keys()].find((each) => this.#wear.allowedAt(each) <= now);
    this.#schedule();
    if (key !== undefined) this.#writeWaiting(key);
  }

  #schedule(): void {
    this.#nextWrite.at(Math.min(...[...this.#waiting.keys()].map((key) => this.#wear.allowedAt(key))));
  }
}
