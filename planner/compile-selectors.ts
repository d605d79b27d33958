import type { Hop, SelectorPlan } from "../app/plan.js";
import { samePin, videoPins, type Board, type BoardChip, type ChipPin } from "./board.js";
import { infoOf, type SelectorInfo } from "./catalog.js";

export interface Selector extends Omit<SelectorPlan, "twin"> {
  readonly index: number;
  readonly id: string;
  readonly info: SelectorInfo;
  readonly feedsLinks: boolean;
  /** The position that is black, or 0. */
  readonly black: number;
  gain?: number;
}

/** One way back from a chip output, and the chip input that it ends at. */
export interface Way {
  readonly path: readonly Hop[];
  readonly end: ChipPin;
}

export function isSpare({ outputs, feedsLinks }: Selector): boolean {
  return !outputs.length && !feedsLinks;
}

export function tapNames(chip: BoardChip): string[] {
  return infoOf(chip).selectors.flatMap(({ outputs }) => outputs);
}

/** Every selector of a board, and how they are wired to each other. */
export class Selectors {
  readonly all: Selector[] = [];
  readonly #board: Board;
  readonly #chips: readonly BoardChip[];
  readonly #ways = new Map<string, Way[]>();

  /** `chips` are in the plan's order. */
  constructor(board: Board, chips: readonly BoardChip[]) {
    this.#board = board;
    this.#chips = chips;
    chips.forEach((boardChip, chip) => {
      const { id } = boardChip;
      for (const info of infoOf(boardChip).selectors) {
        const pins = info.outputs.map((pin) => ({ chip: id, pin }));
        const isBlack = (pin: string): boolean =>
          board.black.some((each) => samePin(each, { chip: id, pin }));
        this.all.push({
          index: this.all.length,
          id,
          chip,
          info,
          taps: info.outputs.reduce((bits, pin) => bits | (1 << tapNames(boardChip).indexOf(pin)), 0),
          outputs: [...new Set(pins.flatMap((pin) => this.outputsAt(pin)))],
          feedsLinks: pins.some((pin) => this.isLinked(pin)),
          black: info.inputs.findIndex(isBlack) + 1,
        });
      }
    });
  }

  get plans(): SelectorPlan[] {
    const roles = this.all.map((selector) => this.#role(selector));
    return this.all.map(({ chip, taps, outputs, index }) => ({
      chip,
      taps,
      outputs,
      twin: roles.indexOf(roles[index]),
    }));
  }

  at({ chip, pin }: ChipPin): Selector {
    return this.all.filter(({ id, info }) => id === chip && info.outputs.includes(pin))[0];
  }

  /** The board outputs that take their video or audio from a pin. */
  outputsAt(pin: ChipPin): number[] {
    return this.#board.outputs.flatMap((output, index) =>
      [...videoPins(output), output.audio].some((each) => each && samePin(each, pin)) ? index + 1 : [],
    );
  }

  isLinked(pin: ChipPin): boolean {
    return this.#board.wires.some(({ from }) => samePin(from, pin));
  }

  /** Every way back from a chip output. */
  trace(output: ChipPin): Way[] {
    const key = `${output.chip}.${output.pin}`;
    const known = this.#ways.get(key);
    if (known) return known;
    const selector = this.at(output);
    const tap = tapNames(this.#chips[selector.chip]).indexOf(output.pin);
    const ways = selector.info.inputs.flatMap((pin, index): Way[] => {
      const hop = { selector: selector.index, position: index + 1, tap };
      const end = { chip: output.chip, pin };
      const wire = this.#board.wires.find(({ to }) => samePin(to, end));
      return wire
        ? this.trace(wire.from).map((way) => ({ path: [hop, ...way.path], end: way.end }))
        : [{ path: [hop], end }];
    });
    this.#ways.set(key, ways);
    return ways;
  }

  /** The same for links that choose among the same pins and feed the same selectors. */
  #role({ index, id, info, outputs }: Selector): string {
    if (outputs.length) return String(index);
    const ends = this.#board.wires.filter(({ from }) => from.chip === id && info.outputs.includes(from.pin));
    const fed = this.all.filter((other) =>
      ends.some(({ to }) => to.chip === other.id && other.info.inputs.includes(to.pin)),
    );
    return JSON.stringify([id, info.inputs, fed.map((other) => other.index)]);
  }
}
