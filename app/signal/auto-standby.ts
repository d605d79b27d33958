import { AWAKE, DOZING } from "../state.js";
import type { AutoContext } from "./auto-output.js";
import type { Presence, Source } from "./source.js";

interface Presences {
  presence(input: number): Presence;
}

/** Standby after a time without signal, and waking when one comes. */
export class AutoStandby {
  readonly #context: AutoContext;
  readonly #signals: Presences;
  #activeAt = 0;
  /** A chip did not wake, and is to be asked again. */
  #waking = false;

  constructor(context: AutoContext, signals: Presences) {
    this.#context = context;
    this.#signals = signals;
  }

  postpone(): void {
    this.#activeAt = this.#context.scheduler.now();
  }

  review(): void {
    const { switcher, settings, scheduler } = this.#context;
    const { routes, mutes, standby } = switcher.state;
    const limit = settings.number("sleep") * 1000;
    if (this.#waking || (!limit && standby === DOZING)) this.#wake();
    // An input that no detector has seen may well be showing a picture.
    const mayShow = (input: number, output: number): boolean =>
      input > 0 && !mutes[output] && this.#signals.presence(input) !== "absent";
    if (!limit || standby !== AWAKE || routes.some(mayShow)) this.postpone();
    else if (scheduler.now() - this.#activeAt >= limit)
      switcher.request({ standby: DOZING }, "firmware", () => this.postpone());
  }

  saw(source: Source): void {
    if (source.fresh || this.#context.switcher.state.routes.includes(source.input)) this.#wake();
  }

  #wake(): void {
    const { switcher } = this.#context;
    this.#waking = false;
    if (switcher.state.standby === DOZING)
      switcher.request({ standby: AWAKE }, "firmware", ({ refused }) => (this.#waking = !!refused));
  }
}
