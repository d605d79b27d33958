import type { LanePlan, Path, Plan } from "../plan.js";
import type { State } from "../state.js";

/** Bounds on the search, which is exponential in the number of links: in all, and once a way is known. */
const MAX_BRANCHES = 200;
const ENOUGH_BRANCHES = 8;

/** `claims` holds, by selector, the position that somebody needs, or 0. */
function fits(path: Path, claims: Uint8Array): boolean {
  for (let i = 0; i < path.length; i++) {
    const claimed = claims[path[i].selector];
    if (claimed && claimed !== path[i].position) return false;
  }
  return true;
}

function needsNoNewLink(path: Path, claims: Uint8Array): boolean {
  for (let i = 1; i < path.length; i++) if (claims[path[i].selector] !== path[i].position) return false;
  const own = claims[path[0].selector];
  return !own || own === path[0].position;
}

/** Finds paths for some outputs through the links that the others leave free, moving the fewest selectors. */
export class LinkSearch {
  /** The best choice of path for each of `lanes`. */
  best: number[] | undefined;
  readonly lanes: LanePlan[] = [];
  readonly #options: (readonly Path[])[] = [];
  readonly #choices: number[] = [];
  readonly #positions: Uint8Array;
  #bestCost = Infinity;
  #branches = 0;

  constructor(plan: Plan, state: State, outputs: readonly number[]) {
    const claims = new Uint8Array(plan.selectors.length);
    this.#positions = state.positions;
    for (let output = 1; output <= plan.outputs.length; output++) {
      const { linked, lanes } = plan.outputs[output - 1];
      const input = linked ? state.routes[output] : 0;
      if (!input) continue;
      for (let i = 0; i < lanes.length; i++) {
        const paths = lanes[i].paths[input] ?? [];
        if (outputs.includes(output)) {
          this.lanes.push(lanes[i]);
          this.#options.push(paths);
        } else this.#claim(paths[state.paths[lanes[i].index]], claims);
      }
    }
    this.#place(0, claims, 0);
  }

  path(lane: number): Path {
    return this.#options[lane][this.best?.[lane] ?? 0];
  }

  /** Returns how many selectors must move for it. */
  #claim(path: Path, claims: Uint8Array): number {
    let moves = 0;
    for (let i = 0; i < path.length; i++) {
      const { selector, position } = path[i];
      if (!claims[selector] && this.#positions[selector] !== position) moves++;
      claims[selector] = position;
    }
    return moves;
  }

  // Recurses only where a new link is taken, which keeps the stack short.
  #place(lane: number, claims: Uint8Array, cost: number): void {
    for (; lane < this.lanes.length; lane++) {
      if (cost >= this.#bestCost) return;
      const paths = this.#options[lane];
      let choice = 0;
      while (choice < paths.length && !needsNoNewLink(paths[choice], claims)) choice++;
      if (choice === paths.length) return this.#branch(lane, claims, cost);
      this.#choices[lane] = choice;
      cost += this.#claim(paths[choice], claims);
    }
    if (cost >= this.#bestCost) return;
    this.#bestCost = cost;
    this.best = this.#choices.slice();
  }

  #branch(lane: number, claims: Uint8Array, cost: number): void {
    const paths = this.#options[lane];
    for (let choice = 0; choice < paths.length; choice++) {
      if (!fits(paths[choice], claims)) continue;
      if (++this.#branches > (this.best ? ENOUGH_BRANCHES : MAX_BRANCHES)) return;
      const trial = claims.slice();
      this.#choices[lane] = choice;
      this.#place(lane + 1, trial, cost + this.#claim(paths[choice], trial));
    }
  }
}
