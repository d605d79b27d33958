import type { I2CConnection, Level } from "../../drivers/io.js";
import type { LineOptions } from "../../drivers/line.js";
import type { Events } from "../events.js";
import type { ChipPlan, TapPlan } from "../plan.js";
import type { Scheduler } from "../scheduler.js";
import { AWAKE, type State } from "../state.js";
import type { Pins } from "./pins.js";

/** In a set of taps: whatever the chip has beside its outputs. */
export const REST_OF_CHIP = 1 << 8;
export const WHOLE_CHIP = 2 * REST_OF_CHIP - 1;

/** What a chip needs of the `Hardware` that it is part of. */
export interface ChipOwner {
  /** A chip has failed or come back, is due for a rewrite, or has a MUTE or PS line that moved. */
  readonly onAttention: (() => void) | undefined;
  attempt(chip: Chip, action: () => void): boolean;
  fail(chip: Chip, error: unknown): void;
}

export interface ChipContext {
  readonly index: number;
  readonly plan: ChipPlan;
  readonly state: State;
  /** By selector: a position that overrides the state's while a detector looks round, or 0. */
  readonly probes: Uint8Array;
  readonly i2c: I2CConnection;
  readonly pins: Pins;
  readonly scheduler: Scheduler;
  readonly events: Events;
  readonly owner: ChipOwner;
}

/** Stands between the switcher's state and one driver. */
export abstract class Chip {
  readonly index: number;
  readonly plan: ChipPlan;
  /** The taps that may differ from the state. */
  dirty = 0;
  /** While it cannot be written: the chip to blame, which is itself or an expander under its lines. */
  culprit: Chip | undefined;
  faultCount = 0;
  /** When it is next written whole. */
  dueAt = 0;
  protected readonly state: State;
  protected readonly probes: Uint8Array;
  protected readonly owner: ChipOwner;

  constructor(context: ChipContext) {
    this.index = context.index;
    this.plan = context.plan;
    this.state = context.state;
    this.probes = context.probes;
    this.owner = context.owner;
  }

  /** It has failed itself, and is not just cut off by its expander. */
  get dead(): boolean {
    return this.culprit === this;
  }

  rewriteSoon(): void {
    this.dueAt = 0;
    this.owner.onAttention?.();
  }

  /** Called when `dead` has changed. */
  faultChanged?(): void;

  /** Brings `taps` in line with the state. With `whole`, nothing is taken for granted. */
  abstract write(taps: number, whole: boolean): void;

  /** What was last written, when the chip is known to hold it. */
  abstract get registers(): number[] | undefined;

  /** The true level of its MUTE or PS line. */
  get controlLine(): { name: string; level: Level | undefined } | undefined {
    return undefined;
  }

  /** Without power it must not be spoken to at all. */
  get powered(): boolean {
    return true;
  }

  /** `powered`, made sure of over the bus if need be. */
  checkPower(): boolean {
    return this.powered;
  }

  /** Whether video leaves by this tap. */
  passes(tap: TapPlan): boolean {
    return !tap.black || !this.isDark(tap);
  }

  /** `onEdge` is for a line that is sensed. */
  protected line({ pins }: ChipContext, name: string, onEdge?: () => void): LineOptions | undefined {
    const line = this.plan.lines[name];
    if (!line || "strap" in line) return line;
    const { sense, activeLow } = line;
    return { ...pins.options(line, sense ? onEdge : undefined), sense, activeLow };
  }

  protected tapsIn(set: number): TapPlan[] {
    const { taps } = this.plan;
    const found: TapPlan[] = [];
    for (let i = 0; set >> i && i < taps.length; i++) if (set & (1 << i)) found.push(taps[i]);
    return found;
  }

  /** The index of a control's value, or undefined when this board does not have it. */
  protected control(name: string): number | undefined {
    const control = this.plan.controls[name];
    return control === undefined ? undefined : this.state.controls[control];
  }

  protected position(tap: TapPlan): number {
    return this.probes[tap.selector] || this.state.positions[tap.selector];
  }

  /** Whether the tap should be turned off. A chip that is `asleep` as a whole needs no more for standby. */
  protected isDark(tap: TapPlan, asleep = false): boolean {
    if (tap.ends.length ? !this.#isWanted(tap) : !tap.linked && !tap.spare) return true;
    if (this.probes[tap.selector]) return false;
    return tap.spare || (!asleep && this.state.standby !== AWAKE);
  }

  /** Some output has a signal for it, and none of those is muted. */
  #isWanted({ ends }: TapPlan): boolean {
    const { state } = this;
    let wanted = false;
    for (let i = 0; i < ends.length; i++) {
      const { output, sound, without } = ends[i];
      const input = (sound ? state.sounds : state.routes)[output];
      if (!input || without?.includes(input)) continue;
      if ((sound ? state.soundMutes : state.mutes)[output]) return false;
      wanted = true;
    }
    return wanted;
  }
}
