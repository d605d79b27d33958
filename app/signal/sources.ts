import type { Plan } from "../plan.js";
import type { Settings } from "../settings/settings.js";
import { Source, type Presence, type Timing } from "./source.js";

/** A `Source` for each input that a detector or a line of its own can tell of. */
export class Sources implements Timing {
  readonly byInput: (Source | undefined)[] = [];
  holdMs = 0;
  lossMs = 0;
  arrivals = 0;
  readonly #plan: Plan;
  readonly #settings: Settings;

  /** With `presumedOff`, whatever is found on counts as new. */
  constructor(plan: Plan, settings: Settings, presumedOff: boolean) {
    this.#plan = plan;
    this.#settings = settings;
    plan.inputs.forEach(({ presence }, index) => {
      const input = index + 1;
      if (presence || plan.detectors.some(({ inputs }) => inputs.includes(input)))
        this.byInput[input] = new Source(input, this, presumedOff);
    });
    plan.inputs.forEach(({ seenAs }, index) => seenAs && (this.byInput[index + 1] = this.byInput[seenAs]));
    this.readSettings();
  }

  presence(input: number): Presence {
    return this.byInput[input]?.presence ?? "unknown";
  }

  inputsOf(source: Source): number[] {
    return this.byInput.flatMap((each, input) => (each === source ? input : []));
  }

  isSkipped(input: number): boolean {
    return this.#settings.get("skip", input) === "on";
  }

  /** The inputs that a search on behalf of an output may end on, lowest first. */
  choices(output: number): number[] {
    return this.#plan.outputs[output - 1].inputs.filter(
      (input) => this.byInput[input] && !this.isSkipped(input),
    );
  }

  readSettings(): void {
    this.holdMs = this.#settings.number("hold");
    this.lossMs = this.#settings.number("loss");
  }
}
