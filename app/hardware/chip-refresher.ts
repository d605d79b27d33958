import { Topic, type Events } from "../events.js";
import type { Plan } from "../plan.js";
import type { Scheduler } from "../scheduler.js";
import type { Chip } from "./chip.js";
import { MCP23017Chip } from "./chips/mcp23017.js";
import type { Hardware } from "./hardware.js";

const PERIOD_MS = 20;
const RETRY_MS = 250;
const EXPANDER_POLL_MS = 2;

/** Keeps the chips as they should be: none can tell what it holds, so each is rewritten in turn. */
export class ChipRefresher {
  /** Counts the reads of expanders, so that their inputs need be looked at only after one. */
  expanderReads = 0;
  readonly #hardware: Hardware;
  readonly #events: Events;
  readonly #scheduler: Scheduler;
  readonly #refreshMs: number;
  /** By chip: the level that its MUTE or PS line was last seen at. */
  readonly #levels: (number | undefined)[];
  /** By chip: it was last reported not to answer. */
  readonly #dead: boolean[];

  constructor(plan: Plan, hardware: Hardware, events: Events, scheduler: Scheduler) {
    this.#hardware = hardware;
    this.#events = events;
    this.#scheduler = scheduler;
    this.#refreshMs = plan.refreshMs || Infinity;
    hardware.start();
    for (const bus of hardware.buses) bus.free();
    for (const chip of hardware.chips) this.#rewrite(chip);
    this.#dead = hardware.chips.map((chip) => chip.dead);
    this.#levels = hardware.chips.map((chip) => chip.controlLine?.level);

    scheduler.every(PERIOD_MS, () => this.#tend());
    const expanders = hardware.chips.filter((chip) => chip instanceof MCP23017Chip);
    if (expanders.length) scheduler.every(EXPANDER_POLL_MS, () => this.#readExpanders(expanders));
  }

  #readExpanders(expanders: readonly MCP23017Chip[]): void {
    for (let i = 0; i < expanders.length; i++) {
      const chip = expanders[i];
      if (!chip.needsReading) continue;
      this.#hardware.attempt(chip, () => chip.read());
      this.expanderReads++;
    }
  }

  /** One chip a turn, to keep the callback short. */
  #tend(): void {
    const now = this.#scheduler.now();
    const { chips } = this.#hardware;
    let due: Chip | undefined;
    for (let i = 0; i < chips.length; i++) {
      const chip = chips[i];
      if (chip.dueAt <= now && (!due || chip.dueAt < due.dueAt)) due = chip;
      if (chip.dead !== this.#dead[i]) {
        this.#dead[i] = !this.#dead[i];
        this.#events.notify(Topic.Fault, i);
      }
      const line = chip.plan.lines.mute ?? chip.plan.lines.ps;
      if (!line || "strap" in line || !line.sense) continue;
      const level = chip.controlLine?.level;
      if (level === this.#levels[i]) continue;
      this.#levels[i] = level;
      this.#events.notify(Topic.Line, i);
    }
    if (!due) return;
    if (due.culprit && !this.#busIsFree(due.culprit)) due.dueAt = now + RETRY_MS;
    else this.#rewrite(due);
  }

  #rewrite(chip: Chip): void {
    const wasWell = !chip.culprit;
    const written = this.#hardware.write(chip, true);
    if (written || !wasWell) chip.dueAt = this.#scheduler.now() + (written ? this.#refreshMs : RETRY_MS);
    if (chip instanceof MCP23017Chip) this.expanderReads++;
  }

  #busIsFree(chip: Chip): boolean {
    if (!chip.plan.i2c) return true;
    const bus = this.#hardware.buses[chip.plan.i2c.bus];
    return bus.answered || bus.free();
  }
}
