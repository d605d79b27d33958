import type { Timers } from "../../drivers/io.js";
import { Topic, type Events } from "../events.js";
import type { Plan, TapSet } from "../plan.js";
import type { Platform } from "../platform.js";
import type { State } from "../routing/state.js";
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
  readonly #plan: Plan;
  readonly #events: Events;
  readonly #scheduler: Scheduler;
  #started = false;
  // Sets of chips, one bit for each.
  #touched = 0;
  #written = 0;

  constructor(plan: Plan, platform: Platform, state: State, events: Events, scheduler: Scheduler) {
    this.#plan = plan;
    this.#events = events;
    this.#scheduler = scheduler;
    this.buses = plan.buses.map((bus, port) => new Bus(platform, bus, port));
    this.probes = new Uint8Array(plan.selectors.length);
    const pins = (this.pins = new Pins(platform.Digital));
    const timers: Timers = {
      set: (callback, delay) => platform.Timer.set(() => scheduler.guard(callback), delay),
      clear: (timer) => platform.Timer.clear(timer),
    };
    const open = (expanders: boolean): void =>
      plan.chips.forEach((chip, index) => {
        if ((chip.part === "MCP23017") !== expanders) return;
        const bus = this.buses[chip.i2c?.bus ?? 0];
        const i2c = { io: BusDevice, ...bus.plan, address: chip.i2c?.address, bus, chip: index };
        this.chips[index] = new CHIPS[chip.part]({
          index,
          plan: chip,
          state,
          probes: this.probes,
          i2c,
          pins,
          timers,
        });
      });
    open(true);
    pins.opening(() => open(false));
  }

  /** Whether any chip took the last commit. */
  get reachedSome(): boolean {
    return this.#written !== 0;
  }

  /** Nothing is written before this, so that the stored state is the first that the chips see. */
  start(): void {
    this.#started = true;
    this.#touched = 0;
  }

  touch({ chip, taps }: TapSet): void {
    this.chips[chip].dirty |= taps;
    this.#touched |= 1 << chip;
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

  /** Writes what was touched, and returns the chip that failed. Unless `persist`, it stops there. */
  commit(persist: boolean): number | undefined {
    let failed: number | undefined;
    this.#written = 0;
    if (!this.#started) return undefined;
    this.committing = true;
    for (let rest = this.#touched; rest; rest &= rest - 1) {
      const bit = rest & -rest;
      const chip = this.chips[31 - Math.clz32(bit)];
      // Timeouts add up, so a chip known to be dead is left to the upkeep once another has failed.
      if (failed !== undefined && chip.culprit) continue;
      this.#touched ^= bit;
      if (this.write(chip, false)) this.#written |= bit;
      else {
        failed ??= chip.culprit?.index;
        if (!persist) break;
      }
    }
    this.committing = false;
    if (failed === undefined || persist) this.#touched = 0;
    return failed;
  }

  /** After the state was taken back: rewrites the chips that the change had reached. */
  undo(): void {
    const stale = this.#written | this.#touched;
    this.#written = this.#touched = 0;
    if (!this.#started) return;
    for (const chip of this.chips) {
      if (!(stale & (1 << chip.index)) || chip.culprit) continue;
      chip.dirty = WHOLE_CHIP;
      this.write(chip, false);
    }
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
    const { culprit, dirty } = chip;
    chip.dirty = 0;
    try {
      if (whole || culprit) chip.write(WHOLE_CHIP, true);
      else chip.write(dirty, false);
    } catch (error) {
      this.#fail(chip, error);
      return false;
    }
    if (culprit) {
      chip.culprit = undefined;
      if (culprit === chip) this.#events.notify(Topic.Fault, chip.index);
    }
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
    const isNew = culprit.culprit !== culprit;
    if (!chip.culprit) chip.dueAt = 0;
    chip.culprit = culprit.culprit = culprit;
    if (!isNew) return;
    culprit.faultCount++;
    culprit.dueAt = 0;
    this.#events.notify(Topic.Fault, culprit.index);
  }
}
