import type { Timers } from "../../drivers/io.js";
import type { Plan, TapSet } from "../plan.js";
import type { Platform } from "../platform.js";
import type { ChipRefusal } from "../refusal.js";
import type { State } from "../state.js";
import type { Scheduler } from "../scheduler.js";
import { Bus, BusDevice, ChipFault } from "./bus.js";
import { WHOLE_CHIP, type Chip } from "./chip.js";
import { CHIPS } from "./chips/registry.js";
import { Pins } from "./pins.js";

/** The chips of a board: which of them are behind the state, and which do not answer. */
export class Hardware {
  readonly buses: readonly Bus[];
  readonly chips: Chip[] = [];
  readonly pins: Pins;
  /** See `ChipContext.probes`. */
  readonly probes: Uint8Array;
  /** A change is being written, as opposed to upkeep. */
  committing = false;
  /** The chips that are behind the state, one bit for each. */
  pending = 0;
  readonly #plan: Plan;
  readonly #scheduler: Scheduler;
  #started = false;
  /** The chips that the change in hand has reached. */
  #written = 0;

  constructor(plan: Plan, platform: Platform, state: State, scheduler: Scheduler) {
    this.#plan = plan;
    this.#scheduler = scheduler;
    this.buses = plan.buses.map((bus, port) => new Bus(platform, bus, port));
    this.probes = new Uint8Array(plan.selectors.length);
    const pins = (this.pins = new Pins(platform.Digital));
    const timers: Timers = {
      set: (callback, delay) => platform.Timer.set(() => scheduler.guard(callback), delay),
      clear: (timer) => platform.Timer.clear(timer),
    };
    // Expanders come first in the plan, so they are there for the chips whose lines are on them.
    for (let index = 0; index < plan.chips.length; index++) {
      const chip = plan.chips[index];
      const bus = this.buses[chip.i2c?.bus ?? 0];
      const i2c = { io: BusDevice, ...bus.plan, address: chip.i2c?.address, bus, chip: index };
      pins.hold(true);
      this.chips[index] = new CHIPS[chip.part]({
        index,
        plan: chip,
        state,
        probes: this.probes,
        i2c,
        pins,
        timers,
      });
    }
    pins.hold(false);
  }

  /** Whether any chip took the change in hand. */
  get reachedSome(): boolean {
    return this.#written !== 0;
  }

  /** Nothing is written before this, so that the stored state is the first that the chips see. */
  start(): void {
    this.#started = true;
  }

  touch({ chip, taps }: TapSet): void {
    this.chips[chip].dirty |= taps;
    this.pending |= 1 << chip;
  }

  /** Marks a selector as changed, and takes it back from any detector. */
  claim(selector: number): void {
    const { chip, taps } = this.#plan.selectors[selector];
    this.probes[selector] = 0;
    this.chips[chip].dirty |= taps;
    this.pending |= 1 << chip;
  }

  claimAll(): void {
    this.probes.fill(0);
    for (const { index, plan } of this.chips)
      if (plan.taps.length) this.touch({ chip: index, taps: WHOLE_CHIP });
  }

  /** The first of the `pending` chips. */
  get next(): number {
    return 31 - Math.clz32(this.pending & -this.pending);
  }

  /** Writes the `next` chip. It does not use the getter, since a tie has no steps to spare. */
  writeNext(): ChipRefusal | undefined {
    const bit = this.pending & -this.pending;
    const chip = this.chips[31 - Math.clz32(bit)];
    this.pending ^= bit;
    if (!this.#started) return undefined;
    this.committing = true;
    const written = this.write(chip, false);
    this.committing = false;
    if (!written) return { refused: "chip", chip: (chip.culprit ?? chip).index };
    this.#written |= bit;
    return undefined;
  }

  /** After the state was taken back: rewrites one chip that the change had reached, and returns whether it did. */
  undoNext(): boolean {
    const stale = this.#written | this.pending;
    if (!stale) return false;
    const bit = stale & -stale;
    const chip = this.chips[31 - Math.clz32(bit)];
    // One that was only marked needs a write just to end a probe.
    if (this.#written & bit) chip.dirty = WHOLE_CHIP;
    this.#written &= ~bit;
    this.pending &= ~bit;
    if (this.#started && !chip.culprit) this.write(chip, false);
    return true;
  }

  /** Forgets which chips the last change reached, once it stands. */
  settle(): void {
    this.#written = 0;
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
      this.#fail(chip, error);
      return false;
    }
    chip.culprit = undefined;
    return true;
  }

  /** Runs any other use of a chip's driver, and returns whether it worked. */
  attempt(chip: Chip, action: () => void): boolean {
    try {
      action();
      return true;
    } catch (error) {
      this.#fail(chip, error);
      return false;
    }
  }

  #fail(chip: Chip, error: unknown): void {
    if (!(error instanceof ChipFault)) this.#scheduler.record(error);
    const culprit = error instanceof ChipFault ? this.chips[error.chip] : chip;
    const isNew = !culprit.dead;
    if (!chip.culprit) chip.dueAt = 0;
    chip.culprit = culprit.culprit = culprit;
    if (!isNew) return;
    culprit.faultCount++;
    culprit.dueAt = 0;
  }
}
