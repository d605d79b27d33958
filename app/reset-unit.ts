import { freeze } from "../drivers/freeze.js";
import { Topic, type Origin } from "./events.js";
import type { Refusal } from "./refusal.js";
import type { Job } from "./scheduler.js";
import type { Unit } from "./unit.js";
import { changeTo, factoryScene } from "./settings/scene.js";
import { ERASE_PRESETS } from "./settings/store.js";

/** Erases part or all of what is stored, and puts the unit in the state that it would then boot into. */
export function* resetUnit(unit: Unit, scope: number, origin: Origin): Job<Refusal | undefined> {
  const refusal = yield* unit.store.erase(scope);
  if (refusal) return refusal;
  unit.presets.forget();
  yield;
  yield* unit.settings.forget(scope, origin);
  if (scope === ERASE_PRESETS) return undefined;
  const change = changeTo(unit.plan, factoryScene(unit.plan));
  yield;
  yield* unit.switcher.applyInSlices(change, "firmware", true);
  unit.stateSaver.forget();
  unit.events.notify(Topic.Reset, 0, origin);
  return undefined;
}

freeze(resetUnit);
