import type { Path, SelectorPlan } from "../plan.js";

/** How many paths are weighed in looking for the fewest moves, and in looking for any way at all. */
const BUDGET_FOR_BEST = 60;
const BUDGET_FOR_ANY = 20_000;
/** A link that is taken costs more than all the selectors of a path moving. */
const LINK_COST = 16;

/** A path that a lane could take. Its cost is the links that it takes, then the selectors that it moves. */
interface Option {
  readonly place: number;
  readonly cost: number;
}

/** One lane's turn in the search, after the lanes before it have made these claims and moves. */
interface Turn {
  /** The cheapest last. */
  readonly untried: Option[];
  readonly claims: Uint8Array;
  readonly moves: number;
}

/** Finds a path for each of some lanes, such that no selector is needed in two positions. */
export class LinkSearch {
  readonly #selectors: readonly SelectorPlan[];
  readonly #positions: Uint8Array;
  /** By selector: the position that a lane which stays as it is needs, or 0. */
  readonly #fixed: Uint8Array;

  constructor(selectors: readonly SelectorPlan[], positions: Uint8Array) {
    this.#selectors = selectors;
    this.#positions = positions;
    this.#fixed = new Uint8Array(selectors.length);
  }

  keep(path: Path): void {
    claim(path, this.#fixed);
  }

  /** Given each lane's paths, returns the place of the one that it should take. */
  choose(lanes: readonly (readonly Path[])[]): number[] | undefined {
    return lanes.length ? (this.#search(lanes, "best") ?? this.#search(lanes, "any")) : [];
  }

  /** Backtracks on a list of its own, since the stack may not grow with the board. */
  #search(lanes: readonly (readonly Path[])[], goal: "best" | "any"): number[] | undefined {
    const choices: number[] = [];
    const turns: Turn[] = [];
    let best: number[] | undefined;
    let fewestMoves = Infinity;
    let budget = goal === "best" ? BUDGET_FOR_BEST : BUDGET_FOR_ANY;
    const begin = (claims: Uint8Array, moves: number): void => {
      const paths = lanes[turns.length];
      const options = this.#options(paths, claims);
      budget -= paths.length;
      turns.push({
        untried: goal === "any" ? this.#withoutTwins(options, paths, claims) : options,
        claims,
        moves,
      });
    };
    begin(this.#fixed, 0);
    while (turns.length) {
      const lane = turns.length - 1;
      const option = turns[lane].untried.pop();
      if (!option) {
        turns.pop();
        continue;
      }
      const moves = turns[lane].moves + (option.cost % LINK_COST);
      if (moves >= fewestMoves) continue;
      choices[lane] = option.place;
      if (turns.length === lanes.length) {
        if (goal === "any") return choices;
        best = choices.slice();
        fewestMoves = moves;
      } else if (budget < 0) break;
      else begin(claim(lanes[lane][option.place], turns[lane].claims.slice()), moves);
    }
    return best;
  }

  #options(paths: readonly Path[], claims: Uint8Array): Option[] {
    const options: Option[] = [];
    for (let place = 0; place < paths.length; place++) {
      const cost = this.#cost(paths[place], claims);
      // One that takes no link leaves the other lanes all that any path would.
      if (cost < LINK_COST) return [{ place, cost }];
      if (cost !== Infinity) options.push({ place, cost });
    }
    return options.sort((a, b) => b.cost - a.cost || b.place - a.place);
  }

  #cost(path: Path, claims: Uint8Array): number {
    let cost = 0;
    for (let i = 0; i < path.length; i++) {
      const { selector, position } = path[i];
      const claimed = claims[selector];
      if (claimed === position) continue;
      if (claimed) return Infinity;
      if (i) cost += LINK_COST;
      if (this.#positions[selector] !== position) cost++;
    }
    return cost;
  }

  /** Of paths that differ only in which free twin links they take, one will do. That keeps the search small. */
  #withoutTwins(options: readonly Option[], paths: readonly Path[], claims: Uint8Array): Option[] {
    const shapes = options.map(({ place }) => {
      const path = paths[place];
      const links = path
        .slice(1)
        .map(({ selector }) => (claims[selector] ? selector : ~this.#selectors[selector].twin));
      return `${links} ${path[path.length - 1].position}`;
    });
    return options.filter((_, index) => shapes.lastIndexOf(shapes[index]) === index);
  }
}

function claim(path: Path, claims: Uint8Array): Uint8Array {
  for (let i = 0; i < path.length; i++) claims[path[i].selector] = path[i].position;
  return claims;
}
