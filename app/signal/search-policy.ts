import { DOZING, STANDBY } from "../state.js";
import type { AutoContext, AutoOutput } from "./auto-output.js";
import type { Detector, Mode, Policy } from "./detector.js";
import type { Source } from "./source.js";
import type { Sources } from "./sources.js";

/** Decides when a detector may step its selector, and through which inputs. */
export class SearchPolicy implements Policy {
  readonly #context: AutoContext;
  readonly #sources: Sources;
  readonly #autos: readonly AutoOutput[];

  constructor(context: AutoContext, sources: Sources, autos: readonly AutoOutput[]) {
    this.#context = context;
    this.#sources = sources;
    this.#autos = autos;
  }

  mode(detector: Detector): Mode {
    const { chip, plan } = detector;
    const { standby } = this.#context.switcher.state;
    if (detector.lent || chip.culprit || standby === STANDBY) return "off";
    if (detector.seeking) return "seek";
    // A look that began before the rails were up would be wasted, and the next is a long way off.
    if (!chip.powered || !detector.sources.length) return "off";
    if (standby === DOZING) return "peek";
    if (plan.spare) return "sweep";
    const auto = this.#inCharge(detector);
    if (!auto || this.#context.scheduler.now() < auto.lostAt) return "watch";
    return !chip.sees(plan) ? "watch" : auto.held ? "peek" : "sweep";
  }

  sweep(detector: Detector): Source[] {
    const { sources, plan, mode } = detector;
    // What is routed goes first, so that after a restart it is known before its rivals.
    const unknown = sources.filter((source) => source.presence === "unknown" && this.#isRouted(source));
    if (plan.spare) return unknown.length ? [...new Set([...unknown, ...sources])] : sources.slice();
    const preferred = this.#inCharge(detector)?.preferred() ?? [];
    const wanted = preferred.filter((source) => sources.includes(source));
    if (mode !== "peek") return wanted;
    const { routes } = this.#context.switcher.state;
    const { outputs } = this.#context.plan.selectors[plan.selector];
    const shown = sources.filter((source) =>
      outputs.some((output) => this.#sources.byInput[routes[output]] === source),
    );
    const first = shown.filter((source) => unknown.includes(source));
    // A peek passes over what is known to be on, which would flash on the screen.
    return [...new Set([...first, ...wanted.filter((source) => !source.wasOn), ...shown])];
  }

  dwells(source: Source): boolean {
    const { routes } = this.#context.switcher.state;
    const shows = ({ mode, output }: AutoOutput): boolean =>
      mode !== "off" && this.#sources.byInput[routes[output]] === source;
    return source.fresh && !this.#autos.some(shows);
  }

  #isRouted(source: Source): boolean {
    return this.#context.switcher.state.routes.some((input) => this.#sources.byInput[input] === source);
  }

  /** The output in auto mode that may step this detector's selector. */
  #inCharge(detector: Detector): AutoOutput | undefined {
    const { plan, switcher } = this.#context;
    const { outputs } = plan.selectors[detector.plan.selector];
    const { routes, mutes } = switcher.state;
    return this.#autos.find(({ mode, output }) => {
      if (mode === "off" || !outputs.includes(output) || mutes[output]) return false;
      // The picture on the selector may be that of a rival, which has taken this output's pins.
      const { linked, rivals } = plan.outputs[output - 1];
      return !linked && (routes[output] > 0 || !rivals.some((rival) => routes[rival]));
    });
  }
}
