import { freeze } from "../drivers/freeze.js";

/** What can change. The comment says what an event's `index` is. */
export const Topic = freeze({
  Route: 0, // output
  Mute: 1, // output
  Control: 2, // control
  Standby: 3,
  Signal: 4, // input that came or went
  Lock: 5,
  Auto: 6, // output
  Saved: 7, // preset
  Recalled: 8, // preset
  Fault: 9, // chip that failed or came back
  Line: 10, // chip whose MUTE or PS line moved
  Storage: 11,
  Sound: 12, // output whose audio moved, broke away or joined
  SoundMute: 13, // output
  Network: 14,
  Learnt: 15,
  Erased: 16,
  // Only the firmware itself hears of these.
  Setting: 20,
  Search: 21,
  Reset: 22,
  Supply: 23, // chip whose rails have come up or gone down
  Identify: 24,
  Restarting: 25, // the last chance to save
});
export type Topic = (typeof Topic)[keyof typeof Topic];

/** Who asked: a port, the panel, or the firmware itself. */
export type Origin = object | "panel" | "firmware";

/** A change that the switcher has made. */
export interface Applied {
  readonly topic?: undefined;
  readonly refused?: undefined;
  readonly origin: Origin;
  /** The outputs that were tied, even to the input they had, and those that had to go with them. */
  readonly tied: readonly number[];
  /** The outputs whose input changed, in the same order. */
  readonly moved: readonly number[];
  readonly muted: readonly number[];
  /** The outputs whose audio moved, broke away or joined, and those whose audio mute changed. */
  readonly sounds: readonly number[];
  readonly soundMuted: readonly number[];
  readonly controls: readonly number[];
  readonly standby: boolean;
  /** A dead chip that the change went round. It gets the state when it answers again. */
  readonly missed: number | undefined;
  /** The preset that it recalled. */
  readonly preset: number | undefined;
}

export interface Notice {
  readonly topic: Topic;
  readonly index: number;
  readonly origin: Origin;
}

export type Listener = (event: Applied | Notice) => void;

/** Listeners take note and act later: none changes the switcher from inside an event. */
export class Events {
  readonly #listeners: Listener[] = [];

  listen(listener: Listener): void {
    this.#listeners.push(listener);
  }

  emit(event: Applied | Notice): void {
    for (let i = 0; i < this.#listeners.length; i++) this.#listeners[i](event);
  }

  notify(topic: Topic, index = 0, origin: Origin = "firmware"): void {
    this.emit({ topic, index, origin });
  }
}
