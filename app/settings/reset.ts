import { Topic, type Origin } from "../events.js";
import type { Refusal } from "../refusal.js";
import type { Unit } from "../unit.js";
import { factoryChange } from "./keeper.js";
import { ERASE_PRESETS } from "./store.js";

/** Erases part or all of what is stored, and puts the unit in the state that it would then boot into. */
export function resetUnit(unit: Unit, scope: number, origin: Origin): Refusal | undefined {
  const refusal = unit.store.erase(scope);
  if (refusal) return refusal;
  unit.presets.forget();
  unit.settings.forget(scope, origin);
  if (scope === ERASE_PRESETS) return undefined;
  const outcome = unit.switcher.apply(factoryChange(unit.plan), "firmware");
  unit.keeper.forget();
  unit.events.notify(Topic.Reset, 0, origin);
  return outcome.refused ? outcome : undefined;
}
