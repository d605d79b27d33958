import type {
  ChipPlan,
  ControlPlan,
  DetectorPlan,
  Hop,
  LanePlan,
  LinePlan,
  OutputPlan,
  Part,
  PinPlan,
  Plan,
  SelectorPlan,
  TapPlan,
} from "../app/plan.js";
import { REST_OF_CHIP } from "../app/hardware/chip.js";
import {
  samePin,
  type Board,
  type BoardChip,
  type BoardLine,
  type BoardOutput,
  type ChipPin,
  type Pin,
} from "./board.js";
import { CATALOG, type SelectorInfo } from "./catalog.js";
import { controlsOf } from "./resolve-controls.js";
import { feeds } from "./resolve-video.js";

interface Selector extends SelectorPlan {
  readonly index: number;
  readonly id: string;
  readonly info: SelectorInfo;
  readonly feedsLinks: boolean;
  gain?: number;
}

function isSpare({ outputs, feedsLinks }: Selector): boolean {
  return !outputs.length && !feedsLinks;
}

function tapNames(part: Part): string[] {
  return CATALOG[part].selectors.flatMap(({ outputs }) => outputs);
}

/** Works out, once and on the host, all that the firmware would otherwise have to search for. */
class Planner {
  readonly #board: Board;
  readonly #chips: BoardChip[];
  readonly #selectors: Selector[] = [];
  readonly #controls: ControlPlan[] = [];
  #laneCount = 0;

  constructor(board: Board) {
    this.#board = board;
    // Expanders first, since other chips' lines are on them; then each chip before those it feeds.
    const rank = ({ id, part }: BoardChip): number =>
      part === "MCP23017"
        ? 0
        : part === "SSD1306"
          ? Infinity
          : board.chips.filter((other) => feeds(board.wires, other.id, id)).length;
    this.#chips = board.chips.toSorted((a, b) => Math.sign(rank(a) - rank(b)) || 0);
    this.#chips.forEach(({ id, part }, chip) => {
      for (const info of CATALOG[part].selectors) {
        const pins = info.outputs.map((pin) => ({ chip: id, pin }));
        this.#selectors.push({
          index: this.#selectors.length,
          id,
          chip,
          info,
          taps: info.outputs.reduce((bits, pin) => bits | (1 << tapNames(part).indexOf(pin)), 0),
          outputs: pins.map((pin) => this.#outputAt(pin)).filter((output) => output),
          feedsLinks: pins.some((pin) => this.#isLinked(pin)),
        });
      }
    });
  }

  plan(): Plan {
    const { name, refreshMs, buses, inputs, ports, buttons, knob, follows } = this.#board;
    const detectors = this.#detectors();
    const outputs = this.#board.outputs.map((output, index) => this.#output(output, index + 1, detectors));
    const chips = this.#chips.map((chip, index) => this.#chip(chip, index));
    const controlAt = ({ chip, pin }: ChipPin): number => chips[this.#chipIndex(chip)].controls[pin] ?? 0;
    return {
      name,
      refreshMs,
      buses,
      chips,
      selectors: this.#selectors.map(({ chip, taps, outputs }) => ({ chip, taps, outputs })),
      laneCount: this.#laneCount,
      inputs: inputs.map(({ name, kind }) => ({ name, kind })),
      outputs,
      controls: this.#controls,
      detectors,
      routeFollows: follows.flatMap((follow) => {
        if ("port" in follow) return [];
        const control = controlAt(follow.set);
        return {
          control,
          output: follow.output,
          values: follow.values.map((value) => this.#controls[control].values.indexOf(value)),
        };
      }),
      portFollows: follows.flatMap((follow) =>
        "port" in follow
          ? {
              control: controlAt(follow.set),
              chip: this.#chipIndex(follow.port.chip),
              port: Number(follow.port.pin.at(-1)),
            }
          : [],
      ),
      ports,
      buttons: buttons.map(({ at, press, hold, led }) => ({
        pin: this.#pin(at),
        press,
        hold,
        led: led && { ...this.#pin(led), activeLow: led.activeLow },
      })),
      knob: knob && { ...knob, push: knob.push && this.#pin(knob.push) },
    };
  }

  #chipIndex(id: string): number {
    return this.#chips.findIndex((chip) => chip.id === id);
  }

  #selectorAt({ chip, pin }: ChipPin): Selector {
    return this.#selectors.filter(({ id, info }) => id === chip && info.outputs.includes(pin))[0];
  }

  #outputAt(pin: ChipPin): number {
    return this.#board.outputs.findIndex(({ pins }) => pins.some((each) => samePin(each, pin))) + 1;
  }

  #isLinked(pin: ChipPin): boolean {
    return this.#board.wires.some(({ from }) => samePin(from, pin));
  }

  #blackOf({ id, info }: Selector): number {
    return (
      info.inputs.findIndex((pin) => this.#board.black.some((black) => samePin(black, { chip: id, pin }))) + 1
    );
  }

  #pin({ pin, expander }: Pin): PinPlan {
    return expander ? { pin, expander: this.#chipIndex(expander) } : { pin };
  }

  #line({ at, use, level, activeLow }: BoardLine): LinePlan {
    return at ? { ...this.#pin(at), sense: use === "sense", activeLow } : { strap: level };
  }

  /** Every way back from a chip output, each with the chip input that it ends at. */
  #trace(output: ChipPin): { path: Hop[]; end: ChipPin }[] {
    const selector = this.#selectorAt(output);
    const tap = tapNames(this.#chips[selector.chip].part).indexOf(output.pin);
    return selector.info.inputs.flatMap((pin, index) => {
      const hop = { selector: selector.index, position: index + 1, tap };
      const end = { chip: output.chip, pin };
      const wire = this.#board.wires.find(({ to }) => samePin(to, end));
      return wire
        ? this.#trace(wire.from).map((way) => ({ path: [hop, ...way.path], end: way.end }))
        : { path: [hop], end };
    });
  }

  #output(
    { name, kind, pins, auto }: BoardOutput,
    number: number,
    detectors: readonly DetectorPlan[],
  ): OutputPlan {
    const candidates = pins.map((pin) => {
      const ways = this.#trace(pin);
      return this.#board.inputs.map((input) => {
        const ends =
          input.kind === kind
            ? input.pins.filter(({ channel, width }) => channel === pin.channel && width === pin.width)
            : [];
        const paths = ways
          .filter(({ end }) => ends.some((each) => samePin(each, end)))
          .map(({ path }) => path);
        // A path that needs no link leaves nothing to be gained from one that does.
        const direct = paths.find((path) => path.length === 1);
        return direct ? [direct] : paths;
      });
    });
    const inputs = this.#board.inputs.flatMap((_, index) =>
      candidates.every((paths) => paths[index].length) ? index + 1 : [],
    );
    const selectors = pins.map((pin) => this.#selectorAt(pin));
    const lanes = selectors.map(({ index: selector }, lane): LanePlan => ({
      index: this.#laneCount++,
      selector,
      paths: [null, ...candidates[lane].map((paths, index) => (inputs.includes(index + 1) ? paths : null))],
    }));
    const linked =
      selectors.some(({ feedsLinks }) => feedsLinks) ||
      lanes.some(({ paths }) => paths.some((ways) => ways?.some((path) => path.length > 1)));
    const helps = (detector: DetectorPlan): boolean =>
      inputs.some((input) => detector.inputs.includes(input));
    const detector = detectors.findIndex(
      (each) => helps(each) && (each.spare || (!linked && each.selector === selectors[0].index)),
    );
    return {
      name,
      kind,
      inputs,
      lanes,
      mates: [...new Set(selectors.flatMap(({ outputs }) => outputs))].filter((other) => other !== number),
      linked,
      canMute: selectors.every((selector) => selector.info.mutes || this.#blackOf(selector)),
      detector: detector < 0 ? undefined : detector,
      gain: this.#gain(selectors, number),
      auto,
    };
  }

  /** One control sets the gain of all of an output's selectors, and so of its mates. */
  #gain(selectors: readonly Selector[], output: number): number | undefined {
    const values = selectors[0].info.gains;
    if (!values || selectors.some(({ info }) => String(info.gains) !== String(values))) return undefined;
    if (selectors[0].gain !== undefined) return selectors[0].gain;
    const targets = selectors.map(({ chip, taps }) => ({ chip, taps }));
    const control =
      this.#controls.push({
        kind: "gain",
        unit: output,
        values,
        initial: values.indexOf("6"),
        stored: true,
        targets,
      }) - 1;
    for (const selector of selectors) selector.gain = control;
    return control;
  }

  #chip(chip: BoardChip, index: number): ChipPlan {
    const { id, part, i2c, railDelayMs, labels } = chip;
    const controls = controlsOf(chip).map(({ name, kind, values, initial }) => {
      const copiesPort = this.#board.follows.some(
        (follow) => "port" in follow && samePin(follow.set, { chip: id, pin: name }),
      );
      const control: ControlPlan = {
        kind,
        unit: this.#controls.filter((other) => other.kind === kind).length,
        values,
        initial: values.indexOf(initial),
        stored: kind !== "supply" && !copiesPort,
        targets: [{ chip: index, taps: REST_OF_CHIP }],
        labels: labels[name],
      };
      return [name, this.#controls.push(control) - 1] as const;
    });
    const taps = tapNames(part).map((name): TapPlan => {
      const pin = { chip: id, pin: name };
      const selector = this.#selectorAt(pin);
      return {
        name,
        selector: selector.index,
        output: this.#outputAt(pin),
        linked: this.#isLinked(pin),
        spare: isSpare(selector),
        black: this.#blackOf(selector),
        gain: selector.gain,
      };
    });
    const lines = Object.entries(chip.lines).map(([name, line]) => [name, line && this.#line(line)] as const);
    return {
      id,
      part,
      i2c,
      lines: Object.fromEntries(lines),
      taps,
      controls: Object.fromEntries(controls),
      railDelayMs,
      labels,
    };
  }

  /** An input that two detectors could see goes to one of them: a spare one if there is one. */
  #detectors(): DetectorPlan[] {
    const found = this.#chips.flatMap(({ id, lines }, chip) =>
      (["vlos", "ylos"] as const).flatMap((line) => {
        const detector = lines[line]?.detector;
        if (!detector) return [];
        const selector = this.#selectorAt({ chip: id, pin: detector.follows });
        return { ...detector, chip, line, selector, spare: isSpare(selector) };
      }),
    );
    const taken = new Set<number>();
    return found
      .sort((a, b) => Number(b.spare) - Number(a.spare))
      .map(({ chip, line, selector, settleMs, blindWhenMuted, spare }) => {
        const inputs = selector.info.inputs.map((pin) => {
          const input =
            this.#board.inputs.findIndex(({ pins }) =>
              pins.some((each) => !each.channel && samePin(each, { chip: selector.id, pin })),
            ) + 1;
          return taken.has(input) ? 0 : (taken.add(input), input);
        });
        const candidates = this.#selectors
          .filter((other) => other.chip === chip && other.info.detector === line)
          .map(({ index }) => index);
        return {
          chip,
          line,
          selector: selector.index,
          candidates,
          settleMs,
          blindWhenMuted,
          spare,
          inputs: [0, ...inputs],
        };
      });
  }
}

export function compile(board: Board): Plan {
  // Through JSON, as on its way to the device, so that the simulator runs on the very same data.
  return JSON.parse(JSON.stringify(new Planner(board).plan())) as Plan;
}
