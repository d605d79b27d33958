import type { Level } from "../../drivers/io.js";
import {
  pinName,
  type Board,
  type BoardChip,
  type BoardLine,
  type Pin,
  type Presence,
} from "../../planner/board.js";
import type { ChipModel } from "../chips/model.js";
import { NJW1320Model } from "../chips/njw1320.js";
import type { Net } from "../esp32/net.js";
import type { World } from "../esp32/world.js";
import { LossLine } from "./loss-line.js";
import type { SignalPaths } from "./signal-paths.js";
import type { Surroundings } from "./surroundings.js";

/** A sync separator needs a few lines of video. */
const PRESENCE_SETTLE_MS = 1;

export interface Circuit {
  readonly board: Board;
  readonly world: World;
  readonly surroundings: Surroundings;
  readonly models: ReadonlyMap<string, ChipModel>;
  readonly paths: SignalPaths;
  readonly powered: boolean;
  net(pin: Pin): Net;
  update(): void;
}

/** From the chip's end of a line to the controller's, or back. */
export function atPin({ activeLow }: { readonly activeLow: boolean }, level: Level): Level {
  return activeLow ? ((1 - level) as Level) : level;
}

/** Gives a function for each line that tells the controller something, which brings that line up to date. */
export function sensedLines(circuit: Circuit): (() => void)[] {
  const { board, models } = circuit;
  const updates: (() => void)[] = [];
  for (const chip of board.chips) {
    const model = models.get(chip.id);
    if (model instanceof NJW1320Model) updates.push(portInputs(circuit, chip, model));
    for (const [name, line] of Object.entries(chip.lines))
      if (line?.at && line.use === "sense") updates.push(chipLine(circuit, chip, name, line, line.at));
  }
  return [...updates, ...presenceLines(circuit)];
}

function portInputs({ surroundings }: Circuit, { id }: BoardChip, model: NJW1320Model): () => void {
  const names = model.ports.map((_, port) => `${id}.port${port}`);
  return () => names.forEach((name, port) => (model.ports[port] = surroundings.lines.get(name) ?? "low"));
}

function chipLine(circuit: Circuit, { id }: BoardChip, name: string, line: BoardLine, at: Pin): () => void {
  const { surroundings, paths } = circuit;
  const key = `${id}.${name}`;
  const net = circuit.net(at);
  const model = circuit.models.get(id);
  const { detector } = line;
  const loss = new LossLine(circuit);
  const fromChip = (): Level | undefined => {
    if (!detector) return model?.drives?.(name);
    const { follows, settleMs } = surroundings.detectors.get(key) ?? detector;
    const pin = model?.detectorInput?.(follows, detector.blindWhenMuted);
    loss.see(surroundings.signalOf(pin ? paths.inputsAt({ chip: id, pin }) : []), settleMs);
    return loss.level;
  };
  return () => {
    const own = fromChip();
    const forced = surroundings.lines.get(key);
    const level = forced ? (forced === "high" ? 1 : 0) : own;
    net.setOutside(level === undefined ? undefined : atPin(line, level));
  };
}

/** Inputs that are forms of one socket may share a line. */
function presenceLines(circuit: Circuit): (() => void)[] {
  const lines = new Map<string, { presence: Presence; inputs: number[] }>();
  circuit.board.inputs.forEach(({ presence }, index) => {
    if (!presence) return;
    const key = "at" in presence ? pinName(presence.at) : `${presence.port.chip}.${presence.port.pin}`;
    lines.set(key, { presence, inputs: [...(lines.get(key)?.inputs ?? []), index + 1] });
  });
  return [...lines].map(([key, { presence, inputs }]) => {
    const { surroundings, models } = circuit;
    const loss = new LossLine(circuit);
    return () => {
      loss.see(surroundings.signalOf(inputs), PRESENCE_SETTLE_MS);
      const level = atPin(presence, loss.level ? 0 : 1);
      if ("at" in presence) circuit.net(presence.at).setOutside(level);
      else if (!surroundings.lines.has(key)) {
        const { ports } = models.get(presence.port.chip) as NJW1320Model;
        ports[Number(presence.port.pin.slice("port".length))] = level ? "high" : "low";
      }
    };
  });
}
