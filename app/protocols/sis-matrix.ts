import { freeze } from "../../drivers/freeze.js";
import { Topic } from "../events.js";
import { checkTie } from "../routing/router.js";
import { range } from "../text.js";
import { SHORT_VERSION } from "../version.js";
import { runEscape } from "./sis-escapes.js";
import {
  BAD_COMMAND,
  BAD_VALUE,
  errorCode,
  errorLine,
  isAudio,
  NONE,
  NOT_POSSIBLE,
  Sis,
  twoDigits,
} from "./sis.js";

const LEVELS: Readonly<Record<string, string>> = freeze({ "!": "All", "&": "RGB", "%": "Vid", $: "Aud" });
const LOCKS = freeze(["off", "on", "menu"]);

const REPORTS_BIT = 1;
const TAGS_BIT = 2;

/** Extron SIS, matrix dialect: the plain commands and the reports. */
export class SisMatrix extends Sis {
  report(topic: Topic, index: number, owed: boolean): void {
    const { settings, switcher, plan } = this.unit;
    const { uart } = this.port.plan;
    if (!owed && !(settings.number("verbose", uart) & REPORTS_BIT)) return;
    if (topic === Topic.Route && !owed && settings.get("qik", uart) === "on") {
      for (let output = 1; output <= plan.outputs.length; output++)
        this.port.reports.remove(Topic.Route, output);
      this.line("Qik");
    } else if (topic === Topic.Route) this.line(tieText(switcher.state.routes[index], index, "!"));
    else if (topic === Topic.Mute)
      this.line(`Vmt${owed ? index : twoDigits(index)}*${switcher.state.mutes[index]}`);
    else if (topic === Topic.Lock) this.line(`Exe${this.#lock()}`);
    else if (topic === Topic.Saved) this.line(`Spr${twoDigits(index)}`);
    else if (topic === Topic.Recalled) this.line(`Rpr${twoDigits(index)}`);
  }

  protected banner(identity: string): string {
    return `(c) Copyright 2026, ${identity}, ${this.unit.settings.get("part")}`;
  }

  protected escaped(text: string): undefined {
    this.unit.scheduler.run(
      runEscape(text, this.port, this.unit, this.#tagged()),
      (reply) => reply !== undefined && this.port.reply(`${reply}\r\n`),
    );
  }

  protected starred(command: string, first: number, second: number): string | undefined {
    if (first === NONE) return BAD_COMMAND;
    if (command === "!" || command === "&" || command === "%") {
      const ties = second === NONE ? this.unit.switcher.tiesToAll(first) : [{ input: first, output: second }];
      return void this.port.request({ ties }, () => `${tieText(first, second, command)}\r\n`, errorLine);
    }
    if (command === "$") return this.#tieAudio(first, second);
    if (command === "B") return this.#mute(first, second);
    return isAudio(command) ? NOT_POSSIBLE : BAD_COMMAND;
  }

  protected plain(command: string, number: number): string | undefined {
    if (isAudio(command)) return NOT_POSSIBLE;
    if (number === NONE) return this.#query(command);
    if ("!&%$".includes(command)) return this.#readTie(number, command);
    return command === "B" ? this.#readMute(number) : this.#numbered(command, number);
  }

  /** There is no audio, but clients send its ties blindly and wait for the answer. */
  #tieAudio(input: number, output: number): string {
    const refusal = checkTie(this.unit.plan, input, output === NONE ? 1 : output);
    return refusal && errorCode(refusal) !== NOT_POSSIBLE ? errorCode(refusal) : tieText(input, output, "$");
  }

  #readTie(output: number, command: string): string {
    if (!this.unit.plan.outputs[output - 1]) return errorCode({ refused: "no-output", output });
    const input = this.unit.switcher.state.routes[output];
    return this.#tagged() ? tieText(input, output, command) : twoDigits(input);
  }

  #readMute(output: number): string {
    if (!this.unit.plan.outputs[output - 1]) return errorCode({ refused: "no-output", output });
    return `${this.#tagged() ? `Vmt${output}*` : ""}${this.unit.switcher.state.mutes[output]}`;
  }

  #mute(first: number, second: number): string | undefined {
    const { plan } = this.unit;
    const value = second === NONE ? first : second;
    if (value > 1) return BAD_VALUE;
    const outputs = second === NONE ? range(1, plan.outputs.length) : [first];
    const mutes = outputs.map((output) => ({ output, muted: value === 1 }));
    this.port.request(
      { mutes },
      () => (second === NONE ? `Vmt${value}\r\n` : `Vmt${first}*${value}\r\n`),
      errorLine,
    );
    return undefined;
  }

  #query(command: string): string {
    const { plan, settings } = this.unit;
    if (command === "X") return `${this.#tagged() ? "Exe" : ""}${this.#lock()}`;
    if (command === "N") return settings.get("part");
    if (command === "Q") return SHORT_VERSION;
    if (command !== "I") return BAD_COMMAND;
    const size = `${twoDigits(plan.inputs.length)}X${twoDigits(plan.outputs.length)}`;
    return `V${size} A${size}`;
  }

  #numbered(command: string, value: number): string | undefined {
    const { presets, settings, scheduler } = this.unit;
    if (command === "LS") return this.#presence(value);
    if (command === "X") {
      const refusal = settings.set("lock", 0, LOCKS[value] ?? "", this.port);
      return refusal ? errorCode(refusal) : `Exe${value}`;
    }
    if (command === ",") {
      const refusal = presets.save(value, this.port);
      return refusal ? errorCode(refusal) : `Spr${twoDigits(value)}`;
    }
    if (command !== ".") return BAD_COMMAND;
    scheduler.run(presets.recall(value, this.port), (outcome) =>
      this.port.reply(outcome.refused ? errorLine(outcome) : `Rpr${twoDigits(value)}\r\n`),
    );
    return undefined;
  }

  #presence(input: number): string {
    const { plan, signals } = this.unit;
    if (input > plan.inputs.length) return errorCode({ refused: "no-input", input });
    // The detectors cannot measure a sync rate.
    if (input) return signals.presence(input) === "present" ? NOT_POSSIBLE : "000.00,000.00";
    const bits = plan.inputs.map((_, index) => signals.presenceBit(index + 1)).join("");
    return this.#tagged() ? `In00 ${bits}` : bits;
  }

  #lock(): number {
    return (LOCKS as readonly string[]).indexOf(this.unit.settings.get("lock"));
  }

  #tagged(): boolean {
    return (this.unit.settings.number("verbose", this.port.plan.uart) & TAGS_BIT) !== 0;
  }
}

function tieText(input: number, output: number, command: string): string {
  return `${output === NONE ? "" : `Out${twoDigits(output)} `}In${twoDigits(input)} ${LEVELS[command]}`;
}
