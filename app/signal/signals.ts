import type { Deadline } from "../deadline.js";
import { Topic, type Applied, type Notice, type Origin } from "../events.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Outcome } from "../routing/switcher.js";
import { DOZING, STANDBY } from "../state.js";
import { AutoOutput, type AutoContext } from "./auto-output.js";
import { AutoStandby } from "./auto-standby.js";
import { Detector, type Observer } from "./detector.js";
import { PresenceLine } from "./presence-line.js";
import { SearchPolicy } from "./search-policy.js";
import type { Presence, Source } from "./source.js";
import { Sources } from "./sources.js";

/** What is known of every input, and what follows from it. In safe mode it knows nothing and does nothing. */
export class Signals implements Observer {
  readonly detectors: Detector[] = [];
  readonly #context: AutoContext;
  readonly #sources: Sources;
  readonly #lines: PresenceLine[] = [];
  readonly #autos: AutoOutput[] = [];
  readonly #autoStandby: AutoStandby;
  readonly #nextReview: Deadline;

  constructor(context: AutoContext, hardware: Hardware) {
    const { plan, switcher, settings, events, scheduler } = context;
    // The unit dozed for want of a source, so one that is on after a power cut is a reason to wake.
    const sources = new Sources(plan, settings, switcher.state.standby === DOZING);
    this.#context = context;
    this.#sources = sources;
    this.#autoStandby = new AutoStandby(context, sources);
    this.#nextReview = scheduler.deadline(() => this.#review());
    if (context.safeMode || !sources.byInput.length) return;

    const policy = new SearchPolicy(context, sources, this.#autos);
    for (const detector of plan.detectors) {
      const own = sources.byInput.filter((_, input) => detector.inputs.includes(input)) as Source[];
      const made = new Detector(detector, own, hardware, switcher.state, scheduler, policy, this);
      this.detectors.push(made);
      made.chip.onSignalEdge = (line) => this.#edge(detector.chip, line);
    }
    plan.inputs.forEach(({ presence }, index) => {
      const source = sources.byInput[index + 1];
      if (presence && source) this.#lines.push(new PresenceLine(presence, source, hardware, scheduler, this));
    });
    plan.outputs.forEach(({ canAuto }, index) => {
      if (canAuto) this.#autos.push(new AutoOutput(context, index + 1, sources));
    });
    events.listen((event) => this.#hear(event));
    this.#nextReview.after(0);
  }

  presence(input: number): Presence {
    return this.#sources.presence(input);
  }

  /** For protocols that have no word for unknown: 1 when present, else 0. */
  presenceBit(input: number): number {
    return this.presence(input) === "present" ? 1 : 0;
  }

  /** Its own selector is being stepped, so it shows each input in turn. */
  isSearching(output: number): boolean {
    const mode = this.#detectorOnScreen(output)?.mode;
    return mode === "sweep" || mode === "seek";
  }

  /** Moves an output to the next input with a signal. `done` may be called at once or after a search. */
  seek(output: number, direction: 1 | -1, origin: Origin, done: (outcome: Outcome) => void): void {
    const { switcher } = this.#context;
    const { byInput } = this.#sources;
    if (!this.#autos.some((auto) => auto.output === output)) return done({ refused: "no-detector", output });
    const detector = this.#detectorOnScreen(output);
    if (detector?.seeking || detector?.lent) return done({ refused: "busy" });
    const distance = (input: number): number =>
      (direction * (input - switcher.state.routes[output]) + 255) % 256;
    const inputs = this.#sources.choices(output).sort((a, b) => distance(a) - distance(b));
    const sources = [...new Set(inputs.map((input) => byInput[input] as Source))];
    const needsLook = (source: Source): boolean => detector?.sources.includes(source) === true;
    const known = sources.find((source) => source.presence === "present" && !needsLook(source));
    const nearer = sources.slice(0, known && sources.indexOf(known)).filter(needsLook);
    const finish = (source: Source | undefined): void => {
      const input = source && inputs.find((each) => byInput[each] === source);
      done(
        input
          ? switcher.apply({ ties: [{ input, output, level: "following" }] }, origin)
          : { refused: "no-signal", output },
      );
    };
    if (detector && nearer.length) detector.seek(nearer, known, finish);
    else finish(known);
  }

  changed(source: Source, wasPresent: boolean): void {
    const { events } = this.#context;
    const present = source.presence === "present";
    if (present === wasPresent) events.notify(Topic.Search);
    else for (const input of this.#sources.inputsOf(source)) events.notify(Topic.Signal, input);
    if (present) this.#autoStandby.saw(source);
    this.#nextReview.within(0);
  }

  modeChanged(): void {
    this.#context.events.notify(Topic.Search);
    this.#nextReview.within(0);
  }

  #detectorOnScreen(output: number): Detector | undefined {
    const detector = this.detectors[this.#context.plan.outputs[output - 1].detector ?? -1] as
      Detector | undefined;
    return detector?.plan.spare ? undefined : detector;
  }

  #edge(chip: number, line: string): void {
    for (let i = 0; i < this.detectors.length; i++) {
      const detector = this.detectors[i];
      if (detector.plan.chip === chip && detector.plan.line === line) detector.edge();
    }
  }

  #hear(event: Applied | Notice): void {
    const { topic } = event;
    if (topic === Topic.Search || topic === Topic.Signal) return;
    if (event.origin !== "firmware") this.#autoStandby.postpone();
    for (let i = 0; i < this.#autos.length; i++) this.#autos[i].hear(event);
    if (topic === undefined) this.#notice(event);
    else if (topic === Topic.Setting) this.#sources.readSettings();
    else if (topic === Topic.Fault) for (const line of this.#lines) line.edge();
    this.#nextReview.within(0);
  }

  /** A detector on screen must not go on claiming what it saw before a change. */
  #notice({ tied, origin }: Applied): void {
    for (let i = 0; i < this.detectors.length; i++) {
      const detector = this.detectors[i];
      if (detector.plan.spare) continue;
      const { outputs } = this.#context.plan.selectors[detector.plan.selector];
      if (origin !== "firmware" && outputs.some((output) => tied.includes(output))) detector.interrupt();
      detector.locate();
    }
  }

  /** Routes come before waking, so that the unit wakes on the new source. */
  #review(): void {
    const { plan, switcher, scheduler } = this.#context;
    const now = scheduler.now();
    const leaders: number[] = [];
    let next = Infinity;
    for (const auto of switcher.state.standby === STANDBY ? [] : this.#autos) {
      if (auto.mode === "off" || this.#detectorOnScreen(auto.output)?.seeking) continue;
      // Outputs on one selector would fight, so the lowest decides.
      const { mates, rivals } = plan.outputs[auto.output - 1];
      if (leaders.some((leader) => mates.includes(leader) || rivals.includes(leader))) continue;
      leaders.push(auto.output);
      next = Math.min(next, auto.review(now));
    }
    next = Math.min(next, this.#autoStandby.review(now));
    for (const detector of this.detectors) detector.look();
    this.#nextReview.within(next - scheduler.now());
  }
}
