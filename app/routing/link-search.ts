import type { Path, SelectorPlan } from "../plan.js";

/** The search is exponential in the worst case, so it gives up after weighing this many paths. */
const MOST_PATHS_WEIGHED = 20_000;
/** A link that is taken costs more than any number of selectors that move. */
const LINK_COST = 16;
/** Moving a link serves every output on it, so that is preferred to moving an output's own selector. */
const OWN_MOVE_COST = 2;

/** One lane's turn in the search. */
interface Turn {
  /** The places of the paths that are yet to be tried, the best last. */
  readonly untried: number[];
  /** The claims of the lanes before it. */
  readonly claims: Uint8Array;
}

/**
 * Finds a path for each of some lanes, such that no selector is needed in two positions. It tries every way
 * that differs in more than the choice among twin links, so it finds one if there is one.
 */
export class LinkSearch {
  readonly #selectors: readonly SelectorPlan[];
  readonly #positions: Uint8Array;
  /** By selector: the position that a lane which stays as it is needs, or 0. */
  readonly #fixed: Uint8Array;
  #weighed = 0;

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
    const choices: number[] = [];
    const turns: Turn[] = [];
    let claims = this.#fixed;
    while (turns.length < lanes.length) {
      if (this.#weighed > MOST_PATHS_WEIGHED) return undefined;
      turns.push({ untried: this.#rank(lanes[turns.length], claims), claims });
      while (!turns[turns.length - 1].untried.length) {
        turns.pop();
        if (!turns.length) return undefined;
      }
      const lane = turns.length - 1;
      choices[lane] = turns[lane].untried.pop() as number;
      claims = turns[lane].claims.slice();
      claim(lanes[lane][choices[lane]], claims);
    }
    return choices;
  }

  /** The paths that are worth trying, the best last. */
  #rank(paths: readonly Path[], claims: Uint8Array): number[] {
    const bestOfKind = new Map<string, number>();
    const costs: number[] = [];
    this.#weighed += paths.length;
    for (let place = 0; place < paths.length; place++) {
      const cost = (costs[place] = this.#cost(paths[place], claims));
      if (cost === Infinity) continue;
      // One that takes no link leaves the others all that any other would.
      if (cost < LINK_COST || paths.length === 1) return [place];
      const kind = this.#kind(paths[place], claims);
      const other = bestOfKind.get(kind);
      if (other === undefined || cost < costs[other]) bestOfKind.set(kind, place);
    }
    return [...bestOfKind.values()].sort((a, b) => costs[b] - costs[a] || b - a);
  }

  #cost(path: Path, claims: Uint8Array): number {
    let cost = 0;
    for (let i = 0; i < path.length; i++) {
      const { selector, position } = path[i];
      const claimed = claims[selector];
      if (claimed === position) continue;
      if (claimed) return Infinity;
      if (i) cost += LINK_COST;
      if (this.#positions[selector] !== position) cost += i ? 1 : OWN_MOVE_COST;
    }
    return cost;
  }

  /** The same for paths that differ only in which of some free twin links they take. */
  #kind(path: Path, claims: Uint8Array): string {
    let kind = `${path[path.length - 1].position}`;
    for (let i = 1; i < path.length; i++) {
      const { selector } = path[i];
      kind += claims[selector] ? `=${selector}` : `~${this.#selectors[selector].twin}`;
    }
    return kind;
  }
}

function claim(path: Path, claims: Uint8Array): void {
  for (let i = 0; i < path.length; i++) claims[path[i].selector] = path[i].position;
}
