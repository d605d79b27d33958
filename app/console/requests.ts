import { freeze } from "../../drivers/freeze.js";
import type { Applied } from "../events.js";
import type { Refusal } from "../refusal.js";
import type { Change } from "../routing/change.js";
import type { Unit } from "../unit.js";
import type { Session } from "./command.js";
import { refuse } from "./explain.js";

/** Passes on whatever is not a refusal. */
export function must<T extends object | undefined>(unit: Unit, outcome: T | Refusal): T {
  if (outcome && "refused" in outcome && outcome.refused) throw refuse(unit, outcome);
  return outcome as T;
}

export function request(unit: Unit, session: Session, change: Change): Applied {
  return must<Applied>(unit, unit.switcher.apply(change, session.connection));
}

/** Sleeps until some work calls back, and throws its refusal. */
export function* awaiting<T extends object>(
  unit: Unit,
  session: Session,
  begin: (done: (outcome: T | Refusal) => void) => void,
): Generator<undefined, T> {
  let outcome: T | Refusal | undefined;
  begin((result) => {
    outcome = result;
    session.connection.wake();
  });
  while (!outcome) yield;
  return must(unit, outcome);
}

/** Lets others have the processor, in work that has no row to give for a long time. */
export function* takeTurns(session: Session): Generator<undefined, void> {
  session.connection.wake();
  yield;
}

freeze([awaiting, takeTurns]);
