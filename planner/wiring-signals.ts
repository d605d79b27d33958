import {
  feeds,
  type Board,
  type BoardChip,
  type BoardOutput,
  type ChipPin,
  type Form,
  type Wire,
} from "./board.js";
import { PINOUTS } from "./pinouts.js";
import { carries } from "./signal-pins.js";

/** A row of the wiring list, with its notes. */
export interface Row {
  readonly text: string;
  readonly notes?: readonly string[];
}

type Named = ChipPin & { readonly width?: number };

function chipOf({ chips }: Board, { chip }: ChipPin): BoardChip {
  return chips.filter(({ id }) => id === chip)[0];
}

/** With the numbers of the package's pins, as many as are in use. */
function named(board: Board, ...pins: readonly Named[]): string {
  return pins
    .map((pin) => {
      const chip = chipOf(board, pin);
      const numbers = PINOUTS[chip.part].numbers?.[pin.pin]?.slice(
        0,
        carries(chip, "video") ? pin.width : undefined,
      );
      const suffix = numbers ? ` (pin${numbers.length > 1 ? "s" : ""} ${numbers.join(", ")})` : "";
      return `${pin.chip}.${pin.pin}${suffix}`;
    })
    .join(", ");
}

function weakLoad(board: Board, pin: ChipPin): string | undefined {
  const { weak } = PINOUTS[chipOf(board, pin).part];
  return weak?.outputs.includes(pin.pin) ? weak.load : undefined;
}

function cascadeNotes(board: Board, { from, to }: Wire): string[] {
  const later = board.chips.filter(
    ({ id, part }) => PINOUTS[part].amplifies && feeds(board.wires, to.chip, id),
  );
  if (!PINOUTS[chipOf(board, from).part].amplifies || !later.length) return [];
  const load = weakLoad(board, from);
  const halve = load ? `two equal resistors of ${load} in all` : "75 ohm in series and 75 ohm to ground";
  return [`warning: 6 dB stages in cascade clip; halve the signal here, with ${halve}`];
}

function inputNotes(board: Board, { kind, pins }: Form): string[] {
  const hasChroma = kind === "svideo" || kind === "component";
  const unclamped = pins.filter((pin) => hasChroma && pin.channel && chipOf(board, pin).part === "NCS6416");
  if (unclamped.length)
    return [
      `hold ${named(board, ...unclamped)} at 2.5 V with a resistor bridge, which turns the clamp off for chroma`,
    ];
  return kind === "rgbhv" && pins.some((pin) => !chipOf(board, pin).selector)
    ? ["H and V come at logic levels: divide them to 1 V for a video chip, and restore them after it"]
    : [];
}

function outputNotes(board: Board, pins: readonly ChipPin[], overlay: string | undefined): string[] {
  if (overlay)
    return [
      `${overlay} takes Y, B-Y and R-Y on pins 17, 6 and 8, and gives them on pins 1, 7 and 9`,
      `it is made for 0.7 V of Y, so halve the signal after a 6 dB stage`,
      "its clamp (pin 15), burst flag (12), blanking (20) and character (16) pulses come from video hardware",
      `warning: ${overlay} is not rated to drive 75 ohm; add a 6 dB video driver`,
    ];
  return pins.flatMap((pin) => {
    const load = weakLoad(board, pin);
    const { selector } = chipOf(board, pin);
    if (selector && !selector.breakMs)
      return `warning: the resistance of an unbuffered multiplexer at ${pin.chip}.${pin.pin} cannot drive 75 ohm; add a video driver`;
    return load
      ? `warning: ${pin.chip}.${pin.pin} is made for a ${load} load and cannot drive 75 ohm; add a video driver`
      : [];
  });
}

function outputName({ name }: BoardOutput, index: number): string {
  return `output ${index + 1} ${name}`;
}

/** Whether a pin is on the sound's side of the board. A selector is, if no picture comes to it. */
function isForSound(board: Board, pin: ChipPin): boolean {
  const pictures = board.inputs.flatMap(({ forms }) => forms.flatMap(({ pins }) => pins));
  const chip = chipOf(board, pin);
  return chip.selector
    ? !pictures.some((each) => feeds(board.wires, each.chip, chip.id))
    : carries(chip, "audio");
}

function linkRows(board: Board, forSound: boolean): Row[] {
  return [
    ...board.black
      .filter((pin) => isForSound(board, pin) === forSound)
      .map((pin) => ({ text: `${forSound ? "silence" : "black"} -> ${named(board, pin)}` })),
    ...board.wires
      .filter(({ from }) => isForSound(board, from) === forSound)
      .map((wire) => ({
        text: `${named(board, wire.from)} -> ${named(board, wire.to)}`,
        notes: cascadeNotes(board, wire),
      })),
  ];
}

export function videoRows(board: Board): Row[] {
  const inputs = board.inputs.flatMap(({ name, forms, taps }, index) => [
    ...forms.map((form) => ({
      text: `input ${index + 1} ${name} (${form.kind}) -> ${named(board, ...form.pins)}`,
      notes: inputNotes(board, form),
    })),
    ...taps.map((tap) => ({
      text: `input ${index + 1} ${name} (its signal with sync) -> ${named(board, { ...tap, width: 1 })}, for the detector`,
    })),
  ]);
  const outputs = board.outputs.flatMap((output, index) =>
    output.forms.map(({ kind, pins }) => {
      const overlay = kind === "component" ? output.overlay : undefined;
      return {
        text: `${named(board, ...pins)} -> ${overlay ? `${overlay} -> ` : ""}${outputName(output, index)} (${kind})`,
        notes: outputNotes(board, pins, overlay),
      };
    }),
  );
  if (!inputs.length) return [];
  return [
    { text: "Pins are in the order of the signals: Y, Pb, Pr; R, G, B, sync; or Y, C." },
    {
      text: "Give each input one 75 ohm resistor to ground, and each output 75 ohm in series after its driver.",
    },
    { text: "Coupling, bias and the detectors' filters are as in each datasheet's application circuit." },
    ...inputs,
    ...linkRows(board, false),
    ...outputs,
  ];
}

export function audioRows(board: Board): Row[] {
  const rows = [
    ...board.inputs.flatMap(({ name, audio }, index) =>
      audio.length ? { text: `input ${index + 1} ${name} -> ${named(board, ...audio)}` } : [],
    ),
    ...linkRows(board, true),
    ...board.outputs.flatMap((output, index) =>
      output.audio ? { text: `${named(board, output.audio)} -> ${outputName(output, index)}` } : [],
    ),
  ];
  const hasMatrix = board.chips.some(({ part }) => part === "TEA6420");
  const coupling = hasMatrix ? " A TEA6420's rest at about 5 V, so couple each through 4.7 uF." : "";
  return rows.length ? [{ text: `Pins are left, then right.${coupling}` }, ...rows] : [];
}

/** The NJW1320's AUX and PORT lines that the board uses. */
export function auxiliaryRows(board: Board): Row[] {
  const takes = [
    "low up to 0.8 V, mid 1.4 to 2.4 V, high 3.5 to 5.5 V and no more: SCART pin 8 needs a divider",
  ];
  const gives = [
    "it gives 0, 1.9 or 5 V and little current: SCART pin 8 (12 V) or 16 (1 to 3 V into 75 ohm) needs a transistor",
  ];
  return [
    ...board.inputs.flatMap(({ name, presence }, index) =>
      presence && "port" in presence
        ? { text: `presence of input ${index + 1} ${name} -> ${named(board, presence.port)}`, notes: takes }
        : [],
    ),
    ...board.follows.flatMap((follow): Row[] => {
      if (!("set" in follow) || !follow.set.pin.startsWith("aux")) return [];
      const aux = named(board, follow.set);
      return "port" in follow
        ? [{ text: `${aux} copies ${named(board, follow.port)}`, notes: takes }]
        : [
            {
              text: `${aux} follows ${outputName(board.outputs[follow.output - 1], follow.output - 1)}`,
              notes: gives,
            },
          ];
    }),
  ];
}
