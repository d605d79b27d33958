import {
  feeds,
  KINDS,
  lookUpConnector,
  type Board,
  type BoardChip,
  type BoardInput,
  type BoardOutput,
  type ChipPin,
  type Connector,
  type Form,
  type Kind,
  type Presence,
  type SignalPin,
  type Wire,
} from "./board.js";
import { portLines } from "./catalog.js";
import { didYouMean, type Place, type Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";
import type { BoardFile } from "./schema.js";
import { carries, SignalPins, type Medium, type Side } from "./signal-pins.js";

export type Connectors = Pick<Board, "inputs" | "outputs">;

type FileInput = BoardFile["inputs"][number];
type FileOutput = BoardFile["outputs"][number];

interface FileForm {
  readonly kind?: Kind;
  readonly references?: readonly string[];
  readonly place: Place;
}

const PINS_KEY = { input: "to", output: "from" } as const;
const JOINED =
  "which would join two chip outputs together, where they would fight; pass one through the other chip with a wire";

class ConnectorResolver {
  readonly #chips: readonly BoardChip[];
  readonly #lines: PinBook;
  readonly #pins: SignalPins;
  readonly #problems: Problems;

  constructor(chips: readonly BoardChip[], lines: PinBook, problems: Problems) {
    this.#chips = chips;
    this.#lines = lines;
    this.#pins = new SignalPins(chips, problems);
    this.#problems = problems;
  }

  input(given: FileInput, index: number): BoardInput {
    const place = ["inputs", index];
    const { name = `In${index + 1}`, kind, to, also = [], tap = [], audio = [], presence } = given;
    const forms = [
      { kind, references: to, place },
      ...also.map((form, n) => ({ kind: form.kind, references: form.to, place: [...place, "also", n] })),
    ];
    return {
      ...this.#connector(name, forms, "input", audio.length > 0),
      taps: this.inputPins(tap, "video", [...place, "tap"]),
      audio: this.inputPins(audio, "audio", [...place, "audio"]),
      presence: presence && this.#presence(presence, [...place, "presence"]),
    };
  }

  output(given: FileOutput, index: number): BoardOutput {
    const place = ["outputs", index];
    const { name = `Out${index + 1}`, kind, from, also = [], audio, auto = "off", overlay } = given;
    const forms = [
      { kind, references: from, place },
      ...also.map((form, n) => ({ kind: form.kind, references: form.from, place: [...place, "also", n] })),
    ];
    if (audio && audio.length > 1)
      this.#problems.error([...place, "audio"], `one pin is a stereo pair, and here are more, ${JOINED}`);
    const sound = audio && this.#pins.take(audio[0], "output", "audio", [...place, "audio", 0]);
    return {
      ...this.#connector(name, forms, "output", audio !== undefined),
      audio: sound && { chip: sound.chip, pin: sound.pin },
      auto,
      overlay,
    };
  }

  inputPins(references: readonly string[], medium: Medium | undefined, place: Place): ChipPin[] {
    return references.flatMap((reference, index) => {
      const taken = this.#pins.take(reference, "input", medium, [...place, index]);
      return taken ? { chip: taken.chip, pin: taken.pin } : [];
    });
  }

  wire(given: { from: string; to: string }, earlier: readonly Wire[], place: Place): Wire | undefined {
    const from = this.#pins.take(given.from, "output", undefined, [...place, "from"]);
    const to = this.#pins.take(given.to, "input", undefined, [...place, "to"]);
    if (!from || !to) return undefined;
    const ends = this.#chips.filter(({ id }) => id === from.chip || id === to.chip);
    const isVideo = ends.every((chip) => carries(chip, "video"));
    if (!isVideo && !ends.every((chip) => carries(chip, "audio")))
      return this.#problems.error(
        place,
        "this wire joins a video pin and an audio pin; wire pins of one kind together",
      );
    if (isVideo && from.width !== to.width)
      return this.#problems.error(
        place,
        `${given.from} carries ${from.width} signal(s) and ${given.to} takes ${to.width}; wire pins of one kind together`,
      );
    if (feeds(earlier, to.chip, from.chip))
      return this.#problems.error(
        place,
        `this wire brings the signal back to ${to.chip}, which makes a loop; remove it`,
      );
    return { from, to };
  }

  #connector(name: string, given: readonly FileForm[], side: Side, hasAudio: boolean): Connector {
    const [first] = given;
    if (hasAudio && given.length === 1 && !first.kind && !first.references)
      return { name, forms: [], kind: "audio", pins: [] };
    const forms: Form[] = [];
    for (const { kind, references, place } of given) {
      if (!kind || !references)
        this.#problems.error(place, `"${kind ? PINS_KEY[side] : "kind"}" is missing; add it`);
      else if (forms.some((form) => form.kind === kind))
        this.#problems.error([...place, "kind"], `this ${side} has the kind ${kind} already; remove one`);
      else forms.push(this.#form(kind, references, side, [...place, PINS_KEY[side]]));
    }
    return { name, forms, kind: forms.at(0)?.kind ?? "audio", pins: forms.at(0)?.pins ?? [] };
  }

  /** An input may list its signals more than once, to feed several chips. */
  #form(kind: Kind, references: readonly string[], side: Side, place: Place): Form {
    const signals = KINDS[kind];
    const pins: SignalPin[] = [];
    let used = 0;
    let fits = true;
    for (const [index, reference] of references.entries()) {
      const pin = this.#pins.take(reference, side, "video", [...place, index]);
      if (!pin) continue;
      const channel = used % signals;
      const width = Math.min(pin.width, signals - channel);
      // A wide pin may be used in part for all the signals, or for the sync lines that come after RGB.
      fits &&= width === pin.width || channel === 0 || signals > KINDS.rgb;
      pins.push({ ...pin, channel, width });
      used += width;
    }
    if (pins.length < references.length) return { kind, pins };
    const count = `${kind} video has ${signals} signal${signals > 1 ? "s" : ""}`;
    if (!fits || used % signals)
      this.#problems.error(
        place,
        `${count}, and these pins do not carry just that; list a pin for each signal, or correct "kind"`,
      );
    else if (side === "output" && used > signals)
      this.#problems.error(place, `${count} and here are pins for ${used}, ${JOINED}, or correct "kind"`);
    return { kind, pins };
  }

  #presence(
    { sense, activeLow = false }: NonNullable<FileInput["presence"]>,
    place: Place,
  ): Presence | undefined {
    const [chip, pin] = String(sense).split(".");
    const ports = portLines(this.#chips);
    if (!ports.some((port) => port.startsWith(`${chip}.`)))
      return { at: this.#lines.take(sense, "input", place), activeLow };
    if (ports.includes(String(sense))) return { port: { chip, pin }, activeLow };
    return this.#problems.error(place, `"${sense}" is not a PORT line; ${didYouMean(String(sense), ports)}`);
  }
}

export function resolveConnectors(
  file: BoardFile,
  chips: readonly BoardChip[],
  pins: PinBook,
  problems: Problems,
): Connectors & Pick<Board, "wires" | "black"> {
  const resolver = new ConnectorResolver(chips, pins, problems);
  const inputs = file.inputs.map((given, index) => resolver.input(given, index));
  const outputs = file.outputs.map((given, index) => resolver.output(given, index));
  const black = resolver.inputPins(file.black ?? [], undefined, ["black"]);
  const wires: Wire[] = [];
  file.wires?.forEach((given, index) => {
    const wire = resolver.wire(given, wires, ["wires", index]);
    if (wire) wires.push(wire);
  });
  return { inputs, outputs, wires, black };
}

export function findConnector(
  connectors: readonly Connector[],
  what: string,
  given: string | number,
  place: Place,
  problems: Problems,
): number | undefined {
  const found = lookUpConnector(connectors, what, given);
  return typeof found === "number" ? found : problems.error(place, found);
}
