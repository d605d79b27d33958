import { Topic } from "../events.js";
import { SHORT_VERSION } from "../version.js";
import { BAD_COMMAND, BAD_VALUE, errorCode, errorLine, isAudio, NONE, NOT_POSSIBLE, Sis } from "./sis.js";

const REFUSED_IN_AUTO_MODE = "E06";
const BAD_MODE = "E09";

/** Extron SIS, single-output dialect, acting on the port's target output. */
export class SisSwitcher extends Sis {
  get #output(): number {
    return this.unit.settings.number("target", this.port.plan.uart);
  }

  get #mode(): number {
    return this.unit.settings.get("auto", this.#output) === "off" ? 1 : 2;
  }

  report(topic: Topic, index: number): void {
    const { state } = this.unit.switcher;
    if (topic === Topic.Signal) {
      for (let input = 1; input <= this.unit.plan.inputs.length; input++)
        this.port.reports.remove(Topic.Signal, input);
      this.line(this.#presence());
    } else if (index !== this.#output) return;
    else if (topic === Topic.Route) this.line(`In${state.routes[index]} All`);
    else if (topic === Topic.Mute) this.line(`Vmt${state.mutes[index]}`);
    else if (topic === Topic.Auto) this.line(`F${this.#mode}`);
  }

  protected banner(identity: string): string {
    return `(C) Copyright 2026, ${identity}`;
  }

  protected escaped(): string {
    return BAD_COMMAND;
  }

  protected starred(): string {
    return BAD_COMMAND;
  }

  protected plain(command: string, value: number): string | undefined {
    if (isAudio(command)) return NOT_POSSIBLE;

    if (value === NONE) return this.#query(command);
    if (command === "!") return this.#select(value, "All");
    if (command === "&" || command === "%") return this.#select(value, "Vid");
    if (command === "B") return this.#mute(value);
    if (command === "#") return this.#setMode(value);
    if (command !== "$" && command !== "S") return BAD_COMMAND;
    if (value > this.unit.plan.inputs.length) return errorCode({ refused: "no-input", input: value });
    if (command === "$") return `In${value} Aud`;
    return value ? `${this.unit.signals.presenceBit(value)}` : this.#presence();
  }

  #query(command: string): string {
    const { routes, mutes } = this.unit.switcher.state;
    const output = this.#output;
    if (command === "B") return `${mutes[output]}`;
    if (command === "I")
      return `V${routes[output]} A${routes[output]} F${this.#mode} Vmt${mutes[output]} Amt0`;
    if (command === "N") return this.unit.settings.get("part");
    return command === "Q" ? SHORT_VERSION : BAD_COMMAND;
  }

  #select(input: number, level: string): string | undefined {
    const output = this.#output;
    if (this.#mode === 2 && input <= this.unit.plan.inputs.length) return REFUSED_IN_AUTO_MODE;
    this.port.request({ ties: [{ input, output }] }, () => `In${input} ${level}\r\n`, errorLine);
    return undefined;
  }

  #mute(value: number): string | undefined {
    const output = this.#output;
    if (value > 1) return BAD_VALUE;
    this.port.request({ mutes: [{ output, muted: value === 1 }] }, () => `Vmt${value}\r\n`, errorLine);
    return undefined;
  }

  /** Extron's auto mode takes the highest-numbered input with a signal. */
  #setMode(mode: number): string {
    if (mode !== 1 && mode !== 2) return BAD_MODE;
    const refusal = this.unit.settings.set("auto", this.#output, mode === 1 ? "off" : "highest", this.port);
    return refusal ? errorCode(refusal) : `F${mode}`;
  }

  #presence(): string {
    return `Sig ${this.unit.plan.inputs.map((_, index) => this.unit.signals.presenceBit(index + 1)).join(" ")}`;
  }
}
