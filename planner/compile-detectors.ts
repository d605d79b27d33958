import type { Destination, DetectorPlan } from "../app/plan.js";
import { samePin, type Board, type BoardChip, type BoardInput } from "./board.js";
import { isSpare, type Selector, type Selectors } from "./compile-selectors.js";

/** The first channel with sync, in the kinds that do not have it on their first. */
const SYNC_CHANNELS: Readonly<Record<string, number | undefined>> = { rgbs: 3, rgbhv: 3 };

export interface Detection {
  readonly detectors: DetectorPlan[];
  /** By input: the one that answers for it, where two share the pin that a detector sees. */
  readonly seenAs: Map<number, number>;
}

/** The position at which a selector passes one of an input's signals, the one with sync if it can, or 0. */
function positionOf({ forms, taps }: BoardInput, { id, info }: Selector): number {
  const hasSync = (kind: string, channel: number): boolean => channel === (SYNC_CHANNELS[kind] ?? 0);
  const pins = [
    ...taps,
    ...forms.flatMap(({ kind, pins }) => pins.filter(({ channel }) => hasSync(kind, channel))),
    ...forms.flatMap(({ pins }) => pins),
  ];
  const positions = pins.map((each) => info.inputs.findIndex((pin) => samePin(each, { chip: id, pin })) + 1);
  return positions.find(Boolean) ?? 0;
}

/** The position that an output on this selector takes for an input, or 0. */
function routedPosition(input: number, selector: Selector, outputs: readonly Destination[]): number {
  const lanes = outputs.flatMap((output) => output.lanes.filter((lane) => lane.selector === selector.index));
  const direct = lanes.flatMap(({ paths }) => paths[input]).find((path) => path.length === 1);
  return direct?.[0].position ?? 0;
}

/** An input that two detectors could see goes to one of them: a spare one if there is one. */
export function compileDetectors(
  board: Board,
  chips: readonly BoardChip[],
  selectors: Selectors,
  outputs: readonly Destination[],
): Detection {
  const found = chips.flatMap(({ id, lines, selector: relays }, chip) =>
    (["vlos", "ylos"] as const).flatMap((line) => {
      const detector = lines[line]?.detector;
      if (!detector) return [];
      const selector = selectors.at({ chip: id, pin: detector.follows });
      // Relays wait for the break, and once more after a new address.
      const settleMs = detector.settleMs + (relays?.breakMs ? 2 * (relays.breakMs + 1) : 0);
      return { ...detector, settleMs, chip, line, selector, spare: isSpare(selector) };
    }),
  );
  const seenAs = new Map<number, number>();
  const unseen = new Set(board.inputs.flatMap(({ presence }, index) => (presence ? [] : index + 1)));
  const detectors = found
    .sort((a, b) => Number(b.spare) - Number(a.spare))
    .map(({ chip, line, selector, settleMs, blindWhenMuted, spare }): DetectorPlan => {
      const inputs = new Array<number>(selector.info.inputs.length + 1).fill(0);
      for (const input of unseen) {
        const position =
          routedPosition(input, selector, outputs) || positionOf(board.inputs[input - 1], selector);
        if (!position) continue;
        unseen.delete(input);
        if (inputs[position]) seenAs.set(input, inputs[position]);
        else inputs[position] = input;
      }
      const candidates = selectors.all
        .filter((other) => other.chip === chip && other.info.detector === line)
        .map(({ index }) => index);
      return { chip, line, selector: selector.index, candidates, settleMs, blindWhenMuted, spare, inputs };
    });
  return { detectors, seenAs };
}

/** The detector that can find sources for an output: a spare one, or one behind a selector of its own. */
export function detectorFor(output: Destination, { detectors, seenAs }: Detection): number | undefined {
  const { inputs, lanes, linked } = output;
  const index = detectors.findIndex(
    (detector) =>
      inputs.some((input) => detector.inputs.includes(seenAs.get(input) ?? input)) &&
      (detector.spare || (!linked && lanes.some(({ selector }) => selector === detector.selector))),
  );
  return index < 0 ? undefined : index;
}
