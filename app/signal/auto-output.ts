import { Topic, type Applied, type Events, type Notice } from "../events.js";
import type { Plan } from "../plan.js";
import type { Switcher } from "../routing/switcher.js";
import type { Scheduler } from "../scheduler.js";
import type { StateSaver } from "../settings/state-saver.js";
import type { Settings } from "../settings/settings.js";
import { parseOrder } from "../settings/setting-specs.js";
import type { Source, Timing } from "./source.js";

export interface AutoContext {
  readonly plan: Plan;
  readonly switcher: Switcher;
  readonly settings: Settings;
  readonly stateSaver: StateSaver;
  readonly events: Events;
  readonly scheduler: Scheduler;
}

/** Chooses the input of one output by the signals that have been seen. */
export class AutoOutput {
  readonly output: number;
  readonly sources: readonly Source[];
  mode = "off";
  readonly #context: AutoContext;
  readonly #timing: Timing;
  /** Sources that arrived up to here have had their turn. */
  #decided = 0;
  /** `sources`, best first, in the modes that have a fixed order. */
  #ranking: readonly Source[] | undefined;

  constructor(context: AutoContext, output: number, sources: readonly Source[], timing: Timing) {
    this.#context = context;
    this.output = output;
    this.sources = sources;
    this.#timing = timing;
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

  /** It has no signal, and none is being waited for. */
  isLost(now: number): boolean {
    const current = this.#current();
    if (!current) return !this.#context.switcher.state.routes[this.output];
    return current.presence === "absent" && !current.isAwaited(now);
  }

  /** Its sources, the most wanted first. */
  preferred(): readonly Source[] {
    if (this.mode === "last")
      return this.sources.slice().sort((a, b) => b.arrival - a.arrival || a.input - b.input);
    if (this.#ranking) return this.#ranking;
    if (this.mode === "highest") return (this.#ranking = this.sources.slice().reverse());
    const order = parseOrder(this.#context.settings.get("order", this.output));
    const listed = order.flatMap((input) => this.sources.filter((source) => source.input === input));
    return (this.#ranking = [...new Set([...listed, ...this.sources])]);
  }

  review(now: number): void {
    const current = this.#current();
    const lost = this.isLost(now);
    const dark = lost || current?.presence === "absent";
    if (current?.presence === "present" && current.fresh)
      this.#decided = Math.max(this.#decided, current.arrival);
    let newcomer: Source | undefined;
    for (let i = 0; i < this.sources.length; i++) {
      const source = this.sources[i];
      const counts =
        source.fresh && source.presence === "present" && (dark || source.steady) && source !== current;
      if (counts && source.arrival > (newcomer?.arrival ?? this.#decided)) newcomer = source;
    }
    if (!newcomer && (this.held || (this.mode === "last" && !lost))) return;

    const target =
      (this.mode === "last" ? newcomer : undefined) ??
      this.preferred().find((source) =>
        source === current
          ? !lost && !(dark && newcomer)
          : source.presence === "present" && (source.steady || lost || source === newcomer),
      );
    if (!target || target === current) return this.#accept(newcomer);
    // A job each, since one source may move several outputs. A refusal is tried again at the next review.
    const { scheduler, switcher } = this.#context;
    const job = switcher.applyInSlices({ ties: [{ input: target.input, output: this.output }] }, "firmware");
    scheduler.run(job, ({ refused }) => refused ?? this.#accept(newcomer));
  }

  /** A new source has had its turn, which ends a choice by hand. */
  #accept(newcomer: Source | undefined): void {
    if (!newcomer) return;
    const { stateSaver } = this.#context;
    this.#decided = newcomer.arrival;
    if (this.held) stateSaver.touch();
    stateSaver.held[this.output] = 0;
  }

  #current(): Source | undefined {
    const input = this.#context.switcher.state.routes[this.output];
    for (let i = 0; i < this.sources.length; i++) if (this.sources[i].input === input) return this.sources[i];
    return undefined;
  }

  /** Only sources that appear from now on are new. */
  #restart(held: boolean): void {
    this.#context.stateSaver.held[this.output] = held ? 1 : 0;
    this.#decided = this.#timing.arrivals;
  }

  #readSettings(): void {
    this.mode = this.#context.settings.get("auto", this.output);
    this.#ranking = undefined;
  }
}
