import { REST_OF_CHIP } from "../app/hardware/chip.js";
import type { PinPlan } from "../app/panel-plan.js";
import type { ChipPlan, ControlPlan, FollowRule, InputPlan, LinePlan, Plan, TapPlan } from "../app/plan.js";
import {
  feeds,
  samePin,
  type Board,
  type BoardChip,
  type BoardLine,
  type ChipPin,
  type Follow,
  type OutputRule,
  type Pin,
  type Presence,
} from "./board.js";
import { controlsOf, isDisplay, isExpander } from "./catalog.js";
import { compileDetectors, detectorFor } from "./compile-detectors.js";
import { Destinations } from "./compile-outputs.js";
import { compilePanel } from "./compile-panel.js";
import { isSpare, Selectors, tapNames } from "./compile-selectors.js";

/** Expanders first, since other chips' lines are on them; then each chip before those it feeds. */
function inWritingOrder({ chips, wires }: Board): BoardChip[] {
  const rank = ({ id, part }: BoardChip): number => {
    if (isExpander(part)) return 0;
    return isDisplay(part) ? chips.length + 1 : chips.filter((other) => feeds(wires, other.id, id)).length;
  };
  return chips.toSorted((a, b) => rank(a) - rank(b));
}

function compileRule(
  { output, values, muted, standby }: OutputRule,
  code: (value: string) => number,
): FollowRule {
  return {
    output,
    values: values.map(code),
    muted: muted === undefined ? undefined : code(muted),
    standby: standby === undefined ? undefined : code(standby),
  };
}

/** Whether a rule leaves nothing of a control for users to set or presets to keep. */
function owns(follow: Follow, control: ChipPin): boolean {
  if (!("set" in follow) || !samePin(follow.set, control)) return false;
  return "port" in follow || follow.muted !== undefined || follow.standby !== undefined;
}

/** Works out, once and on the host, all that the firmware would otherwise have to search for. */
class Compiler {
  readonly #board: Board;
  readonly #chips: BoardChip[];
  readonly #selectors: Selectors;
  readonly #destinations: Destinations;
  readonly #controls: ControlPlan[] = [];

  constructor(board: Board) {
    this.#board = board;
    this.#chips = inWritingOrder(board);
    this.#selectors = new Selectors(board, this.#chips);
    this.#destinations = new Destinations(board, this.#selectors, this.#controls);
  }

  plan(): Plan {
    const board = this.#board;
    const { name, refreshMs, buses, ports, network } = board;
    const { video, audio, laneCount } = this.#destinations;
    const detection = compileDetectors(board, this.#chips, this.#selectors, video);
    const chips = this.#chips.map((chip, index) => this.#chip(chip, index));
    return {
      name,
      refreshMs,
      buses,
      chips,
      selectors: this.#selectors.plans,
      laneCount,
      inputs: board.inputs.map(({ name, kind, presence }, index) => ({
        name,
        kind,
        presence: presence && this.#presence(presence),
        seenAs: detection.seenAs.get(index + 1),
      })),
      outputs: board.outputs.map(({ name, kind, auto }, index) => {
        const detector = detectorFor(video[index], detection);
        const hasLines = video[index].inputs.some((input) => board.inputs[input - 1].presence);
        const canAuto = detector !== undefined || hasLines;
        return { name, kind, ...video[index], sound: audio[index], detector, canAuto, auto };
      }),
      controls: this.#controls,
      detectors: detection.detectors,
      ...this.#follows(chips),
      ports,
      network,
      ...compilePanel(board, (id) => this.#chipIndex(id)),
    };
  }

  #follows(chips: readonly ChipPlan[]): Pick<Plan, "routeFollows" | "pinFollows" | "portFollows"> {
    const { follows } = this.#board;
    const controlAt = ({ chip, pin }: ChipPin): number => chips[this.#chipIndex(chip)].controls[pin] ?? 0;
    return {
      routeFollows: follows.flatMap((follow) => {
        if ("port" in follow || "at" in follow) return [];
        const control = controlAt(follow.set);
        return { control, ...compileRule(follow, (value) => this.#controls[control].values.indexOf(value)) };
      }),
      pinFollows: follows.flatMap((follow) => {
        if (!("at" in follow)) return [];
        const rule = compileRule(follow, (value) => (value === follow.safe ? 0 : 1));
        return { pin: this.#pin(follow.at), safeHigh: follow.safe === "high", ...rule };
      }),
      portFollows: follows.flatMap((follow) =>
        "port" in follow ? { control: controlAt(follow.set), ...this.#port(follow.port) } : [],
      ),
    };
  }

  #chipIndex(id: string): number {
    return this.#chips.findIndex((chip) => chip.id === id);
  }

  #pin({ pin, expander }: Pin): PinPlan {
    return expander ? { pin, expander: this.#chipIndex(expander) } : { pin };
  }

  #port({ chip, pin }: ChipPin): { chip: number; port: number } {
    return { chip: this.#chipIndex(chip), port: Number(pin.at(-1)) };
  }

  #presence(presence: Presence): InputPlan["presence"] {
    const place = "at" in presence ? this.#pin(presence.at) : this.#port(presence.port);
    return { ...place, activeLow: presence.activeLow };
  }

  #line({ at, use, level, activeLow }: BoardLine): LinePlan {
    return at ? { ...this.#pin(at), sense: use === "sense", activeLow } : { strap: level };
  }

  #chip(chip: BoardChip, index: number): ChipPlan {
    const { id, part, i2c, railDelayMs, labels, selector, display } = chip;
    const controls = controlsOf(chip).map(({ name, kind, values, initial }) => {
      const control: ControlPlan = {
        kind,
        unit: this.#controls.filter((other) => other.kind === kind).length,
        values,
        initial: values.indexOf(initial),
        stored: kind !== "supply" && !this.#board.follows.some((rule) => owns(rule, { chip: id, pin: name })),
        targets: [{ chip: index, taps: REST_OF_CHIP }],
        labels: labels[name],
      };
      return [name, this.#controls.push(control) - 1] as const;
    });
    const lines = Object.entries(chip.lines).map(([name, line]) => [name, line && this.#line(line)] as const);
    return {
      id,
      part,
      i2c,
      lines: Object.fromEntries(lines),
      taps: tapNames(chip).map((pin) => this.#tap({ chip: id, pin })),
      controls: Object.fromEntries(controls),
      railDelayMs,
      labels,
      selector,
      display,
    };
  }

  #tap(pin: ChipPin): TapPlan {
    const selector = this.#selectors.at(pin);
    return {
      name: pin.pin,
      selector: selector.index,
      ends: this.#destinations.endsAt(pin),
      linked: this.#selectors.isLinked(pin),
      spare: isSpare(selector),
      black: selector.black,
      gain: selector.gain,
    };
  }
}

export function compile(board: Board): Plan {
  // Through JSON, as on its way to the device, so that the simulator runs on the very same data.
  return JSON.parse(JSON.stringify(new Compiler(board).plan())) as Plan;
}
