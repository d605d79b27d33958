import { parseScript } from "../../simulator/script/parse.js";
import { begin } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";
import { resolveBoard } from "./simulated-unit.js";

export const bytes = (...values) => Uint8Array.from(values);

/** A board with no firmware on it, and its ESP32's IO to do right and wrong things with. */
export class BareBoard {
  events = [];
  /** That of the last boot. */
  platform;

  constructor(board, options) {
    this.simulation = new Simulation({
      board: resolveBoard(board).board,
      boot: (platform) => void (this.platform = platform),
      onEvent: (event) => this.events.push(event),
      ...options,
    });
    this.simulation.run(1);
  }

  i2c(address, more) {
    return new this.platform.I2C({ data: 21, clock: 22, hz: 100_000, address, ...more });
  }

  output(pin, initialValue = 0) {
    return new this.platform.Digital({ pin, mode: this.platform.Digital.Output, initialValue });
  }

  level(pin) {
    return this.simulation.rig.net({ pin }).level;
  }

  run(...lines) {
    for (const step of parseScript(lines.join("\n"), this.simulation.board))
      this.simulation.run(begin(this.simulation, step));
  }

  /** In microseconds. */
  took(action) {
    const started = this.simulation.world.now;
    action();
    return this.simulation.world.now - started;
  }

  /** The events of a type since the last call of this or `complaints`. */
  take(wanted) {
    return this.events.splice(0).filter(({ type }) => type === wanted);
  }

  complaints() {
    return this.events
      .splice(0)
      .flatMap(({ message }) => message ?? [])
      .join("\n");
  }
}
