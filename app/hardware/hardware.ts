import type { Events } from "../events.js";
import type { Plan, TapSet } from "../plan.js";
import type { Platform } from "../platform.js";
import type { State } from "../state.js";
import type { Scheduler } from "../scheduler.js";
import { Bus, BusDevice, ChipFault } from "./bus.js";
import { WHOLE_CHIP, type Chip, type ChipOwner } from "./chip.js";
import { CHIPS } from "./chips/registry.js";
import { Pins } from "./pins.js";

/** The chips of a board: which of them are behind the state, and which do not answer. */
export class Hardware implements ChipOwner {
  readonly buses: readonly Bus[];
  readonly chips: Chip[] = [];
  readonly pins: Pins;
  /** See `ChipContext.probes`. */
  readonly probes: Uint8Array;
  /** A change is being written, as opposed to upkeep. */
  committing = false;
  onAttention: (() => void) | undefined;
  readonly #plan: Plan;
  readonly #scheduler: Scheduler;
  #started = false;
  /** The chips that are behind the state, one bit for each. */
  #pending = 0;
  /** The chips that the change in hand has reached. */
  #written = 0;

  constructor(plan: Plan, platform: Platform, state: State, scheduler: Scheduler, events: Events) {
    this.#plan = plan;
    this.#scheduler = scheduler;
    this.buses = plan.buses.map((bus, port) => new Bus(platform, bus, port));
    const probes = (this.probes = new Uint8Array(plan.selectors.length));
    const pins = (this.pins = new Pins(platform.Digital, scheduler));
    // Expanders come first in the plan, so they are there for the chips whose lines are on them.
    for (let index = 0; index < plan.chips.length; index++) {
      const chip = plan.chips[index];
      const bus = this.buses[chip.i2c?.bus ?? 0];
      const i2c = { io: BusDevice, ...bus?.plan, address: chip.i2c?.address, bus, chip: index };
      const context = { index, plan: chip, state, probes, i2c, pins, scheduler, events, owner: this };
      pins.hold(true);
      this.chips[index] = new CHIPS[chip.part](context);
    }
    pins.hold(false);
  }

  /** Nothing is written before this, so that the stored state is the first that the chips see. */
  start(): void {
    this.#started = true;
  }

  touch({ chip, taps }: TapSet): void {
    this.chips[chip].dirty |= taps;
    this.#pending |= 1 << chip;
  }

  /** Marks a selector as changed, and takes it back from any detector. */
  claim(selector: number): void {
    this.probes[selector] = 0;
    this.touch(this.#plan.selectors[selector]);
  }

  claimAll(): void {
    this.probes.fill(0);
    for (const { index, plan } of this.chips)
      if (plan.taps.length) this.touch({ chip: index, taps: WHOLE_CHIP });
  }

  /**
   * Writes the chips that are behind the state, and goes round a dead one unless it `isNeeded`. It fails too
   * if it reached no chip at all. Returns the chip to blame, if there is one.
   */
  commit(isNeeded: (chip: number) => boolean): { chip: number; failed: boolean } | undefined {
    let missed: number | undefined;
    this.#written = 0;
    for (let index = 0; this.#pending; index++) {
      const bit = 1 << index;
      if (!(this.#pending & bit)) continue;
      const chip = this.chips[index];
      this.#pending &= ~bit;
      if (!this.#started) continue;
      this.committing = true;
      const written = this.write(chip, false);
      this.committing = false;
      const culprit = (chip.culprit ?? chip).index;
      if (written) this.#written |= bit;
      else if (isNeeded(chip.index)) return { chip: culprit, failed: true };
      else missed ??= culprit;
    }
    return missed === undefined ? undefined : { chip: missed, failed: !this.#written };
  }

  /** After the state was taken back: rewrites the chips that the change had reached. */
  undo(): void {
    const written = this.#written;
    // One that was only marked needs a write just to end a probe.
    const stale = written | this.#pending;
    this.#written = this.#pending = 0;
    for (const chip of this.chips) {
      if (written & (1 << chip.index)) chip.dirty = WHOLE_CHIP;
      if (stale & (1 << chip.index) && this.#started && !chip.culprit) this.write(chip, false);
    }
  }

  /** Points a selector at `position` for a detector, or gives it back with 0. */
  probe(selector: number, position: number): void {
    if (this.probes[selector] === position) return;
    const { chip: index, taps } = this.#plan.selectors[selector];
    const chip = this.chips[index];
    this.probes[selector] = position;
    chip.dirty |= taps;
    if (!chip.culprit) this.write(chip, false);
  }

  /** A chip that has failed is written whole, and is well again if that works. */
  write(chip: Chip, whole: boolean): boolean {
    const dirty = chip.dirty;
    chip.dirty = 0;
    try {
      if (whole || chip.culprit) chip.write(WHOLE_CHIP, true);
      else chip.write(dirty, false);
    } catch (error) {
      this.fail(chip, error);
      return false;
    }
    if (chip.culprit) this.onAttention?.();
    chip.culprit = undefined;
    return true;
  }

  /** Runs any other use of a chip's driver, and returns whether it worked. */
  attempt(chip: Chip, action: () => void): boolean {
    try {
      action();
      return true;
    } catch (error) {
      this.fail(chip, error);
      return false;
    }
  }

  fail(chip: Chip, error: unknown): void {
    if (!(error instanceof ChipFault)) this.#scheduler.record(error);
    const culprit = error instanceof ChipFault ? this.chips[error.chip] : chip;
    const isNew = !culprit.dead;
    if (!chip.culprit) chip.rewriteSoon();
    chip.culprit = culprit.culprit = culprit;
    if (!isNew) return;
    culprit.faultCount++;
    culprit.rewriteSoon();
  }
}
