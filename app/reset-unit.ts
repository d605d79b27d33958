import { Topic, type Origin } from "./events.js";
import type { Refusal } from "./refusal.js";
import type { SettingsContext, Stored } from "./settings/open-settings.js";
import { changeTo, factoryScene } from "./settings/scene.js";
import { ERASE_PRESETS } from "./settings/store.js";

/** Erases part or all of what is stored, and puts the unit in the state that it would then boot into. */
export function resetUnit(
  unit: SettingsContext & Stored,
  scope: number,
  origin: Origin,
): Refusal | undefined {
  const { plan, events } = unit;
  const refusal = unit.store.erase(scope, origin);
  if (refusal) return refusal;
  events.notify(Topic.Erased, 0, origin);
  unit.presets.forget();
  unit.settings.forget(scope, origin);
  if (scope === ERASE_PRESETS) return undefined;
  unit.remoteKeys?.cancel();
  unit.switcher.apply({ ...changeTo(plan, factoryScene(plan)), insist: true }, "firmware");
  unit.stateSaver.forget();
  events.notify(Topic.Reset, 0, origin);
  return undefined;
}
