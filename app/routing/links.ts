import type { Plan } from "../plan.js";
import { checkChange } from "./change-planner.js";
import { factoryTies } from "./change.js";

export class LinkSearch {
  readonly best: boolean;

  constructor(plan: Plan, ...rest: unknown[]) {
    this.best = rest.length > 0 && !checkChange(plan, { ties: factoryTies(plan) });
  }
}
