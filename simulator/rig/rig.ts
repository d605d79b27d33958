import {
  pinName,
  samePin,
  type Board,
  type BoardChip,
  type BoardLine,
  type ChipPin,
  type Pin,
} from "../../planner/board.js";
import type { Level } from "../../drivers/io.js";
import { MCP23017Model } from "../chips/mcp23017.js";
import type { ChipModel } from "../chips/model.js";
import { NJW1320Model } from "../chips/njw1320.js";
import { NJW1329Model } from "../chips/njw1329.js";
import { MODELS } from "../chips/registry.js";
import { isInputOnly } from "../esp32/machine.js";
import { Net } from "../esp32/net.js";
import type { Picture, World } from "../esp32/world.js";
import { SimulatedBus } from "./bus.js";
import { LossLine } from "./loss-line.js";
import type { Surroundings } from "./surroundings.js";

/** The board from power-on to power-off: chip models, wired as the board file says. It knows nothing of the firmware. */
export class Rig {
  readonly buses: SimulatedBus[];
  readonly models = new Map<string, ChipModel>();
  readonly #board: Board;
  readonly #world: World;
  readonly #surroundings: Surroundings;
  readonly #nets = new Map<string, Net>();
  readonly #lossLines = new Map<BoardLine, LossLine>();
  #shown: string | undefined;
  #holding = true;
  #stale = false;
  #powered = true;

  constructor(board: Board, world: World, surroundings: Surroundings) {
    this.#board = board;
    this.#world = world;
    this.#surroundings = surroundings;
    const changed = (): void => this.update();
    this.buses = board.buses.map(
      ({ data, clock }, index) =>
        new SimulatedBus(
          index,
          this.net({ pin: data }),
          this.net({ pin: clock }),
          world,
          surroundings,
          (changes) => this.together(changes),
        ),
    );
    for (const chip of board.chips) {
      const model = new MODELS[chip.part]({
        world,
        chip,
        changed,
        net: (pin) => this.net(pin),
        level: (line) => this.#level(chip.lines[line]),
      });
      this.models.set(chip.id, model);
      if (chip.i2c) this.buses[chip.i2c.bus].devices.push({ id: chip.id, address: chip.i2c.address, model });
      for (const [name, line] of Object.entries(chip.lines)) {
        if (!line?.at) continue;
        // The resistors of the wiring list: driven lines are inactive until the firmware takes them.
        const rest = line.use === "drive" ? 0 : name === "int" ? 1 : line.level;
        this.net(line.at).setRest(atPin(line, rest));
        this.net(line.at).watch(changed);
        if (line.detector) this.#lossLines.set(line, new LossLine(world, changed));
      }
    }
    for (const [, at] of this.#switches()) if (!at.expander && isInputOnly(at.pin)) this.net(at).setRest(1);
    for (const { led } of board.buttons) if (led) this.net(led).setRest(led.activeLow ? 1 : 0);
    this.updatePanel();
    this.#holding = false;
    this.update();
  }

  net(pin: Pin): Net {
    const net = this.#nets.get(pinName(pin)) ?? new Net();
    this.#nets.set(pinName(pin), net);
    return net;
  }

  powerOff(): void {
    this.#powered = false;
  }

  /** The whole ESP32 is reset, and all its pins let go in the same instant. */
  releaseGpios(): void {
    this.together(() => {
      for (const [name, net] of this.#nets) if (name.startsWith("GPIO ")) net.setController(undefined);
    });
  }

  /** Makes changes that the chips see as one. */
  together(changes: () => void): void {
    const holding = this.#holding;
    this.#holding = true;
    changes();
    this.#holding = holding;
    this.update();
  }

  picture(): Picture {
    const picture: Picture = {};
    this.#board.outputs.forEach(({ kind, pins }, index) => {
      // A ganged output shows an input only when every one of its signals comes from the right pin of it.
      const inputs = pins.map((pin) => this.#inputAt(this.#behind(pin), pin.channel));
      const [input] = inputs;
      picture[index + 1] =
        input && inputs.every((each) => each === input) && this.#board.inputs[input - 1].kind === kind
          ? input
          : null;
    });
    return picture;
  }

  updatePanel(): void {
    const { closed, knobPhase } = this.#surroundings;
    for (const [id, at] of this.#switches()) this.net(at).setOutside(closed.has(id) ? 0 : undefined);
    const { knob } = this.#board;
    if (!knob) return;
    // Clockwise, A leads B. Both are high at the first detent.
    this.net({ pin: knob.a }).setOutside((knobPhase + 1) & 2 ? 0 : 1);
    this.net({ pin: knob.b }).setOutside(knobPhase & 2 ? 0 : 1);
  }

  /** Follows every change through, and reports the picture if it is a new one. */
  update(): void {
    this.#stale = true;
    if (this.#holding || !this.#powered) return;
    this.#holding = true;
    while (this.#stale) {
      this.#stale = false;
      for (const bus of this.buses) bus.update();
      for (const chip of this.#board.chips) this.#updateChip(chip);
    }
    this.#holding = false;
    const outputs = this.picture();
    const shown = Object.values(outputs).join();
    if (shown !== this.#shown) this.#world.emit({ type: "picture", outputs });
    this.#shown = shown;
  }

  #switches(): [string, Pin][] {
    const { buttons, knob } = this.#board;
    const switches = buttons.map(({ id, at }): [string, Pin] => [id, at]);
    return knob?.push ? [...switches, ["knob", knob.push]] : switches;
  }

  #level(line: BoardLine | undefined): Level | undefined {
    return line?.at ? atPin(line, this.net(line.at).level) : line?.level;
  }

  #updateChip(chip: BoardChip): void {
    const model = this.models.get(chip.id);
    const { lines } = this.#surroundings;
    model?.linesChanged?.();
    if (model instanceof NJW1320Model)
      for (let n = 0; n < 4; n++) model.ports[n] = lines.get(`${chip.id}.port${n}`) ?? "low";
    for (const name in chip.lines) {
      const line = chip.lines[name];
      if (!line?.at || line.use !== "sense") continue;
      const forced = lines.get(`${chip.id}.${name}`);
      let level = this.#lossLevel(chip, name, line);
      if (model instanceof MCP23017Model) level = model.interrupt;
      if (model instanceof NJW1329Model && name === "good") level = model.powered ? 1 : 0;
      if (forced) level = forced === "high" ? 1 : 0;
      this.net(line.at).setOutside(level === undefined ? undefined : atPin(line, level));
    }
  }

  #lossLevel({ id }: BoardChip, name: string, line: BoardLine): Level | undefined {
    const loss = this.#lossLines.get(line);
    if (!loss || !line.detector) return undefined;
    const { follows, settleMs } = this.#surroundings.detectors.get(`${id}.${name}`) ?? line.detector;
    const pin = this.models.get(id)?.detectorInput?.(follows, line.detector.blindWhenMuted);
    loss.see(
      this.#surroundings.sources.get(pin ? this.#inputAt(this.#upstream({ chip: id, pin }), 0) : 0),
      settleMs,
    );
    return loss.level;
  }

  /** The chip input, at the board's edge, that reaches a chip output. */
  #behind({ chip, pin: output }: ChipPin): ChipPin | undefined {
    const pin = this.models.get(chip)?.through?.(output);
    return pin ? this.#upstream({ chip, pin }) : undefined;
  }

  #upstream(input: ChipPin): ChipPin | undefined {
    const wire = this.#board.wires.find(({ to }) => samePin(to, input));
    return wire ? this.#behind(wire.from) : input;
  }

  #inputAt(pin: ChipPin | undefined, channel: number): number {
    return pin
      ? this.#board.inputs.findIndex(({ pins }) =>
          pins.some((each) => samePin(each, pin) && each.channel === channel),
        ) + 1
      : 0;
  }
}

/** From the chip's end of a line to the controller's, or back. */
function atPin({ activeLow }: BoardLine, level: Level): Level {
  return activeLow ? ((1 - level) as Level) : level;
}
