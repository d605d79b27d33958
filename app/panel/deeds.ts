import { AWAKE, STANDBY } from "../routing/state.js";
import type { Change, Outcome } from "../routing/switcher.js";
import type { Unit } from "../unit.js";

/** Does what a button or a menu entry asks for, and tells how it went. */
export type Deed = (done: (outcome: Outcome | undefined) => void) => void;

export function change({ switcher }: Unit, wanted: Change): Deed {
  return (done) => switcher.request(wanted, "panel", done);
}

export function toggleMute(unit: Unit): Deed {
  const output = unit.selectedOutput;
  return change(unit, { mutes: [{ output, muted: !unit.switcher.state.mutes[output] }] });
}

export function toggleStandby(unit: Unit): Deed {
  return change(unit, { standby: unit.switcher.state.standby === AWAKE ? STANDBY : AWAKE });
}

export function setLock(unit: Unit, locked: boolean): Deed {
  return (done) => done(unit.settings.set("lock", 0, locked ? "on" : "off", "panel"));
}

export function recall({ scheduler, presets }: Unit, preset: number): Deed {
  return (done) => scheduler.run(presets.recall(preset, "panel"), done);
}

export function save({ presets }: Unit, preset: number): Deed {
  return (done) => done(presets.save(preset, "panel"));
}
