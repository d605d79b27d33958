import type { Hardware } from "../hardware/hardware.js";
import type { Hop, Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { LinkSearch } from "./links.js";
import type { State } from "./state.js";

/** Input 0 unties the output. */
export interface Tie {
  readonly input: number;
  readonly output: number;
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
  readonly #plan: Plan;
  readonly #state: State;
  readonly #hardware: Hardware;

  constructor(plan: Plan, state: State, hardware: Hardware) {
    this.#plan = plan;
    this.#state = state;
    this.#hardware = hardware;
  }

  /** Fills `tied` with the outputs asked for, then those that must go with them. */
  route(ties: readonly Tie[], tied: number[]): Refusal | undefined {
    const plan = this.#plan;
    const { routes } = this.#state;
    for (let i = 0; i < ties.length; i++) {
      const { input, output } = ties[i];
      const refusal = checkTie(plan, input, output);
      if (refusal) return refusal;
      routes[output] = input;
      if (!i || !tied.includes(output)) tied.push(output);
    }

    let linked = 0;
    for (let i = 0; i < tied.length; i++) {
      const output = tied[i];
      const input = routes[output];
      const target = plan.outputs[output - 1];
      for (let m = 0; input && m < target.mates.length; m++) {
        const other = target.mates[m];
        if (!routes[other] || routes[other] === input) continue;
        if (tied.includes(other)) return { refused: "shared", output, other };
        routes[other] = input;
        tied.push(other);
      }
      if (input && target.linked) linked = output;
      for (let l = 0; l < target.lanes.length; l++) {
        const { selector, paths } = target.lanes[l];
        const path = paths[input]?.[0];
        if (path && !target.linked) this.#state.positions[selector] = path[0].position;
        this.#hardware.claim(selector);
      }
    }
    if (!linked || this.#link(tied)) return undefined;
    return { refused: "no-link", input: routes[linked], output: linked };
  }

  #link(tied: number[]): boolean {
    if (this.#tryLinks(tied)) return true;
    // A selector that drives an output and a link too is shared. Those in its way find another link, or go along.
    const { routes } = this.#state;
    const followers = this.#followers(tied);
    if (!followers.length) return false;
    for (const { output } of followers) tied.push(output);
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
      for (let i = 0; i < path.length; i++) {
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
