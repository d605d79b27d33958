import { AWAKE, STANDBY } from "../state.js";
import type { Change, Outcome } from "../routing/switcher.js";
import type { Unit } from "../unit.js";

/** Does what a button or a menu entry asks for, and tells how it went. */
export type Operation = (done: (outcome: Outcome | undefined) => void) => void;

export function change({ switcher }: Unit, wanted: Change): Operation {
  return (done) => switcher.request(wanted, "panel", done);
}

export function toggleMute(unit: Unit): Operation {
  const output = unit.selectedOutput;
  return change(unit, { mutes: [{ output, muted: !unit.switcher.state.mutes[output] }] });
}

export function toggleStandby(unit: Unit): Operation {
  return change(unit, { standby: unit.switcher.state.standby === AWAKE ? STANDBY : AWAKE });
}

export function setLock(unit: Unit, locked: boolean): Operation {
  return (done) => done(unit.settings.set("lock", 0, locked ? "on" : "off", "panel"));
}

export function recall({ scheduler, presets }: Unit, preset: number): Operation {
  return (done) => scheduler.run(presets.recall(preset, "panel"), done);
}

export function save({ presets }: Unit, preset: number): Operation {
  return (done) => done(presets.save(preset, "panel"));
}
