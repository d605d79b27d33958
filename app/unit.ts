import type { Events } from "./events.js";
import type { Hardware } from "./hardware/hardware.js";
import type { Plan } from "./plan.js";
import type { Platform } from "./platform.js";
import type { Switcher } from "./routing/switcher.js";
import type { Scheduler } from "./scheduler.js";
import type { StateSaver } from "./settings/state-saver.js";
import type { Presets } from "./settings/presets.js";
import type { Settings } from "./settings/settings.js";
import type { Store } from "./settings/store.js";
import type { Signals } from "./signal/signals.js";

/** What a front end works with. */
export interface Unit {
  readonly plan: Plan;
  readonly platform: Platform;
  readonly scheduler: Scheduler;
  readonly events: Events;
  readonly hardware: Hardware;
  readonly switcher: Switcher;
  readonly store: Store;
  readonly stateSaver: StateSaver;
  readonly settings: Settings;
  readonly presets: Presets;
  readonly signals: Signals;
  /** The output that the panel acts on. */
  selectedOutput: number;
}
