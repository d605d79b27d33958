import type { Hardware } from "./hardware/hardware.js";
import type { SettingsContext, Stored } from "./settings/open-settings.js";
import type { Signals } from "./signal/signals.js";

/** What a front end works with. */
export interface Unit extends SettingsContext, Stored {
  readonly hardware: Hardware;
  readonly signals: Signals;
  /** The output that the panel acts on. */
  selectedOutput: number;
}
