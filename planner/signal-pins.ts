import type { BoardChip, ChipPin } from "./board.js";
import { infoOf } from "./catalog.js";
import { didYouMean, placeName, type Place, type Problems } from "./problems.js";

export type Side = "input" | "output";
export type Medium = "video" | "audio";

export interface TakenPin extends ChipPin {
  /** How many signals it carries. */
  readonly width: number;
}

function namesOn(chip: BoardChip, side: Side): string[] {
  const { inputs, selectors } = infoOf(chip);
  return side === "input" ? Object.keys(inputs) : selectors.flatMap(({ outputs }) => outputs);
}

export function carries(chip: BoardChip, medium: Medium): boolean {
  const { carries: carried = "video", selectors } = infoOf(chip);
  return selectors.length > 0 && (carried === "either" || carried === medium);
}

/** What is wrong when two places name one pin, if anything. Their first steps tell what they are. */
function clash(name: string, side: Side, earlier: Place, place: Place): string | undefined {
  const sorts = [earlier[0], place[0]];
  const alike = sorts[0] === sorts[1];
  const sameList = placeName(earlier.slice(0, -1)) === placeName(place.slice(0, -1));
  const isConnector = alike && (sorts[0] === "inputs" || sorts[0] === "outputs");
  if ((isConnector && !sameList) || (alike && sorts[0] === "wires" && side === "output")) return undefined;
  const other = placeName(earlier);
  if (side === "input" && sorts.includes("wires"))
    return alike
      ? `this and ${other} join two chip outputs together at ${name}, where they would fight; give each wire its own input`
      : `this wire joins a chip output to ${other} at ${name}, where they would fight; give the wire its own input`;
  return `${name} is already used by ${other}; give one of them another pin`;
}

/** Hands out the chips' video and audio pins. Inputs may share them with inputs, and outputs with outputs. */
export class SignalPins {
  readonly #chips: readonly BoardChip[];
  readonly #problems: Problems;
  readonly #users = new Map<string, Place>();

  constructor(chips: readonly BoardChip[], problems: Problems) {
    this.#chips = chips;
    this.#problems = problems;
  }

  /** Without a `medium`, either will do. */
  take(reference: string, side: Side, medium: Medium | undefined, place: Place): TakenPin | undefined {
    const [id, ...rest] = reference.split(".");
    const chip = this.#chips.find((each) => each.id === id);
    const fitting = this.#chips
      .filter((each) => (medium ? carries(each, medium) : infoOf(each).selectors.length))
      .map((each) => each.id);
    if (!chip || rest.length !== 1) {
      const fix = chip ? `write it as "${id}.<pin>"` : `there is no chip "${id}"; ${didYouMean(id, fitting)}`;
      return this.#problems.error(place, `"${reference}" leads nowhere: ${fix}`);
    }
    if (!fitting.includes(id))
      return this.#problems.error(
        place,
        `"${reference}" leads nowhere: the ${chip.part} switches no ${medium ?? "signal"}; use a pin of ${fitting.join(" or ") || "a chip that does"}`,
      );
    const pin = /^\d+$/.test(rest[0]) ? `pin${rest[0]}` : rest[0];
    if (!namesOn(chip, side).includes(pin))
      return this.#problems.error(place, this.#whyNot(chip, pin, side, place));

    const name = `${id}.${pin}`;
    const earlier = this.#users.get(name);
    const mistake = earlier && clash(name, side, earlier, place);
    if (mistake) this.#problems.error(place, mistake);
    this.#users.set(name, place);
    const { inputs, selectors } = infoOf(chip);
    const input =
      side === "input" ? pin : selectors.filter(({ outputs }) => outputs.includes(pin))[0].inputs[0];
    return { chip: id, pin, width: inputs[input] };
  }

  #whyNot(chip: BoardChip, pin: string, side: Side, place: Place): string {
    const name = `${chip.id}.${pin}`;
    const fix = `use one of ${namesOn(chip, side).join(", ")}`;
    if (side === "output" && namesOn(chip, "input").includes(pin))
      return `${name} is an input of the ${chip.part}; ${fix}`;
    if (side === "input" && namesOn(chip, "output").includes(pin))
      return place[0] === "wires"
        ? `${name} is an output, so this wire joins two chip outputs together, where they would fight; ${fix}`
        : `${name} is an output of the ${chip.part}; ${fix}`;
    const medium = carries(chip, "video") ? (carries(chip, "audio") ? "" : "video ") : "audio ";
    return `"${name}" leads nowhere: the ${chip.part} has no ${medium}${side} "${pin}"; ${fix}`;
  }
}
