import type { Expander as ExpanderDriver } from "../../drivers/expander.js";
import type { Digital } from "../../drivers/io.js";
import { Line } from "../../drivers/line.js";
import type { Deadline } from "../deadline.js";
import { Chip, type ChipContext } from "./chip.js";
import type { Expander } from "./pins.js";

/** Without its INT line, or with that stuck low. */
const POLL_MS = 6;
const ALL_PINS = 0xffff;

type Driver = ExpanderDriver & { readonly registers: number[] | undefined };

/** An expander of any make. It reads its inputs when INT falls, and tells whoever watches those that changed. */
export class ExpanderChip extends Chip implements Expander {
  readonly driver: Driver;
  readonly #interrupt: Line;
  readonly #poll: Deadline;
  /** By pin. */
  readonly #watchers: (() => void)[] = [];
  /** As the watchers were last told. Undefined when nothing is known. */
  #levels: number | undefined;

  constructor(context: ChipContext, driver: Driver) {
    super(context);
    const look = (): void => this.look();
    this.driver = driver;
    this.#poll = context.scheduler.deadline(look);
    this.#interrupt = new Line(this.line(context, "int", look));
    context.pins.expanders[this.index] = this;
  }

  get registers(): number[] | undefined {
    return this.driver.registers;
  }

  watch(pin: number, onEdge: () => void): void {
    this.#watchers[pin] = onEdge;
  }

  open(pin: number, mode: number, activeLow: boolean): Digital {
    const { driver } = this;
    const { held } = driver;
    const options = driver.pin(pin);
    driver.held = true;
    const digital = new options.io({ ...options, mode, activeLow });
    driver.held = held;
    this.#levels = undefined;
    this.rewriteSoon();
    return digital;
  }

  get sampled(): boolean {
    return this.#levels !== undefined;
  }

  write(): void {
    this.driver.refresh();
    if (this.driver.hasInputs) this.#sample();
  }

  override faultChanged(): void {
    if (this.dead) this.#tell(undefined);
  }

  look(): void {
    if (!this.culprit && this.#interrupt.read() !== 1) this.owner.attempt(this, () => this.#sample());
  }

  #sample(): void {
    const levels = this.driver.sample();
    // A change during the read can keep INT low, and then there is no edge.
    if (this.#interrupt.read() !== 1) this.#poll.after(POLL_MS);
    this.#tell(levels);
  }

  #tell(levels: number | undefined): void {
    const before = this.#levels;
    if (levels === before) return;
    const changed = levels === undefined || before === undefined ? ALL_PINS : levels ^ before;
    this.#levels = levels;
    for (let pin = 0; changed >> pin; pin++) if (changed & (1 << pin)) this.#watchers[pin]?.();
  }
}
