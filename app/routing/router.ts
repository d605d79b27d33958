import type { Destination, LanePlan, Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import type { State } from "../state.js";
import type { Tie } from "./change.js";
import { LinkSearch } from "./link-search.js";

/** Turns the ties of one level, video or audio, into selector positions. It changes the state only. */
export class Router {
  readonly #plan: Plan;
  readonly #state: State;
  readonly #isSound: boolean;
  readonly #routes: Uint8Array;
  /** The routes before the change. */
  readonly #before: Uint8Array;

  constructor(plan: Plan, state: State, before: State, level: "video" | "audio") {
    this.#plan = plan;
    this.#state = state;
    this.#isSound = level === "audio";
    this.#routes = this.#isSound ? state.sounds : state.routes;
    this.#before = this.#isSound ? before.sounds : before.routes;
  }

  /** Takes ties that `checkTie` allows. Fills `tied` with their outputs, then those that must go with them. */
  route(ties: readonly Tie[], tied: number[]): Refusal | undefined {
    let withMates = false;
    let withRivals = false;
    let linked = false;
    for (let i = 0; i < ties.length; i++) {
      const { input, output } = ties[i];
      const target = this.#at(output);
      if (!tied.includes(output)) tied.push(output);
      this.#routes[output] = input;
      this.#select(target, input);
      if (target.mates.length) withMates = true;
      if (target.rivals.length) withRivals = true;
      if (target.linked) linked = true;
    }
    const refusal =
      (withMates ? this.#bringMates(tied) : undefined) ??
      (withRivals ? this.#displaceRivals(tied) : undefined);
    return refusal ?? (linked ? this.#link(tied) : undefined);
  }

  #at(output: number): Destination {
    const target = this.#plan.outputs[output - 1];
    return this.#isSound ? (target.sound as Destination) : target;
  }

  #select({ lanes, linked }: Destination, input: number): void {
    for (let i = 0; i < lanes.length && !linked; i++) {
      const hop = lanes[i].paths[input][0]?.[0];
      if (hop) this.#state.positions[hop.selector] = hop.position;
    }
  }

  #bringMates(tied: number[]): Refusal | undefined {
    const routes = this.#routes;
    for (const output of tied) {
      const input = routes[output];
      const target = this.#at(output);
      if (!input || !target.mates.length) continue;
      // Again, since a mate that was tied and then untied may have moved the selector.
      this.#select(target, input);
      for (const other of target.mates) {
        if (!routes[other] || routes[other] === input) continue;
        if (tied.includes(other)) return { refused: "shared", output, other };
        routes[other] = input;
        tied.push(other);
      }
    }
    return undefined;
  }

  /** Outputs that lose pins to those in `tied` take an input that has those pins too, or none. */
  #displaceRivals(tied: number[]): Refusal | undefined {
    const routes = this.#routes;
    const asked = tied.slice();
    for (const output of asked) {
      const { rivals, linked, lanes } = this.#at(output);
      const other = rivals.find((rival) => asked.includes(rival) && routes[rival]);
      const input = routes[output];
      if (!input && !this.#before[output]) continue;
      if (other && input && !linked && !this.#passes(lanes, input))
        return { refused: "shared", output, other };
      const darkens = (each: number): boolean => asked.includes(each) && this.#at(each).canMute;
      if (!input && !other && ![output, ...rivals].some(darkens))
        return { refused: this.#isSound ? "no-audio-mute" : "no-mute", output };
      for (const rival of rivals) {
        // One that cannot go dark shows what it must, even if it was to be untied.
        if (asked.includes(rival) && (routes[rival] || this.#at(rival).canMute)) continue;
        const shown = input && !linked ? this.#inputBeside(rival, output) : 0;
        if (shown === routes[rival]) continue;
        routes[rival] = shown;
        this.#select(this.#at(rival), shown);
        if (!tied.includes(rival)) tied.push(rival);
      }
    }
    return undefined;
  }

  /** An input that `rival` can show without moving the pins of `output`, which has been tied, or of any other. */
  #inputBeside(rival: number, output: number): number {
    const routes = this.#routes;
    const { inputs, lanes, canMute, rivals } = this.#at(rival);
    const taken = rivals.flatMap((other) => (routes[other] ? this.#at(other).lanes : []));
    const held = lanes.filter(({ selector }) => taken.some((lane) => lane.selector === selector));
    if (!routes[rival] && canMute && held.length < lanes.length) return 0;
    const candidates = [routes[output], routes[rival], ...inputs];
    return candidates.find((input) => inputs.includes(input) && this.#passes(held, input)) ?? 0;
  }

  /** Whether the selectors of some lanes without links stand as `input` needs them. */
  #passes(lanes: readonly LanePlan[], input: number): boolean {
    return lanes.every(({ selector, paths }) =>
      paths[input].every(([hop]) => this.#state.positions[selector] === hop.position),
    );
  }

  #link(tied: number[]): Refusal | undefined {
    const routes = this.#routes;
    const output = tied.filter((each) => this.#at(each).linked && routes[each]).pop() ?? 0;
    const input = routes[output];
    return !output || this.#findLinks(tied) ? undefined : { refused: "no-link", input, output };
  }

  #findLinks(tied: number[]): boolean {
    const routes = this.#routes;
    // An output that keeps its input keeps its link too, unless there is no other way.
    const moving = tied.filter((output) => routes[output] !== this.#before[output]);
    if (this.#tryLinks(moving) || (moving.length < tied.length && this.#tryLinks(tied))) return true;
    // A selector that drives an output and a link too is shared. Those in its way find another link, or go along.
    const followers = this.#followers(tied);
    if (!followers.length) return false;
    for (const { output } of followers) tied.push(output);
    if (this.#tryLinks(tied)) return true;
    for (const { input, output } of followers) {
      if (!this.#at(output).inputs.includes(input)) return false;
      routes[output] = input;
    }
    return this.#tryLinks(tied);
  }

  /** Calls `visit` for each lane that carries a signal to an output with links. */
  #eachLinkedLane(visit: (lane: LanePlan, output: number, input: number) => void): void {
    for (let output = 1; output < this.#routes.length; output++) {
      const input = this.#routes[output];
      if (!input || !this.#at(output).linked) continue;
      const { lanes } = this.#at(output);
      for (let i = 0; i < lanes.length; i++) if (lanes[i].paths[input].length) visit(lanes[i], output, input);
    }
  }

  #tryLinks(outputs: readonly number[]): boolean {
    const { positions, paths } = this.#state;
    const search = new LinkSearch(this.#plan.selectors, positions);
    const moving: { index: number; ways: LanePlan["paths"][number] }[] = [];
    this.#eachLinkedLane((lane, output, input) => {
      if (outputs.includes(output)) moving.push({ index: lane.index, ways: lane.paths[input] });
      else search.keep(lane.paths[input][paths[lane.index]]);
    });
    // Those with the least choice go first, which finds a dead end early.
    moving.sort((a, b) => a.ways.length - b.ways.length || a.index - b.index);
    const choices = search.choose(moving.map(({ ways }) => ways));
    choices?.forEach((choice, lane) => {
      const { index, ways } = moving[lane];
      paths[index] = choice;
      for (const { selector, position } of ways[choice]) positions[selector] = position;
    });
    return choices !== undefined;
  }

  /** The other outputs that use a shared selector which one of `tied` could take, with that one's input. */
  #followers(tied: readonly number[]): Tie[] {
    const { selectors } = this.#plan;
    const wanted = new Uint8Array(selectors.length);
    this.#eachLinkedLane((lane, output, input) => {
      if (!tied.includes(output)) return;
      for (const path of lane.paths[input])
        for (const { selector } of path) if (selectors[selector].outputs.length) wanted[selector] = input;
    });
    const followers: Tie[] = [];
    this.#eachLinkedLane((lane, output, input) => {
      if (tied.includes(output) || followers.some((each) => each.output === output)) return;
      const hop = lane.paths[input][this.#state.paths[lane.index]].find(({ selector }) => wanted[selector]);
      if (hop) followers.push({ input: wanted[hop.selector], output });
    });
    return followers;
  }
}
