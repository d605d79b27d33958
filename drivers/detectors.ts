import { Line, type LineOptions } from "./line.js";
import type { Resources } from "./resources.js";

export interface DetectorLines {
  vlos?: LineOptions;
  ylos?: LineOptions;
}

export interface DetectorSample {
  cvbs: boolean | undefined;
  component: boolean | undefined;
}

/** The two loss-of-signal lines of the NJW1328 and NJW1329. */
export class Detectors {
  readonly #vlos: Line;
  readonly #ylos: Line;

  constructor(lines: DetectorLines, resources: Resources) {
    this.#vlos = resources.add(() => new Line(lines.vlos));
    this.#ylos = resources.add(() => new Line(lines.ylos));
  }

  /** Undefined when that line is not connected. Without sync pulses the line may chatter. */
  hasSignal(detector: keyof DetectorLines): boolean | undefined {
    const lost = (detector === "vlos" ? this.#vlos : this.#ylos).read();
    return lost === undefined ? undefined : !lost;
  }

  sample(): DetectorSample {
    return { cvbs: this.hasSignal("vlos"), component: this.hasSignal("ylos") };
  }
}
