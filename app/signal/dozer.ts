import { AWAKE, DOZING } from "../routing/state.js";
import type { Scheduler } from "../scheduler.js";
import type { AutoContext } from "./auto.js";
import type { Presence, Source } from "./source.js";

const PERIOD_MS = 250;

/** Standby after a time without signal, and waking when one comes. */
export class Dozer {
  readonly #context: AutoContext;
  #activeAt = 0;
  #wanted = false;

  constructor(context: AutoContext, presence: (input: number) => Presence, scheduler: Scheduler) {
    const { plan, switcher, settings, events } = context;
    const { state } = switcher;
    this.#context = context;
    if (!plan.detectors.length) return;
    events.listen((event) => {
      if (event.origin !== "firmware") this.#activeAt = scheduler.now();
    });
    // An input that no detector has seen may well be showing a picture.
    const mayShow = (input: number, output: number): boolean =>
      input > 0 && !state.mutes[output] && presence(input) !== "absent";
    scheduler.every(PERIOD_MS, () => {
      const now = scheduler.now();
      const limit = settings.number("sleep") * 1000;
      if (this.#wanted || (!limit && state.standby === DOZING)) this.#wake();
      if (!limit || state.standby !== AWAKE || state.routes.some(mayShow)) this.#activeAt = now;
      else if (now - this.#activeAt >= limit) switcher.apply({ standby: DOZING }, "firmware");
    });
  }

  saw(source: Source): void {
    const { state } = this.#context.switcher;
    if (state.standby === DOZING && (source.fresh || state.routes.includes(source.input))) this.#wake();
  }

  /** If a chip fails, it is tried again. */
  #wake(): void {
    const { switcher } = this.#context;
    this.#wanted =
      switcher.state.standby === DOZING &&
      switcher.apply({ standby: AWAKE }, "firmware").refused !== undefined;
  }
}
