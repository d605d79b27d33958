import type { Hardware } from "./hardware/hardware.js";
import type { Restarts } from "./restarts.js";
import type { SettingsContext, Stored } from "./settings/open-settings.js";
import type { Signals } from "./signal/signals.js";

/** What a front end works with. */
export interface Unit extends SettingsContext, Stored {
  readonly hardware: Hardware;
  readonly signals: Signals;
  readonly restarts: Restarts;
  /** On a board with a network: `brief` is its address or what is wrong, in a line of the display. */
  network?: { readonly brief: string; readonly address: string | undefined };
  /** The output that the panel acts on. */
  selectedOutput: number;
}
