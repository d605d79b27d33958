import type { Deadline } from "../deadline.js";
import { Topic, type Events } from "../events.js";
import type { Plan } from "../plan.js";
import type { Scheduler } from "../scheduler.js";
import type { Chip } from "./chip.js";
import type { Hardware } from "./hardware.js";

/** Between two chips, which leaves the bus free for commands. It also outlasts the bounce of a MUTE switch. */
const PAUSE_MS = 10;
const RETRY_MS = 250;

/** Keeps the chips as they should be: none can tell what it holds, so each is rewritten in turn. */
export class ChipRefresher {
  readonly #hardware: Hardware;
  readonly #events: Events;
  readonly #scheduler: Scheduler;
  readonly #refreshMs: number;
  readonly #next: Deadline;
  /** By chip: the level that its MUTE or PS line was last seen at. */
  readonly #levels: (number | undefined)[];
  /** By chip: it was last reported not to answer. */
  readonly #dead: boolean[];
  #needsReport = false;

  constructor(plan: Plan, hardware: Hardware, events: Events, scheduler: Scheduler) {
    this.#hardware = hardware;
    this.#events = events;
    this.#scheduler = scheduler;
    this.#refreshMs = plan.refreshMs || Infinity;
    this.#next = scheduler.deadline(() => this.#tend());
    hardware.start();
    for (const bus of hardware.buses) bus.free();
    for (const chip of hardware.chips) this.#rewrite(chip);
    this.#dead = hardware.chips.map((chip) => chip.dead);
    this.#levels = hardware.chips.map((chip) => chip.controlLine?.level);
    hardware.onAttention = () => {
      this.#needsReport = true;
      this.#next.within(PAUSE_MS);
    };
    this.#next.after(PAUSE_MS);
  }

  #tend(): void {
    if (this.#needsReport) this.#report();
    const now = this.#scheduler.now();
    const chip = this.#firstDue();
    if (chip.dueAt <= now) {
      if (chip.culprit && !this.#busIsFree(chip.culprit)) chip.dueAt = now + RETRY_MS;
      else this.#rewrite(chip);
    }
    this.#next.within(Math.max(PAUSE_MS, this.#firstDue().dueAt - this.#scheduler.now()));
  }

  #firstDue(): Chip {
    const { chips } = this.#hardware;
    let first = chips[0];
    for (let i = 1; i < chips.length; i++) if (chips[i].dueAt < first.dueAt) first = chips[i];
    return first;
  }

  #report(): void {
    this.#needsReport = false;
    for (const chip of this.#hardware.chips) {
      const { index, dead, plan } = chip;
      if (dead !== this.#dead[index]) {
        this.#dead[index] = dead;
        chip.faultChanged?.();
        this.#events.notify(Topic.Fault, index);
      }
      const line = plan.lines.mute ?? plan.lines.ps;
      const level = chip.controlLine?.level;
      if (!line || "strap" in line || !line.sense || level === this.#levels[index]) continue;
      this.#levels[index] = level;
      this.#events.notify(Topic.Line, index);
    }
  }

  #rewrite(chip: Chip): void {
    const wasWell = !chip.culprit;
    const written = this.#hardware.write(chip, true);
    if (written || !wasWell) chip.dueAt = this.#scheduler.now() + (written ? this.#refreshMs : RETRY_MS);
  }

  #busIsFree(chip: Chip): boolean {
    if (!chip.plan.i2c) return true;
    const bus = this.#hardware.buses[chip.plan.i2c.bus];
    return bus.answered || bus.free();
  }
}
