import {
  KINDS,
  type Board,
  type BoardChip,
  type BoardOutput,
  type ChipPin,
  type Connector,
  type Kind,
  type Wire,
} from "./board.js";
import { CATALOG, selectorOf } from "./catalog.js";
import { didYouMean, placeName, type Place, type Problems } from "./problems.js";
import type { BoardFile } from "./schema.js";

type Side = "input" | "output";

/** PanelContacts out the chips' video pins. Only an output that feeds wires may be named twice. */
class VideoPins {
  readonly #chips: readonly BoardChip[];
  readonly #problems: Problems;
  readonly #users = new Map<string, Place>();

  constructor(chips: readonly BoardChip[], problems: Problems) {
    this.#chips = chips;
    this.#problems = problems;
  }

  take(reference: string, side: Side, place: Place): (ChipPin & { width: number }) | undefined {
    const [id, ...rest] = reference.split(".");
    const chip = this.#chips.find((each) => each.id === id);
    if (!chip || rest.length !== 1) {
      const ids = this.#chips.filter(({ part }) => CATALOG[part].selectors.length).map((each) => each.id);
      const fix = chip ? `write it as "${id}.<pin>"` : `there is no chip "${id}"; ${didYouMean(id, ids)}`;
      return this.#problems.error(place, `"${reference}" leads nowhere: ${fix}`);
    }
    const { inputs, selectors } = CATALOG[chip.part];
    const known = side === "input" ? Object.keys(inputs) : selectors.flatMap(({ outputs }) => outputs);
    const pin = /^\d+$/.test(rest[0]) ? `pin${rest[0]}` : rest[0];
    if (!known.includes(pin))
      return this.#problems.error(
        place,
        `"${reference}" leads nowhere: the ${chip.part} has no video ${side} "${pin}"; use one of ${known.join(", ") || "another chip's"}`,
      );
    const user = this.#users.get(`${id}.${pin}`);
    if (user && !(side === "output" && user[0] === "wires" && place[0] === "wires"))
      this.#problems.error(
        place,
        `${id}.${pin} is already used by ${placeName(user)}; give one of them another pin`,
      );
    this.#users.set(`${id}.${pin}`, place);
    return {
      chip: id,
      pin,
      width: inputs[side === "input" ? pin : (selectorOf(chip.part, pin)?.inputs[0] ?? "")],
    };
  }

  /** An input may list its signals more than once, to feed several chips. */
  connector(name: string, kind: Kind, references: readonly string[], side: Side, place: Place): Connector {
    const signals = KINDS[kind];
    const pins: Connector["pins"][number][] = [];
    let used = 0;
    let fits = true;
    references.forEach((reference, index) => {
      const pin = this.take(reference, side, [...place, index]);
      if (!pin) return;
      const width = Math.min(pin.width, signals - (used % signals));
      fits &&= width === pin.width || used % signals === 0 || kind === "rgbs";
      pins.push({ ...pin, channel: used % signals, width });
      used += width;
    });
    if (
      pins.length === references.length &&
      (!fits || used % signals || (side === "output" && used > signals))
    )
      this.#problems.error(
        place,
        `${kind} video has ${signals} signal${signals > 1 ? "s" : ""}, and these pins do not carry just that; list a pin for each signal, or correct "kind"`,
      );
    return { name, kind, pins, forms: [{ kind, pins }] };
  }
}

export function resolveVideo(
  file: BoardFile,
  chips: readonly BoardChip[],
  problems: Problems,
): Pick<Board, "inputs" | "outputs" | "wires" | "black"> {
  const pins = new VideoPins(chips, problems);
  const inputs = file.inputs.map(({ name, kind, to }, index) => ({
    ...pins.connector(name ?? `In${index + 1}`, kind, to, "input", ["inputs", index, "to"]),
    taps: [],
    audio: [],
  }));
  const outputs = file.outputs.map(({ name, kind, from, auto = "off", overlay }, index): BoardOutput => {
    const overlays = chips.filter(({ part }) => part === "NJM2256").map(({ id }) => id);
    if (overlay !== undefined && !overlays.includes(overlay))
      problems.error(
        ["outputs", index, "overlay"],
        `there is no NJM2256 called "${overlay}"; ${didYouMean(overlay, overlays)}`,
      );
    return {
      ...pins.connector(name ?? `Out${index + 1}`, kind, from, "output", ["outputs", index, "from"]),
      auto,
      overlay,
    };
  });
  const black = (file.black ?? []).flatMap(
    (reference, index) => pins.take(reference, "input", ["black", index]) ?? [],
  );

  const wires: Wire[] = [];
  file.wires?.forEach((given, index) => {
    const place = ["wires", index];
    const from = pins.take(given.from, "output", [...place, "from"]);
    const to = pins.take(given.to, "input", [...place, "to"]);
    if (!from || !to) return;
    if (from.width !== to.width)
      problems.error(
        place,
        `${given.from} carries ${from.width} signal(s) and ${given.to} takes ${to.width}; wire pins of one kind together`,
      );
    else if (feeds(wires, to.chip, from.chip))
      problems.error(place, `this wire brings video back to ${to.chip}, which makes a loop; remove it`);
    else wires.push({ from, to });
  });

  for (const [key, connectors] of [
    ["inputs", inputs],
    ["outputs", outputs],
  ] as const)
    connectors.forEach(({ name }, index) => {
      if (connectors.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) < index)
        problems.error([key, index, "name"], `two ${key} are called "${name}"; rename one`);
    });
  return { inputs, outputs, wires, black };
}

/** Whether video can get from one chip to another. */
export function feeds(wires: readonly Wire[], source: string, sink: string): boolean {
  return source === sink || wires.some(({ from, to }) => from.chip === source && feeds(wires, to.chip, sink));
}

/** The number of an input or output that is given by number or name, or else what is wrong. */
export function lookUpConnector(
  connectors: readonly Connector[],
  what: string,
  given: string | number,
): number | string {
  const text = String(given).trim();
  const number = /^\d+$/.test(text)
    ? Number(text)
    : connectors.findIndex(({ name }) => name.toLowerCase() === text.toLowerCase()) + 1;
  return connectors[number - 1]
    ? number
    : `there is no ${what} "${text}"; use its name, or a number from 1 to ${connectors.length}`;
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
