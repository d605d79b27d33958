import type { Deadline } from "../deadline.js";
import { Topic, type Applied, type Events } from "../events.js";
import type { Plan } from "../plan.js";
import type { Switcher } from "../routing/switcher.js";
import type { Scheduler } from "../scheduler.js";
import { encodeScene } from "./scene-record.js";
import { sceneOf } from "./scene.js";
import type { Store } from "./store.js";
import { STATE_KEY } from "./wear.js";

/** A spin of the knob is one write: the state is saved once it has been still for this long. */
const STILL_MS = 700;
const LONGEST_WAIT_MS = 60_000;

interface Context {
  readonly plan: Plan;
  readonly switcher: Switcher;
  readonly events: Events;
  readonly scheduler: Scheduler;
}

/** A gain or a standby is set on purpose, like a setting; routes and mutes come in flurries. */
function isDeliberate({ origin, tied, standby, controls }: Applied): boolean {
  return origin !== "firmware" && !tied.length && (standby || controls.length > 0);
}

/** Hands the switcher's state to the store when it has changed. */
export class StateSaver {
  /** By output: its input was chosen by hand, and auto mode leaves it until a new source appears. */
  readonly held: Uint8Array;
  readonly #context: Context;
  readonly #store: Store;
  readonly #saving: Deadline;
  /** The state as it was restored or last saved. */
  #saved: string;
  #saveBy = 0;

  constructor(context: Context, store: Store, held: Uint8Array) {
    this.held = held;
    this.#context = context;
    this.#store = store;
    this.#saving = context.scheduler.deadline(() => this.#handOver());
    this.#saved = this.encode().join();
    store.stateSaver = this;
    context.events.listen((event) => {
      if (event.topic === Topic.Restarting) store.flush();
      if (event.topic === undefined || event.topic === Topic.Auto) this.touch();
      if (event.topic === undefined && isDeliberate(event)) this.#handOver();
    });
  }

  touch(): void {
    const now = this.#context.scheduler.now();
    this.#store.stateChanged();
    // A state that waits for the wear budget is kept fresh, as its turn may come in the midst of the changes.
    if (!this.#saving.pending)
      this.#saveBy = now + (this.#store.isWaiting(STATE_KEY) ? STILL_MS : LONGEST_WAIT_MS);
    this.#saving.at(Math.min(now + STILL_MS, this.#saveBy));
  }

  encode(): Uint8Array {
    const { plan, switcher } = this.#context;
    return encodeScene(plan, {
      ...sceneOf(plan, switcher.state),
      standby: switcher.state.standby,
      held: this.held,
    });
  }

  /** Follows an erase of the store. */
  forget(): void {
    this.held.fill(0);
    this.#saving.cancel();
    this.#saved = this.encode().join();
  }

  /** At once, if it has changed. */
  save(): void {
    if (this.#saving.pending) this.#handOver();
  }

  #handOver(): void {
    this.#saving.cancel();
    const payload = this.encode();
    const state = payload.join();
    if (state === this.#saved) return;
    this.#saved = state;
    this.#store.saveState(payload);
  }
}
