import type { Detectors } from "../../drivers/detectors.js";
import type { LineOptions } from "../../drivers/line.js";
import type { DetectorPlan } from "../plan.js";
import { AWAKE } from "../state.js";
import { Chip, type ChipContext } from "./chip.js";
import type { Pins } from "./pins.js";

/** A chip with loss-of-signal lines and a power-save mode. */
export abstract class DetectorChip extends Chip {
  onSignalEdge: ((line: DetectorPlan["line"]) => void) | undefined;
  readonly #pins: Pins;

  constructor(context: ChipContext) {
    super(context);
    this.#pins = context.pins;
  }

  protected abstract readonly detectors: Detectors;

  /** Whether the chip as a whole is powered and out of power save. */
  protected abstract readonly running: boolean;

  hasSignal(name: DetectorPlan["line"]): boolean | undefined {
    const line = this.plan.lines[name];
    // An expander's last poll may be from before the line settled.
    if (line && "pin" in line && line.expander !== undefined) this.#pins.expanders[line.expander].look();
    return this.detectors.hasSignal(name);
  }

  /** Whether the detector's line says anything about its selector's input. */
  sees(detector: DetectorPlan): boolean {
    if (this.culprit || !this.running) return false;
    if (!detector.blindWhenMuted) return true;
    const { taps } = this.plan;
    for (let i = 0; i < taps.length; i++)
      if (taps[i].selector === detector.selector && this.passes(taps[i])) return true;
    return false;
  }

  protected lossLine(context: ChipContext, line: DetectorPlan["line"]): LineOptions | undefined {
    return this.line(context, line, () => this.onSignalEdge?.(line));
  }

  /** In standby it wakes only while a detector looks round. */
  protected get shouldSleep(): boolean {
    return this.state.standby !== AWAKE && !this.plan.taps.some((tap) => this.probes[tap.selector]);
  }
}
