export type BusFault = "stuck" | "shorted";

/** Everything outside the unit, and its faults: none of it changes with a power cut. */
export class Surroundings {
  /** By input. `chatter` is a signal without sync, which makes a detector's line unsteady. */
  readonly sources = new Map<number, "on" | "chatter">();
  /** By `chip.pin`: low, mid or high. */
  readonly lines = new Map<string, string>();
  /** The buttons whose contacts are closed. */
  readonly closed = new Set<string>();
  /** The knob's place, in quarter cycles. */
  knobPhase = 0;
  /** How many of the knob's next edges the pulse counter is to miss. */
  knobEdgesToLose = 0;
  readonly silentChips = new Set<string>();
  readonly busFaults = new Map<number, BusFault>();
  /** By `chip.pin`: how a detector really behaves, where that is not as the board file says. */
  readonly detectors = new Map<string, { follows: string; settleMs: number }>();
  /** The receiver sees a remote's carrier. */
  infrared = false;

  /** What a line gets that all these inputs feed. */
  signalOf(inputs: readonly number[]): "on" | "chatter" | undefined {
    const signals = inputs.map((input) => this.sources.get(input));
    return signals.includes("on") ? "on" : signals.find(Boolean);
  }
}
