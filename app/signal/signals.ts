import { Topic, type Applied, type Origin } from "../events.js";
import type { Hardware } from "../hardware/hardware.js";
import { DOZING, STANDBY } from "../state.js";
import type { Outcome } from "../routing/switcher.js";
import { AutoOutput, type AutoContext } from "./auto-output.js";
import { Detector, type Mode, type Policy } from "./detector.js";
import { AutoStandby } from "./auto-standby.js";
import { Source, type Presence, type Timing } from "./source.js";

const REVIEW_MS = 100;

/** What is known of every input, and who may step which selector to learn more. */
export class Signals implements Policy {
  readonly detectors: readonly Detector[];
  readonly #context: AutoContext;

  /** By input. */
  readonly #sources: (Source | undefined)[] = [];
  readonly #autos: AutoOutput[] = [];
  readonly #timing: Timing = { holdMs: 0, lossMs: 0, arrivals: 0 };
  readonly #autoStandby: AutoStandby;

  constructor(context: AutoContext, hardware: Hardware) {
    const { plan, switcher, events, scheduler } = context;
    this.#context = context;

    this.#readTiming();
    this.detectors = plan.detectors.map((detector) => {
      const inputs = detector.inputs.filter((input) => input).sort((a, b) => a - b);
      const sources = inputs.map((input) => (this.#sources[input] = new Source(input, this.#timing)));
      return new Detector(detector, sources, hardware, switcher.state, scheduler, this);
    });
    plan.outputs.forEach(({ detector, inputs }, index) => {
      if (detector === undefined) return;
      const sources = inputs.flatMap((input) => this.#sources[input] ?? []);
      this.#autos.push(new AutoOutput(context, index + 1, sources, this.#timing));
    });
    this.#autoStandby = new AutoStandby(context, this);
    events.listen((event) => {
      if (event.origin !== "firmware") this.#autoStandby.postpone();
      for (let i = 0; i < this.#autos.length; i++) this.#autos[i].hear(event);
      if (event.topic === undefined) this.#notice(event);
      else if (event.topic === Topic.Setting) this.#readTiming();
    });
    if (this.detectors.length)
      scheduler.every(REVIEW_MS, () => {
        this.#review();
        this.#autoStandby.review();
      });
  }

  presence(input: number): Presence {
    return this.#sources[input]?.presence ?? "unknown";
  }

  /** For protocols that have no word for unknown: 1 when present, else 0. */
  presenceBit(input: number): number {
    return this.presence(input) === "present" ? 1 : 0;
  }

  /** Its own selector is being stepped, so it shows each input in turn. */
  isSearching(output: number): boolean {
    const index = this.#context.plan.outputs[output - 1].detector;
    const detector = index === undefined ? undefined : this.detectors[index];
    return !!detector && !detector.plan.spare && (detector.mode === "sweep" || detector.mode === "seek");
  }

  /** Moves an output to the next input with a signal. `done` may be called at once or after a search. */
  seek(output: number, direction: 1 | -1, origin: Origin, done: (outcome: Outcome) => void): void {
    const { plan, switcher, scheduler } = this.#context;
    const auto = this.#autos.find((each) => each.output === output);
    if (!auto) return done({ refused: "no-detector", output });
    const detector = this.detectors[plan.outputs[output - 1].detector ?? 0];
    const distance = (source: Source): number =>
      (direction * (source.input - switcher.state.routes[output]) + 255) % 256;
    const candidates = auto.sources.slice().sort((a, b) => distance(a) - distance(b));
    const finish = (source: Source | undefined): void =>
      source
        ? scheduler.run(switcher.applyInSlices({ ties: [{ input: source.input, output }] }, origin), done)
        : done({ refused: "no-signal", output });
    if (detector.plan.spare) finish(candidates.find((source) => source.presence === "present"));
    else if (detector.seeking || detector.lent) done({ refused: "busy" });
    else
      detector.seek(
        candidates.filter((source) => detector.sources.includes(source)),
        finish,
      );
  }

  mode(detector: Detector): Mode {
    const { standby } = this.#context.switcher.state;
    if (detector.lent || detector.chip.culprit || standby === STANDBY) return "off";
    if (detector.seeking) return "seek";
    if (standby === DOZING) return "peek";
    if (detector.plan.spare) return "sweep";
    const auto = this.#inCharge(detector);
    if (!auto?.isLost(this.#context.scheduler.now()) || !detector.chip.sees(detector.plan)) return "watch";
    return auto.held ? "peek" : "sweep";
  }

  sweep(detector: Detector): Source[] {
    const { plan, switcher } = this.#context;
    const { routes } = switcher.state;
    if (detector.plan.spare) {
      // What is on screen goes first, so that after a restart it is found before its rivals.
      const shown = detector.sources.filter(
        (source) => source.presence === "unknown" && routes.includes(source.input),
      );
      return shown.length ? shown : detector.sources.slice();
    }
    const auto = this.#inCharge(detector);
    const { outputs } = plan.selectors[detector.plan.selector];
    const shown = (source: Source): boolean => outputs.some((output) => routes[output] === source.input);
    if (!auto) return detector.sources.filter(shown);
    // A peek passes over what is known to be on, which would flash on the screen.
    const wanted = (source: Source): boolean => detector.mode !== "peek" || !source.wasOn || shown(source);
    return auto.preferred().filter((source) => detector.sources.includes(source) && wanted(source));
  }

  dwells(source: Source): boolean {
    const { routes } = this.#context.switcher.state;
    return (
      source.fresh && !this.#autos.some((auto) => auto.mode !== "off" && routes[auto.output] === source.input)
    );
  }

  changed(source: Source, wasPresent: boolean): void {
    const present = source.presence === "present";
    this.#context.events.notify(present === wasPresent ? Topic.Search : Topic.Signal, source.input);
    if (!present) return;
    this.#review();
    this.#autoStandby.saw(source);
  }

  modeChanged(): void {
    this.#context.events.notify(Topic.Search);
  }

  /** The output in auto mode that may step this detector's selector. */
  #inCharge(detector: Detector): AutoOutput | undefined {
    const { plan, switcher } = this.#context;
    const { outputs } = plan.selectors[detector.plan.selector];
    for (let i = 0; i < this.#autos.length; i++) {
      const auto = this.#autos[i];
      const owns =
        auto.mode !== "off" && outputs.includes(auto.output) && !plan.outputs[auto.output - 1].linked;
      if (owns && !switcher.state.mutes[auto.output]) return auto;
    }
    return undefined;
  }

  #review(): void {
    const now = this.#context.scheduler.now();
    const leaders: number[] = [];
    for (let i = 0; i < this.#autos.length; i++) {
      const auto = this.#autos[i];
      if (auto.mode === "off") continue;
      const { mates, detector = 0 } = this.#context.plan.outputs[auto.output - 1];
      // Outputs on one selector would fight, so the lowest decides.
      if (this.detectors[detector].seeking || mates.some((mate) => leaders.includes(mate))) continue;
      leaders.push(auto.output);
      auto.review(now);
    }
  }

  #notice({ tied, origin }: Applied): void {
    for (let i = 0; i < this.detectors.length; i++) {
      const detector = this.detectors[i];
      if (detector.plan.spare) continue;
      const { outputs } = this.#context.plan.selectors[detector.plan.selector];
      if (origin !== "firmware" && outputs.some((output) => tied.includes(output))) detector.interrupt();
      detector.locate();
    }
  }

  #readTiming(): void {
    this.#timing.holdMs = this.#context.settings.number("hold");
    this.#timing.lossMs = this.#context.settings.number("loss");
  }
}
