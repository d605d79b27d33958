import { freeze } from "../../drivers/freeze.js";
import type { Applied } from "../events.js";
import type { Refusal } from "../refusal.js";
import type { Change } from "../routing/switcher.js";
import type { Job } from "../scheduler.js";
import type { Unit } from "../unit.js";
import { BREAK, CommandError, type Session } from "./command.js";
import { refuse } from "./explain.js";

/** Waits for work that calls back, and throws its refusal. */
export function* awaiting<T extends object | undefined>(
  unit: Unit,
  begin: (done: (outcome: T | Refusal) => void) => void,
): Generator<null | undefined, T> {
  const results: (T | Refusal)[] = [];
  const { errorCount } = unit.scheduler;
  begin((outcome) => results.push(outcome));
  yield BREAK;
  while (!results.length) {
    // A job that throws never calls back.
    if (unit.scheduler.errorCount !== errorCount)
      throw new CommandError("internal error; see diagnose", "internal");
    yield;
  }
  return must(unit, results[0]);
}

/** Always as a job: a command is already deep in the stack, which has 512 slots. */
export function request(unit: Unit, session: Session, change: Change): Generator<null | undefined, Applied> {
  return runJob<Applied>(unit, unit.switcher.applyInSlices(change, session.port));
}

export function runJob<T extends object | undefined>(
  unit: Unit,
  job: Job<T | Refusal>,
): Generator<null | undefined, T> {
  return awaiting<T>(unit, (done) => unit.scheduler.run(job, done));
}

/** Passes on whatever is not a refusal. */
export function must<T extends object | undefined>(unit: Unit, outcome: T | Refusal): T {
  if (outcome && "refused" in outcome && outcome.refused) throw refuse(unit, outcome);
  return outcome as T;
}

freeze(awaiting);
