import { Topic, type Applied } from "../events.js";

const INDEX_BITS = 8;

/**
 * What a port has yet to tell, oldest first. It holds subjects and not messages, so it stays small
 * however fast things change, and what is told is always the present state.
 */
export class Reports {
  readonly #pending = new Set<number>();
  readonly #owed = new Set<number>();

  /** Replies have been dropped, and their subjects not yet told. */
  get behind(): boolean {
    return this.#owed.size > 0;
  }

  get any(): boolean {
    return this.#pending.size > 0;
  }

  add(topic: Topic, index: number): void {
    this.#pending.add((topic << INDEX_BITS) | index);
  }

  addChange({ moved, muted, controls, standby }: Applied, withControls: boolean): void {
    const pending = this.#pending;
    for (let i = 0; i < moved.length; i++) pending.add((Topic.Route << INDEX_BITS) | moved[i]);
    for (let i = 0; i < muted.length; i++) pending.add((Topic.Mute << INDEX_BITS) | muted[i]);
    for (let i = 0; withControls && i < controls.length; i++)
      pending.add((Topic.Control << INDEX_BITS) | controls[i]);
    if (standby) this.add(Topic.Standby, 0);
  }

  /** Moves it to the end, so that the last thing told answers the last command. */
  owe(topic: Topic, index: number): void {
    const key = (topic << INDEX_BITS) | index;
    this.#pending.delete(key);
    this.#pending.add(key);
    this.#owed.add(key);
  }

  remove(topic: Topic, index: number): void {
    const key = (topic << INDEX_BITS) | index;
    if (!this.#owed.has(key)) this.#pending.delete(key);
  }

  clear(): void {
    this.#pending.clear();
    this.#owed.clear();
  }

  tellNext(tell: (topic: Topic, index: number, owed: boolean) => void): void {
    const key = this.#pending.values().next().value as number;
    this.#pending.delete(key);
    tell((key >> INDEX_BITS) as Topic, key & ((1 << INDEX_BITS) - 1), this.#owed.delete(key));
  }
}
