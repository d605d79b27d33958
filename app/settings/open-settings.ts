import type { Events } from "../events.js";
import type { Plan } from "../plan.js";
import type { Platform } from "../platform.js";
import type { Switcher } from "../routing/switcher.js";
import type { Scheduler } from "../scheduler.js";
import { Presets } from "./presets.js";
import { Settings } from "./settings.js";
import { STATE_KEY, StateSaver } from "./state-saver.js";
import { Store } from "./store.js";

export interface SettingsContext {
  readonly plan: Plan;
  readonly platform: Platform;
  readonly scheduler: Scheduler;
  readonly events: Events;
  readonly switcher: Switcher;
  readonly safeMode: boolean;
}

export interface Stored {
  readonly store: Store;
  readonly stateSaver: StateSaver;
  readonly settings: Settings;
  readonly presets: Presets;
}

/** Reads all that is in flash, and brings the switcher's state back. */
export function openSettings({ plan, platform, scheduler, events, switcher }: SettingsContext): Stored {
  const store = new Store(platform, events);
  const settings = new Settings(plan, platform, store, events);
  const presets = new Presets(plan, store, settings, switcher, events);
  for (const key of store.keys()) {
    const payload = key === STATE_KEY ? undefined : store.read(key);
    if (payload && !settings.load(key, payload) && !presets.load(key, payload))
      store.note(`ignored ${key}: it is not known`);
  }
  return { store, settings, presets, stateSaver: new StateSaver(plan, store, switcher, events, scheduler) };
}
