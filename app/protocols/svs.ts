import { Topic } from "../events.js";
import type { Port } from "../ports/port.js";
import { COMMAND_TIMEOUT_MS, type Protocol } from "../ports/protocol.js";
import { stepInput } from "../routing/step-input.js";
import { AWAKE, STANDBY } from "../state.js";
import type { Unit } from "../unit.js";
import { SHORT_VERSION } from "../version.js";

const PREFIX = "SVS_";
const MAX_LENGTH = 32;
/** The scaler needs this between NEW INPUT and CURRENT INPUT. */
const CONFIRM_MS = 1000;
const HEARTBEAT_MS = 2000;
const ATTRACT_MS = 10_000;

function ignore(): void {
  // The protocol has no way to say that something failed.
}

/** The Scalable Video Switch's commands and announcements, for the port's target output. It has no errors. */
export class Svs implements Protocol {
  readonly #port: Port;
  readonly #unit: Unit;
  #text = "";
  #announced: number | undefined;
  #nextAt = 0;
  #confirming = false;
  #attractAt = Infinity;

  constructor(port: Port, unit: Unit) {
    this.#port = port;
    this.#unit = unit;
  }

  get greeting(): string {
    return `\rSVS_FW_${SHORT_VERSION}\r`;
  }

  get #output(): number {
    return this.#unit.settings.number("target", this.#port.plan.uart);
  }

  receive(byte: number): boolean {
    if (byte === 0x0d || byte === 0x0a) {
      const start = this.#text.lastIndexOf(PREFIX);
      if (start >= 0) this.#run(this.#text.slice(start + PREFIX.length).trim());
      this.#text = "";
      return true;
    }
    // Only the end of a line matters, so junk before a command does no harm.
    const character = byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte).toUpperCase() : "?";
    this.#text = this.#text.slice(1 - MAX_LENGTH) + character;
    return false;
  }

  report(topic: Topic): void {
    if (topic === Topic.Route || topic === Topic.Standby) this.#announce();
  }

  tick(quietMs: number): void {
    if (quietMs >= COMMAND_TIMEOUT_MS) this.overrun();
    const { scheduler, plan, signals } = this.#unit;
    const now = scheduler.now();
    if (now >= this.#attractAt) {
      this.#attractAt = now + ATTRACT_MS;
      signals.seek(this.#output, 1, this.#port, ignore);
    }
    if (now < this.#nextAt || this.#announce()) return;
    const total = this.#confirming ? "" : `\rSVS TOTAL INPUTS=${plan.inputs.length}\r`;
    this.#port.complain(`${total}\rSVS CURRENT INPUT=${this.#announced}\r`);
    this.#confirming = false;
    this.#nextAt = now + HEARTBEAT_MS;
  }

  overrun(): void {
    this.#text = "";
  }

  /** Returns whether there was a new input to announce. */
  #announce(): boolean {
    const { state } = this.#unit.switcher;
    const input = state.standby === AWAKE ? state.routes[this.#output] : 0;
    if (input === this.#announced) return false;
    this.#announced = input;
    this.#port.send(`\rSVS NEW INPUT=${input}\r`);
    this.#confirming = true;
    this.#nextAt = this.#unit.scheduler.now() + CONFIRM_MS;
    return true;
  }

  #run(command: string): void {
    const { plan, switcher, settings, signals, scheduler } = this.#unit;
    const port = this.#port;
    const output = this.#output;
    const { inputs } = plan.outputs[output - 1];
    const select = (input: number): void => switcher.request({ ties: [{ input, output }] }, port, ignore);
    const change = /^CHANGE_INPUT_(\d+)$/.exec(command);
    if (change) return select(Math.min(Number(change[1]), inputs[inputs.length - 1]));
    switch (command) {
      case "INPUT_UP":
      case "INPUT_DOWN":
        return select(stepInput(inputs, switcher.state.routes[output], command === "INPUT_UP" ? 1 : -1));
      case "INPUT_SEEK_UP":
      case "INPUT_SEEK_DOWN":
        return signals.seek(output, command === "INPUT_SEEK_UP" ? 1 : -1, port, ignore);
      case "MANUAL_ON":
        return void settings.set("auto", output, "off", port);
      case "MANUAL_OFF":
        return void settings.set("auto", output, "last", port);
      case "POWER_ON":
      case "POWER_OFF":
        return switcher.request({ standby: command === "POWER_ON" ? AWAKE : STANDBY }, port, ignore);
      case "ATTRACT_ON":
      case "ATTRACT_OFF":
        this.#attractAt = command === "ATTRACT_ON" ? scheduler.now() + ATTRACT_MS : Infinity;
    }
  }
}
