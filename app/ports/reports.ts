import { Topic, type Applied } from "../events.js";
import type { Change } from "../routing/change.js";

const INDEX_BITS = 8;
const INDEX_MASK = (1 << INDEX_BITS) - 1;

function subject(topic: Topic, index: number): number {
  return (topic << INDEX_BITS) | index;
}

function drop(list: number[], item: number): boolean {
  const at = list.indexOf(item);
  if (at >= 0) list.splice(at, 1);
  return at >= 0;
}

/**
 * What a connection has yet to tell. It holds subjects and not messages, so it stays small however fast
 * things change, and what is told is always the present state.
 */
export class Reports {
  readonly #pending: number[] = [];
  /** Those among them that stand in for a reply that was dropped. */
  readonly #owed: number[] = [];

  /** Replies have been dropped, and their subjects not yet told. */
  get behind(): boolean {
    return this.#owed.length > 0;
  }

  get any(): boolean {
    return this.#pending.length > 0;
  }

  add(topic: Topic, index: number): void {
    const key = subject(topic, index);
    if (!this.#pending.includes(key)) this.#pending.push(key);
  }

  /**
   * Cause before effect, as some clients read no further: the recall, then the outputs that were asked for, then
   * the rest. What `answered` names has been told by a reply.
   */
  addChange(applied: Applied, own: boolean, answered: Change | undefined): void {
    const { preset, moved, sounds, muted, soundMuted, controls, standby } = applied;
    if (preset && !own) this.add(Topic.Recalled, preset);
    if (moved.length) this.#addAll(Topic.Route, moved, answered?.ties);
    if (sounds.length) this.#addAll(Topic.Sound, sounds, answered?.ties);
    if (muted.length) this.#addAll(Topic.Mute, muted, answered?.mutes);
    if (soundMuted.length) this.#addAll(Topic.SoundMute, soundMuted, answered?.mutes);
    if (controls.length && !answered?.controls) this.#addAll(Topic.Control, controls);
    if (standby) this.add(Topic.Standby, 0);
  }

  /** Moves it to the end, so that the last thing told answers the last command. */
  owe(topic: Topic, index: number): void {
    const key = subject(topic, index);
    drop(this.#pending, key);
    this.#pending.push(key);
    if (!this.#owed.includes(key)) this.#owed.push(key);
  }

  remove(topic: Topic, index: number): void {
    const key = subject(topic, index);
    if (!this.#owed.includes(key)) drop(this.#pending, key);
  }

  removeAll(topic: Topic): void {
    for (const key of this.#pending.slice())
      if (key >> INDEX_BITS === topic) this.remove(topic, key & INDEX_MASK);
  }

  clear(): void {
    this.#pending.length = this.#owed.length = 0;
  }

  /** Tells the oldest, passing over signals if they must wait. Returns whether there was one. */
  tellNext(
    listener: { report(topic: Topic, index: number, owed: boolean): void },
    signalsWait: boolean,
  ): boolean {
    if (!this.#pending.length) return false;
    const at = signalsWait ? this.#pending.findIndex((key) => key >> INDEX_BITS !== Topic.Signal) : 0;
    if (at < 0) return false;
    const [key] = this.#pending.splice(at, 1);
    listener.report((key >> INDEX_BITS) as Topic, key & INDEX_MASK, drop(this.#owed, key));
    return true;
  }

  #addAll(topic: Topic, indexes: readonly number[], except?: readonly { output: number }[]): void {
    const pending = this.#pending;
    const first = subject(topic, 0);
    const told = except?.map(({ output }) => output);
    for (let i = 0; i < indexes.length; i++) {
      const key = first + indexes[i];
      if (!told?.includes(indexes[i]) && !pending.includes(key)) pending.push(key);
    }
  }
}
