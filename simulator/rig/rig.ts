import type { Level } from "../../drivers/io.js";
import { pinName, type Board, type BoardChip, type Pin } from "../../planner/board.js";
import type { ChipModel } from "../chips/model.js";
import { NJW1320Model } from "../chips/njw1320.js";
import { OledModel } from "../chips/oled.js";
import { MODELS } from "../chips/registry.js";
import { isInputOnly } from "../esp32/machine.js";
import { Net } from "../esp32/net.js";
import type { Picture, World } from "../esp32/world.js";
import { SimulatedBus } from "./bus.js";
import { atPin, sensedLines } from "./sensed-lines.js";
import { SignalPaths } from "./signal-paths.js";
import type { Surroundings } from "./surroundings.js";

function byOutput(inputs: readonly (number | undefined)[]): Picture {
  const picture: Picture = {};
  inputs.forEach((input, index) => (picture[index + 1] = input ?? null));
  return picture;
}

/** The board from power-on to power-off: chip models, wired as the board file says. It knows nothing of the firmware. */
export class Rig {
  readonly board: Board;
  readonly world: World;
  readonly surroundings: Surroundings;
  readonly buses: SimulatedBus[];
  readonly models = new Map<string, ChipModel>();
  readonly paths: SignalPaths;
  powered = true;
  readonly #nets = new Map<string, Net>();
  readonly #switches: { id: string; net: Net; closed: Level }[] = [];
  /** Each reads the level of an AUX line, or of a line that follows an output. */
  readonly #outputLines = new Map<string, () => string>();
  readonly #sensedLines: (() => void)[];
  /** What the last event about each thing said. */
  readonly #reported = new Map<string, string>();
  #holding = true;
  #resetting = false;
  #stale = false;

  constructor(board: Board, world: World, surroundings: Surroundings) {
    this.board = board;
    this.world = world;
    this.surroundings = surroundings;
    this.paths = new SignalPaths(board, this.models);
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
    for (const chip of board.chips) this.#fit(chip);
    this.#wireFollowers();
    this.#wirePanel();
    this.#sensedLines = sensedLines(this);
    this.#holding = false;
    this.update();
  }

  get display(): OledModel | undefined {
    return [...this.models.values()].find((model) => model instanceof OledModel);
  }

  net(pin: Pin): Net {
    const name = pinName(pin);
    const net = this.#nets.get(name) ?? new Net();
    this.#nets.set(name, net);
    return net;
  }

  powerOff(): void {
    this.powered = false;
    this.display?.reset();
  }

  /** The whole ESP32 is reset, and all its pins let go in the same instant. */
  releaseGpios(): void {
    this.#reset(() => {
      for (const [name, net] of this.#nets) if (name.startsWith("GPIO ")) net.setController(undefined);
    });
  }

  resetChip(id: string): void {
    this.#reset(() => this.models.get(id)?.reset());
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
    return byOutput(this.board.outputs.map((output) => this.paths.shown(output)?.input));
  }

  sound(): Picture {
    return byOutput(this.board.outputs.map((output) => this.paths.heard(output)));
  }

  /** The AUX lines and those that follow an output, by name. */
  lines(): Record<string, string> {
    return Object.fromEntries([...this.#outputLines].map(([name, level]) => [name, level()]));
  }

  updatePanel(): void {
    const { closed, knobPhase, infrared } = this.surroundings;
    const { knob, remote } = this.board;
    for (const each of this.#switches) each.net.setOutside(closed.has(each.id) ? each.closed : undefined);
    if (remote) this.net(remote).setOutside(infrared ? 0 : 1);
    if (!knob) return;
    // Clockwise, A leads B. Both are high at the first detent.
    this.net({ pin: knob.a }).setOutside((knobPhase + 1) & 2 ? 0 : 1);
    this.net({ pin: knob.b }).setOutside(knobPhase & 2 ? 0 : 1);
  }

  /** Follows every change through, and reports what is new at the outputs. */
  update(): void {
    this.#stale = true;
    if (this.#holding || !this.powered) return;
    this.#holding = true;
    while (this.#stale) {
      this.#stale = false;
      for (const bus of this.buses) bus.update();
      for (const model of this.models.values()) model.linesChanged?.();
      for (const update of this.#sensedLines) update();
    }
    this.#holding = false;
    this.#report("picture", this.picture());
    if (this.board.outputs.some(({ audio }) => audio)) this.#report("sound", this.sound());
    for (const [name, read] of this.#outputLines) {
      const level = read();
      if (this.#isNew(name, level)) this.world.emit({ type: "line", name, level });
    }
  }

  #report(type: "picture" | "sound", outputs: Picture): void {
    if (this.#isNew(type, Object.values(outputs).join())) this.world.emit({ type, outputs });
  }

  #isNew(name: string, value: string): boolean {
    if (this.#reported.get(name) === value) return false;
    this.#reported.set(name, value);
    return true;
  }

  #reset(changes: () => void): void {
    this.#resetting = true;
    this.together(changes);
    this.#resetting = false;
  }

  #fit(chip: BoardChip): void {
    const changed = (): void => this.update();
    const levels = new Map<string, () => Level>();
    for (const [name, line] of Object.entries(chip.lines)) {
      if (!line) continue;
      const net = line.at && this.net(line.at);
      levels.set(name, net ? () => atPin(line, net.level) : () => line.level);
      if (!line.at) continue;
      if (line.use === "drive") this.#holdAtBoot(line.at, atPin(line, 0));
      else net?.setRest(atPin(line, name === "int" ? 1 : line.level));
      net?.watch(changed);
    }
    const model = new MODELS[chip.part]({
      world: this.world,
      chip,
      changed,
      net: (pin) => this.net(pin),
      level: (line) => levels.get(line)?.(),
      duringReset: () => this.#resetting,
    });
    this.models.set(chip.id, model);
    if (chip.i2c) this.buses[chip.i2c.bus].devices.push({ id: chip.id, address: chip.i2c.address, model });
    if (model instanceof NJW1320Model)
      for (let aux = 0; aux < 4; aux++)
        this.#outputLines.set(`${chip.id}.aux${aux}`, () => model.auxLevel(aux));
  }

  /** The resistor of the wiring list, until the firmware takes the line. A PCF8574 could not lift a line against one. */
  #holdAtBoot(at: Pin, level: Level): void {
    if (!this.board.chips.some(({ id, part }) => id === at.expander && part === "PCF8574"))
      this.net(at).setRest(level);
  }

  #wireFollowers(): void {
    for (const follow of this.board.follows) {
      if (!("at" in follow)) continue;
      const net = this.net(follow.at);
      this.#holdAtBoot(follow.at, follow.safe === "high" ? 1 : 0);
      net.watch(() => this.update());
      this.#outputLines.set(pinName(follow.at, this.board.chips), () => (net.level ? "high" : "low"));
    }
  }

  #wirePanel(): void {
    const { buttons, knob, leds } = this.board;
    const push = knob?.push ? [{ id: "knob", at: knob.push, activeHigh: false }] : [];
    for (const { id, at, activeHigh } of [...buttons, ...push]) {
      const net = this.net(at);
      this.#switches.push({ id, net, closed: activeHigh ? 1 : 0 });
      if (activeHigh) net.setRest(0);
      else if (!at.expander && isInputOnly(at.pin)) net.setRest(1);
    }
    for (const led of leds) this.#holdAtBoot(led.at, atPin(led, 0));
    this.updatePanel();
  }
}
