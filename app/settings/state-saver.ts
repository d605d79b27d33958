import { Topic, type Applied, type Events } from "../events.js";
import type { Plan } from "../plan.js";
import type { Switcher } from "../routing/switcher.js";
import type { Scheduler } from "../scheduler.js";
import { changeTo, decodeScene, encodeScene, factoryScene } from "./scene.js";
import type { Store } from "./store.js";

export const STATE_KEY = "state";

/** A spin of the knob is one write: the state is saved once it has been still for this long. */
const STILL_MS = 700;
const LONGEST_WAIT_MS = 60_000;
// The wear budget: a reserve of writes, and one earned each interval. docs/settings.md has the arithmetic.
const RESERVE = 200;
const REFILL_MS = 90_000;
/** Switching that never pauses is a machine's, and may use only this much of the reserve. */
const MOST_WITHOUT_PAUSE = 30;
const PAUSE_MS = 5000;

/** Keeps the switcher's state in flash, without wearing it out, and brings it back at boot. */
export class StateSaver {
  /** By output: its input was chosen by hand, and auto mode leaves it until a new source appears. */
  readonly held: Uint8Array;
  readonly #plan: Plan;
  readonly #store: Store;
  readonly #switcher: Switcher;
  readonly #scheduler: Scheduler;
  #stored = "";
  #dirtySince: number | undefined;
  #changedAt = 0;
  /** The time by which the writes so far will have been earned. */
  #earnedAt = 0;
  #writtenAt = 0;
  #writesSincePause = 0;

  constructor(plan: Plan, store: Store, switcher: Switcher, events: Events, scheduler: Scheduler) {
    this.held = new Uint8Array(plan.outputs.length + 1);
    this.#plan = plan;
    this.#store = store;
    this.#switcher = switcher;
    this.#scheduler = scheduler;
    this.#restore();
    store.beforeSave = () => this.#save();
    events.listen((event) => {
      if (event.topic === undefined) this.#notice(event);
      else if (event.topic === Topic.Auto) this.touch();
    });
    scheduler.every(50, () => {
      if (this.#dirtySince === undefined) return;
      const now = scheduler.now();
      const ripe = now - this.#changedAt >= STILL_MS || now - this.#dirtySince >= LONGEST_WAIT_MS;
      if (ripe && this.#canAfford(now)) this.#save();
    });
  }

  touch(): void {
    const now = this.#scheduler.now();
    if (now - this.#changedAt >= PAUSE_MS) this.#writesSincePause = 0;
    this.#changedAt = now;
    this.#dirtySince ??= now;
  }

  /** Follows an erase of the store. */
  forget(): void {
    this.held.fill(0);
    this.#stored = "";
    this.#dirtySince = undefined;
  }

  #notice(applied: Applied): void {
    this.touch();
    // A gain or a standby is set on purpose, like a setting; routes and mutes come in flurries.
    const deliberate =
      applied.origin !== "firmware" &&
      !applied.tied.length &&
      (applied.standby || applied.controls.length > 0);
    if (deliberate && this.#canAfford(this.#changedAt)) this.#save();
  }

  #canAfford(now: number): boolean {
    if (now - this.#writtenAt >= REFILL_MS) return true;
    const endless = this.#writesSincePause >= MOST_WITHOUT_PAUSE && now - this.#changedAt < PAUSE_MS;
    return !endless && this.#earnedAt - now <= (RESERVE - 1) * REFILL_MS;
  }

  #encode(): number[] {
    const { routes, mutes, controls, standby } = this.#switcher.state;
    return encodeScene(this.#plan, { routes, mutes, controls, standby, held: this.held });
  }

  #save(): void {
    if (this.#dirtySince === undefined) return;
    this.#dirtySince = undefined;
    const payload = this.#encode();
    const fingerprint = payload.join();
    if (fingerprint === this.#stored) return;
    this.#writtenAt = this.#scheduler.now();
    this.#earnedAt = Math.max(this.#earnedAt, this.#writtenAt) + REFILL_MS;
    this.#writesSincePause++;
    const refusal = this.#store.write(STATE_KEY, payload);
    if (!refusal) this.#stored = fingerprint;
    else if (refusal.refused === "flash") {
      this.#store.note(`the routing was not saved to flash: ${refusal.cause}`);
      this.touch();
    }
  }

  #restore(): void {
    const switcher = this.#switcher;
    const drop = (what: string): void => this.#store.note(`dropped ${what}: it does not apply to this board`);
    switcher.apply(changeTo(this.#plan, factoryScene(this.#plan)), "firmware");
    const payload = this.#store.read(STATE_KEY);
    if (payload) {
      const scene = decodeScene(this.#plan, payload, drop);
      const { ties, mutes, controls, standby } = changeTo(this.#plan, scene);
      // Ties that each fit a changed board may not fit it together.
      if (switcher.apply({ ties }, "firmware").refused)
        for (const tie of ties) switcher.apply({ ties: [tie] }, "firmware");
      for (const { input, output } of ties)
        if (switcher.state.routes[output] !== input) drop(`input ${input} to output ${output}`);
      switcher.apply({ mutes, controls }, "firmware");
      if (switcher.apply({ standby }, "firmware").refused) drop("standby");
      this.held.set(scene.held ?? []);
    }
    this.#stored = this.#encode().join();
  }
}
