import { AWAKE, DOZING } from "../state.js";
import { RETRY_MS, type AutoContext } from "./auto-output.js";
import type { Presence, Source } from "./source.js";
import type { Sources } from "./sources.js";

/** Standby after a time without signal, and waking when one comes. */
export class AutoStandby {
  readonly #context: AutoContext;
  readonly #sources: Sources;
  /** Since when no output can have shown a picture, and nobody has asked for anything. */
  #darkSince: number | undefined;
  /** A new source has been seen, and the unit has yet to wake for it. */
  #roused = false;

  constructor(context: AutoContext, sources: Sources) {
    this.#context = context;
    this.#sources = sources;
  }

  postpone(): void {
    this.#darkSince = undefined;
  }

  saw(source: Source): void {
    const sources = this.#sources;
    if (source.fresh && this.#context.switcher.state.standby === DOZING)
      this.#roused ||= sources.inputsOf(source).some((input) => !sources.isSkipped(input));
  }

  /** Returns when it next needs a review, should nothing else happen. */
  review(now: number): number {
    const { switcher, settings } = this.#context;
    const limit = settings.number("sleep") * 1000;
    // By what is so and not by what has just changed, since a source may be routed after it was seen.
    if (switcher.state.standby === DOZING && (!limit || this.#roused || this.#feeds("present"))) {
      this.#roused = true;
      if (switcher.apply({ standby: AWAKE }, "firmware").refused) return now + RETRY_MS;
    }
    this.#roused = false;
    // An input that no detector has seen may well be showing a picture.
    if (!limit || switcher.state.standby !== AWAKE || this.#feeds("present") || this.#feeds("unknown")) {
      this.postpone();
      return Infinity;
    }
    this.#darkSince ??= now;
    if (now - this.#darkSince >= limit) {
      this.#darkSince = now;
      switcher.apply({ standby: DOZING }, "firmware");
    }
    return this.#darkSince + limit;
  }

  /** Whether such an input goes to an unmuted output, as its picture or as audio that has broken away. */
  #feeds(presence: Presence): boolean {
    const { routes, mutes, sounds, soundMutes, breakaways } = this.#context.switcher.state;
    const is = (input: number): boolean => input > 0 && this.#sources.presence(input) === presence;
    return routes.some(
      (input, output) =>
        (!mutes[output] && is(input)) || (breakaways[output] && !soundMutes[output] && is(sounds[output])),
    );
  }
}
