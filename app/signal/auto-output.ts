import { Topic, type Applied, type Events, type Notice } from "../events.js";
import type { Plan } from "../plan.js";
import type { Switcher } from "../routing/switcher.js";
import type { Scheduler } from "../scheduler.js";
import type { StateSaver } from "../settings/state-saver.js";
import type { Settings } from "../settings/settings.js";
import { parseOrder } from "../settings/setting-specs.js";
import type { Source } from "./source.js";
import type { Sources } from "./sources.js";

export interface AutoContext {
  readonly plan: Plan;
  readonly switcher: Switcher;
  readonly settings: Settings;
  readonly stateSaver: StateSaver;
  readonly events: Events;
  readonly scheduler: Scheduler;
  readonly safeMode: boolean;
}

/** After a chip has refused a change that the firmware wants. */
export const RETRY_MS = 100;

/** Chooses the input of one output by the signals that have been seen. */
export class AutoOutput {
  readonly output: number;
  mode = "off";
  readonly #context: AutoContext;
  readonly #sources: Sources;
  /** Sources that arrived up to here have had their turn. */
  #decided = 0;
  /** The inputs that it may choose, best first in the modes that have a fixed order. */
  #ranking: readonly number[] | undefined;

  constructor(context: AutoContext, output: number, sources: Sources) {
    this.#context = context;
    this.output = output;
    this.#sources = sources;
    this.#readSettings();
  }

  hear(event: Applied | Notice): void {
    if (event.topic === undefined) {
      if (this.mode !== "off" && event.origin !== "firmware" && event.tied.includes(this.output))
        this.#restart(true);
    } else if (event.topic === Topic.Auto && event.index === this.output) {
      this.#restart(false);
      this.#readSettings();
    } else if (event.topic === Topic.Setting) this.#ranking = undefined;
  }

  get held(): boolean {
    return this.#context.stateSaver.held[this.output] === 1;
  }

  /** From this time on it has no signal, and none is being waited for. */
  get lostAt(): number {
    const input = this.#context.switcher.state.routes[this.output];
    const current = this.#sources.byInput[input];
    if (!input) return -Infinity;
    return current?.presence === "absent" ? current.awaitedUntil : Infinity;
  }

  /** The sources that it may choose, the most wanted first. */
  preferred(): Source[] {
    const sources = [...new Set(this.#ranked().map((input) => this.#sources.byInput[input] as Source))];
    return this.mode === "last"
      ? sources.sort((a, b) => b.arrival - a.arrival || a.input - b.input)
      : sources;
  }

  /** Returns when it next needs a review, should nothing else happen. */
  review(now: number): number {
    const { switcher } = this.#context;
    const { byInput } = this.#sources;
    const { lostAt, output } = this;
    const current = byInput[switcher.state.routes[output]];
    const lost = now >= lostAt;
    const dark = lostAt !== Infinity;
    const next = lost ? Infinity : lostAt;
    if (current?.presence === "present" && current.fresh)
      this.#decided = Math.max(this.#decided, current.arrival);
    let newcomer: Source | undefined;
    for (const input of this.#ranked()) {
      const source = byInput[input] as Source;
      const counts =
        source.fresh && source.presence === "present" && (dark || source.steady) && source !== current;
      if (counts && source.arrival > (newcomer?.arrival ?? this.#decided)) newcomer = source;
    }
    if (!newcomer && (this.held || (this.mode === "last" && !lost))) return next;

    const target =
      (this.mode === "last" ? newcomer : undefined) ??
      this.preferred().find((source) =>
        source === current
          ? !lost && !(dark && newcomer)
          : source.presence === "present" && (source.steady || lost || source === newcomer),
      );
    if (target && target !== current) {
      const input = this.#ranked().find((each) => byInput[each] === target) ?? 0;
      const { refused } = switcher.apply({ ties: [{ input, output, level: "following" }] }, "firmware");
      // A link comes free only by a change, which brings a review of its own.
      if (refused) return refused === "chip" ? now + RETRY_MS : next;
    }
    if (newcomer) this.#accept(newcomer);
    return next;
  }

  /** A new source has had its turn, which ends a choice by hand. */
  #accept(newcomer: Source): void {
    const { stateSaver } = this.#context;
    this.#decided = newcomer.arrival;
    if (this.held) stateSaver.touch();
    stateSaver.held[this.output] = 0;
  }

  #ranked(): readonly number[] {
    if (this.#ranking) return this.#ranking;
    const inputs = this.#sources.choices(this.output);
    if (this.mode === "highest") inputs.reverse();
    const order =
      this.mode === "priority" ? parseOrder(this.#context.settings.get("order", this.output)) : [];
    return (this.#ranking = [...new Set([...order.filter((input) => inputs.includes(input)), ...inputs])]);
  }

  /** Only sources that appear from now on are new. */
  #restart(held: boolean): void {
    this.#context.stateSaver.held[this.output] = held ? 1 : 0;
    this.#decided = this.#sources.arrivals;
  }

  #readSettings(): void {
    this.mode = this.#context.settings.get("auto", this.output);
    this.#ranking = undefined;
  }
}
