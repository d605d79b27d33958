import NJW1320, {
  LEVELS,
  type NJW1320AuxName,
  type NJW1320Output,
  type NJW1320OutputName,
  type NJW1320Settings,
  type PortLevel,
} from "../../../drivers/njw1320.js";
import { freeze } from "../../../drivers/freeze.js";
import type { TapPlan } from "../../plan.js";
import type { Scheduler } from "../../scheduler.js";
import { Chip, REST_OF_CHIP, type ChipContext } from "../chip.js";

const AUX_LINES: readonly NJW1320AuxName[] = freeze(["aux0", "aux1", "aux2", "aux3"]);
/** The PORT lines have no interrupt. */
const PORT_POLL_MS = 100;

function canPowerDown(tap: TapPlan): boolean {
  return tap.name !== "out1";
}

export class NJW1320Chip extends Chip {
  /** PORT0 to PORT3 as last read. */
  ports: readonly PortLevel[] = [];
  readonly #driver: NJW1320;
  readonly #scheduler: Scheduler;
  readonly #watchers: (() => void)[] = [];

  constructor(context: ChipContext) {
    super(context);
    this.#scheduler = context.scheduler;
    this.#driver = new NJW1320({ i2c: context.i2c });
  }

  get registers(): number[] | undefined {
    return this.#driver.registers;
  }

  write(taps: number, whole: boolean): void {
    const settings: NJW1320Settings = {};
    for (const tap of this.tapsIn(taps)) {
      const dark = this.isDark(tap);
      const gain = tap.gain === undefined || this.state.controls[tap.gain] ? 6 : 0;
      const output: NJW1320Output = { input: this.position(tap), gain };
      if (canPowerDown(tap)) output.powerSave = dark;
      else if (dark && tap.black) output.input = tap.black;
      settings[tap.name as NJW1320OutputName] = output;
    }
    if (taps & REST_OF_CHIP)
      for (let i = 0; i < AUX_LINES.length; i++)
        settings[AUX_LINES[i]] = LEVELS[this.control(AUX_LINES[i]) ?? 0];
    if (whole) this.#driver.refresh(settings);
    else this.#driver.configure(settings);
  }

  override passes(tap: TapPlan): boolean {
    return canPowerDown(tap) ? !this.isDark(tap) : super.passes(tap);
  }

  readPorts(): void {
    this.ports = this.#driver.sample().ports;
  }

  /** Calls `watcher` whenever `ports` has been polled, which begins with the first watcher. */
  watchPorts(watcher: () => void): void {
    if (this.#watchers.push(watcher) === 1) this.#scheduler.set(() => this.#pollPorts(), 0);
  }

  #pollPorts(): void {
    this.#scheduler.set(() => this.#pollPorts(), PORT_POLL_MS);
    if (this.culprit || !this.owner.attempt(this, () => this.readPorts())) return;
    for (let i = 0; i < this.#watchers.length; i++) this.#watchers[i]();
  }
}
