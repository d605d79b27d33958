import type { Board, BoardOutput, ChipPin, Form, Kind } from "../../planner/board.js";
import type { ChipModel } from "../chips/model.js";

export interface Shown {
  readonly input: number;
  readonly kind: Kind;
}

/** One of an input's signals, where it enters a chip. A tap has no kind. */
interface Entry {
  readonly input: number;
  readonly kind?: Kind | "audio";
  readonly channel?: number;
}

function keyOf({ chip, pin }: ChipPin): string {
  return `${chip}.${pin}`;
}

function signalCount({ pins }: Form): number {
  return pins.reduce((sum, { width }) => sum + width, 0);
}

/** Follows video and sound back from an output, through the chip models and the board's wires. */
export class SignalPaths {
  readonly #models: ReadonlyMap<string, ChipModel>;
  /** By chip input. */
  readonly #wires = new Map<string, ChipPin>();
  readonly #entries = new Map<string, Entry[]>();

  constructor(board: Board, models: ReadonlyMap<string, ChipModel>) {
    this.#models = models;
    for (const { from, to } of board.wires) this.#wires.set(keyOf(to), from);
    board.inputs.forEach(({ forms, taps, audio }, index) => {
      const input = index + 1;
      for (const { kind, pins } of forms)
        for (const pin of pins) this.#enter(pin, { input, kind, channel: pin.channel });
      for (const pin of taps) this.#enter(pin, { input });
      for (const pin of audio) this.#enter(pin, { input, kind: "audio" });
    });
  }

  /** Of the forms that arrive whole, the one with the most signals: S-video's luma alone is a picture too. */
  shown({ forms }: BoardOutput): Shown | undefined {
    let best: Shown | undefined;
    let most = 0;
    for (const form of forms) {
      const input = signalCount(form) > most ? this.#inputOf(form) : undefined;
      if (!input) continue;
      best = { input, kind: form.kind };
      most = signalCount(form);
    }
    return best;
  }

  heard({ audio }: BoardOutput): number | undefined {
    return audio && this.#behind(audio).find(({ kind }) => kind === "audio")?.input;
  }

  /** The inputs that have any of their video signals on a chip input. */
  inputsAt(pin: ChipPin): number[] {
    return this.#upstream(pin).flatMap(({ input, kind }) => (kind === "audio" ? [] : input));
  }

  #enter(pin: ChipPin, entry: Entry): void {
    this.#entries.set(keyOf(pin), [...(this.#entries.get(keyOf(pin)) ?? []), entry]);
  }

  /** Every one of a form's signals must come from the right pin of one input, in a form of the same kind. */
  #inputOf({ kind, pins }: Form): number | undefined {
    const arriving = pins.map((pin) =>
      this.#behind(pin).filter((entry) => entry.kind === kind && entry.channel === pin.channel),
    );
    return arriving[0].find(({ input }) =>
      arriving.every((entries) => entries.some((each) => each.input === input)),
    )?.input;
  }

  #behind({ chip, pin: output }: ChipPin): readonly Entry[] {
    const pin = this.#models.get(chip)?.through?.(output);
    return pin ? this.#upstream({ chip, pin }) : [];
  }

  #upstream(input: ChipPin): readonly Entry[] {
    const key = keyOf(input);
    const from = this.#wires.get(key);
    return from ? this.#behind(from) : (this.#entries.get(key) ?? []);
  }
}
