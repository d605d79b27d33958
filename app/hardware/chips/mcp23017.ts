import { Line } from "../../../drivers/line.js";
import MCP23017 from "../../../drivers/mcp23017.js";
import { Chip, type ChipContext } from "../chip.js";

/** Without its INT line it is read on every third poll. */
const POLLS_BETWEEN_READS = 3;

export class MCP23017Chip extends Chip {
  readonly #driver: MCP23017;
  readonly #interrupt: Line;
  #polls = 0;

  constructor(context: ChipContext) {
    super(context);
    this.#driver = context.pins.expanders[this.index] = new MCP23017({ i2c: context.i2c, cached: true });
    this.#interrupt = new Line(this.line(context, "int"));
  }

  get registers(): number[] | undefined {
    return this.#driver.registers;
  }

  /** Whether its inputs should be read now. */
  get needsReading(): boolean {
    if (this.culprit || !this.#driver.hasInputs) return false;
    const level = this.#interrupt.read();
    return level === undefined ? ++this.#polls >= POLLS_BETWEEN_READS : level === 0;
  }

  read(): void {
    this.#polls = 0;
    this.#driver.sample();
  }

  write(): void {
    this.#driver.refresh();
    if (this.#driver.hasInputs) this.read();
  }
}
