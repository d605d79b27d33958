import { freeze } from "../../drivers/freeze.js";
import { Topic } from "../events.js";
import { FAILED_BOOTS_FOR_SAFE_MODE } from "../restarts.js";
import type { Unit } from "../unit.js";
import { PRODUCT, VERSION } from "../version.js";
import type { Reply, Row } from "./command.js";
import { row } from "./rows.js";

function counted({ length }: readonly unknown[], noun: string): string {
  return `${length} ${noun}${length === 1 ? "" : "s"}`;
}

export function safeModeRow(): Row {
  return {
    type: "safe-mode",
    text:
      `safe mode, after ${FAILED_BOOTS_FOR_SAFE_MODE} failed boots: the stored settings are kept, but not used. ` +
      "Type restart to try again; if that fails too, type export to keep a copy, then factory-reset",
  };
}

export function* storageNotes({ store }: Unit): Reply {
  const notes = store.notes.slice();
  for (const note of notes) yield { type: "storage", text: `settings: ${note}` };
  if (notes.some((note) => /^(dropped|ignored) /.test(note)))
    yield { type: "storage", text: "settings: type tidy to erase those for good" };
}

/** What a console says when it starts: the set-up, and whatever is amiss. */
export function* welcome(unit: Unit): Reply {
  const { name, inputs, outputs } = unit.plan;
  const { fault } = unit.restarts;
  yield {
    text: `${PRODUCT} ${VERSION} on ${name}: ${counted(inputs, "input")}, ${counted(outputs, "output")}. Type help.`,
  };
  if (fault) yield { type: "restart", text: `last restart: ${fault}`, fault };
  if (unit.safeMode) yield safeModeRow();
  for (const chip of unit.hardware.chips) if (chip.dead) yield row(unit, Topic.Fault, chip.index);
  yield* storageNotes(unit);
}

freeze([storageNotes, welcome]);
