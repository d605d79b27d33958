import { samePin, type Board, type ChipPin } from "./board.js";
import { infoOf } from "./catalog.js";

export interface Tally {
  readonly ways: number;
  /** The selectors that they pass, summed over all of them. */
  readonly hops: number;
}

const NONE: Tally = { ways: 0, hops: 0 };

export function sum(tallies: Iterable<Tally>): Tally {
  return [...tallies].reduce((a, b) => ({ ways: a.ways + b.ways, hops: a.hops + b.hops }), NONE);
}

function key({ chip, pin }: ChipPin): string {
  return `${chip}.${pin}`;
}

/** Counts the paths of a board without listing them, since a few wires too many make millions. */
export class PathCounter {
  readonly #board: Board;
  readonly #known = new Map<string, Map<string, Tally>>();

  constructor(board: Board) {
    this.#board = board;
  }

  /** All ways back from a chip output, to used inputs or not. */
  all(output: ChipPin): Tally {
    return sum(this.#behind(output).values());
  }

  /** The ways that the plan keeps from some chip inputs: one that needs no link, or else all. */
  between(inputs: readonly ChipPin[], output: ChipPin): Tally {
    const behind = this.#behind(output);
    const reaching = inputs.filter((input) => behind.has(key(input)));
    if (reaching.some(({ chip }) => chip === output.chip)) return { ways: 1, hops: 1 };
    return sum(reaching.map((input) => behind.get(key(input)) ?? NONE));
  }

  /** By the chip input that they end at. */
  #behind(output: ChipPin): Map<string, Tally> {
    const known = this.#known.get(key(output));
    if (known) return known;
    const { chips, wires } = this.#board;
    const pins = chips
      .filter(({ id }) => id === output.chip)
      .flatMap((chip) => infoOf(chip).selectors)
      .flatMap(({ outputs, inputs }) => (outputs.includes(output.pin) ? inputs : []));
    const ends = new Map<string, Tally>();
    for (const pin of pins) {
      const input = { chip: output.chip, pin };
      const wire = wires.find(({ to }) => samePin(to, input));
      for (const [end, { ways, hops }] of wire
        ? this.#behind(wire.from)
        : [[key(input), { ways: 1, hops: 0 }] as const])
        ends.set(end, sum([ends.get(end) ?? NONE, { ways, hops: hops + ways }]));
    }
    this.#known.set(key(output), ends);
    return ends;
  }
}
