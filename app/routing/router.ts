import type { Hardware } from "../hardware/hardware.js";
import type { Hop, OutputPlan, Path, Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { LinkSearch } from "./links.js";
import type { State } from "../state.js";

/** Input 0 unties the output. */
export interface Tie {
  readonly input: number;
  readonly output: number;
}

/** The last word on an output counts, which keeps a client's list as short as the board. */
export function addTie(ties: Tie[], tie: Tie): void {
  const earlier = ties.findIndex(({ output }) => output === tie.output);
  ties[earlier < 0 ? ties.length : earlier] = tie;
}

export function checkTie(plan: Plan, input: number, output: number): Refusal | undefined {
  if (input > plan.inputs.length || input < 0) return { refused: "no-input", input };
  const target = plan.outputs[output - 1];
  if (!target) return { refused: "no-output", output };
  if (!input) return target.canMute ? undefined : { refused: "no-mute", output };
  return target.lanes[0].paths[input] ? undefined : { refused: "no-path", input, output };
}

/** Turns ties into selector positions. It changes the state only: the switcher writes it or takes it back. */
export class Router {
  /** The last `tie` left work for `link`. */
  needsLinks = false;
  readonly #plan: Plan;
  readonly #state: State;
  /** The state before the change. */
  readonly #settled: State;
  readonly #hardware: Hardware;

  constructor(plan: Plan, state: State, settled: State, hardware: Hardware) {
    this.#plan = plan;
    this.#state = state;
    this.#settled = settled;
    this.#hardware = hardware;
  }

  /** Fills `tied` with the outputs asked for, then those that must go with them. `link` must follow. */
  tie(ties: readonly Tie[], tied: number[]): Refusal | undefined {
    let shared = false;
    this.needsLinks = false;
    for (let i = 0; i < ties.length; i++) {
      const { input, output } = ties[i];
      const target = this.#plan.outputs[output - 1] as OutputPlan | undefined;
      // Having a path is all that a tie needs, so the full check is only for the rest.
      const refusal = target?.lanes[0].paths[input] ? undefined : checkTie(this.#plan, input, output);
      if (refusal || !target) return refusal;
      if (!i || !tied.includes(output)) tied[tied.length] = output;
      this.#select(target, input, output);
      if (target.mates.length) shared = true;
    }
    return shared ? this.#bringMates(tied) : undefined;
  }

  /** Finds links between chips for the tied outputs that need them. */
  link(tied: number[]): Refusal | undefined {
    if (!this.needsLinks) return undefined;
    const { routes } = this.#state;
    const output = tied.filter((each) => this.#plan.outputs[each - 1].linked && routes[each]).pop() ?? 0;
    const input = routes[output];
    return !output || this.#findLinks(tied) ? undefined : { refused: "no-link", input, output };
  }

  #select({ lanes, linked }: OutputPlan, input: number, output: number): void {
    const state = this.#state;
    state.routes[output] = input;
    if (linked) this.needsLinks = true;
    let lane = lanes.length;
    while (lane--) {
      const { selector, paths } = lanes[lane];
      if (input && !linked) state.positions[selector] = (paths[input] as Path[])[0][0].position;
      this.#hardware.claim(selector);
    }
  }

  #bringMates(tied: number[]): Refusal | undefined {
    const { outputs } = this.#plan;
    const { routes } = this.#state;
    for (const output of tied) {
      const input = routes[output];
      if (!input || !outputs[output - 1].mates.length) continue;
      // Again, since a mate that was tied and then untied may have moved the selector.
      this.#select(outputs[output - 1], input, output);
      for (const other of outputs[output - 1].mates) {
        if (!routes[other] || routes[other] === input) continue;
        if (tied.includes(other)) return { refused: "shared", output, other };
        routes[other] = input;
        tied.push(other);
      }
    }
    return undefined;
  }

  #findLinks(tied: number[]): boolean {
    const { routes } = this.#state;
    // An output that keeps its input keeps its link too, unless there is no other way.
    const moving = tied.filter((output) => routes[output] !== this.#settled.routes[output]);
    if (this.#tryLinks(moving) || (moving.length < tied.length && this.#tryLinks(tied))) return true;
    // A selector that drives an output and a link too is shared. Those in its way find another link, or go along.
    const followers = this.#followers(tied);
    if (!followers.length) return false;
    for (const { output } of followers) {
      tied.push(output);
      for (const { selector } of this.#plan.outputs[output - 1].lanes) this.#hardware.claim(selector);
    }
    if (this.#tryLinks(tied)) return true;
    for (const { input, output } of followers) {
      if (checkTie(this.#plan, input, output)) return false;
      routes[output] = input;
    }
    return this.#tryLinks(tied);
  }

  #tryLinks(tied: readonly number[]): boolean {
    const state = this.#state;
    const search = new LinkSearch(this.#plan, state, tied);
    const { best, lanes } = search;
    if (!best) return false;
    for (let lane = 0; lane < lanes.length; lane++) {
      state.paths[lanes[lane].index] = best[lane];
      const path = search.path(lane);
      state.positions[path[0].selector] = path[0].position;
      // The first hop is the output's own, which `tie` has claimed.
      for (let i = 1; i < path.length; i++) {
        state.positions[path[i].selector] = path[i].position;
        this.#hardware.claim(path[i].selector);
      }
    }
    return true;
  }

  /** The other outputs that use a shared selector which one of `tied` could take, with that one's input. */
  #followers(tied: readonly number[]): Tie[] {
    const { outputs, selectors } = this.#plan;
    const { routes, paths } = this.#state;
    const wanted = new Uint8Array(selectors.length);
    for (const output of tied)
      for (const lane of outputs[output - 1].lanes)
        for (const path of lane.paths[routes[output]] ?? [])
          for (const { selector } of path)
            if (selectors[selector].outputs.length) wanted[selector] = routes[output];

    const followers: Tie[] = [];
    const isWanted = (hop: Hop): boolean => wanted[hop.selector] !== 0;
    for (let output = 1; output <= outputs.length; output++) {
      if (!outputs[output - 1].linked || tied.includes(output)) continue;
      for (const lane of outputs[output - 1].lanes) {
        const hop = lane.paths[routes[output]]?.[paths[lane.index]].find(isWanted);
        if (!hop) continue;
        followers.push({ input: wanted[hop.selector], output });
        break;
      }
    }
    return followers;
  }
}
