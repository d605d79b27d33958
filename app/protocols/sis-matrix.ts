import { freeze } from "../../drivers/support.js";
import { Topic } from "../events.js";
import { IDLE, WORKED, type Progress } from "../ports/protocol.js";
import { checkTie } from "../routing/router.js";
import { range } from "../text.js";
import { SHORT_VERSION } from "../version.js";
import { runEscape, type EscapeWork } from "./sis-escapes.js";
import { BAD_COMMAND, BAD_VALUE, errorCode, NONE, NOT_POSSIBLE, Sis, twoDigits } from "./sis.js";

const LEVEL_COMMANDS = freeze<readonly string[]>(["!", "&", "%", "$"]);
const LEVELS = freeze(["All", "RGB", "Vid", "Aud"]);
const LOCKS = freeze(["off", "on", "menu"]);
const AUDIO_COMMANDS = freeze<readonly string[]>(["G", "+G", "-G", "V", "+V", "-V", "Z"]);
const REPORTS_BIT = 1;
const TAGS_BIT = 2;

/** Extron SIS, matrix dialect: the plain commands and the reports. */
export class SisMatrix extends Sis {
  #work: EscapeWork | undefined;

  resume(): Progress {
    if (!this.#work) return IDLE;
    const work = this.#work;
    this.#work = undefined;
    const step = work.next();
    if (!step.done) this.#work = work;
    else if (step.value !== undefined) this.port.reply(`${step.value}\r\n`);
    return WORKED;
  }

  report(topic: Topic, index: number, owed: boolean): void {
    const { settings, switcher, plan } = this.unit;
    const { uart } = this.port.plan;
    if (!owed && !(settings.number("verbose", uart) & REPORTS_BIT)) return;
    if (topic === Topic.Route && !owed && settings.get("qik", uart) === "on") {
      for (let output = 1; output <= plan.outputs.length; output++)
        this.port.reports.remove(Topic.Route, output);
      this.line("Qik");
    } else if (topic === Topic.Route) this.line(tieText(switcher.state.routes[index], index, "All"));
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
    this.#work = runEscape(text, this.port, this.unit, this.#tagged());
  }

  protected plain(command: string, first: number, star: boolean, second: number): string | undefined {
    const level = LEVELS[LEVEL_COMMANDS.indexOf(command)] as string | undefined;
    if (level) {
      if (first === NONE) return BAD_COMMAND;
      return star ? this.#tie(first, second, level) : this.#readTie(first, level);
    }
    if (command === "B") return first === NONE ? BAD_COMMAND : this.#mute(first, star, second);
    if (AUDIO_COMMANDS.includes(command)) return NOT_POSSIBLE;
    if (star) return BAD_COMMAND;
    return first === NONE ? this.#query(command) : this.#numbered(command, first);
  }

  #tie(input: number, output: number, level: string): string | undefined {
    const { switcher, plan } = this.unit;
    const ties = output === NONE ? switcher.tiesToAll(input) : [{ input, output }];
    // There is no audio, but clients send its ties blindly and wait for the answer.
    const outcome =
      level === "Aud" ? checkTie(plan, input, ties[0].output) : switcher.apply({ ties }, this.port);
    if (outcome?.refused && (level !== "Aud" || errorCode(outcome) !== NOT_POSSIBLE))
      return errorCode(outcome);
    const reply = output === NONE ? `In${twoDigits(input)} ${level}` : tieText(input, output, level);
    if (level === "Aud") return reply;
    this.port.confirm(
      `${reply}\r\n`,
      Topic.Route,
      ties.map((tie) => tie.output),
    );
    return undefined;
  }

  #readTie(output: number, level: string): string {
    if (!this.unit.plan.outputs[output - 1]) return errorCode({ refused: "no-output", output });
    const input = this.unit.switcher.state.routes[output];
    return this.#tagged() ? tieText(input, output, level) : twoDigits(input);
  }

  #mute(first: number, star: boolean, second: number): string | undefined {
    const { switcher, plan } = this.unit;
    if (!star) {
      if (!plan.outputs[first - 1]) return errorCode({ refused: "no-output", output: first });
      return `${this.#tagged() ? `Vmt${first}*` : ""}${switcher.state.mutes[first]}`;
    }
    const value = second === NONE ? first : second;
    if (value > 1) return BAD_VALUE;
    const outputs = second === NONE ? range(1, plan.outputs.length) : [first];
    const outcome = switcher.apply(
      { mutes: outputs.map((output) => ({ output, muted: value === 1 })) },
      this.port,
    );
    if (outcome.refused) return errorCode(outcome);
    this.port.confirm(second === NONE ? `Vmt${value}\r\n` : `Vmt${first}*${value}\r\n`, Topic.Mute, outputs);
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

  #numbered(command: string, value: number): string {
    const { presets, settings } = this.unit;
    if (command === "LS") return this.#presence(value);
    if (command === "X") {
      const refusal = settings.set("lock", 0, LOCKS[value] ?? "", this.port);
      return refusal ? errorCode(refusal) : `Exe${value}`;
    }
    if (command !== "," && command !== ".") return BAD_COMMAND;
    const outcome = command === "," ? presets.save(value, this.port) : presets.recall(value, this.port);
    return outcome?.refused ? errorCode(outcome) : `${command === "," ? "Spr" : "Rpr"}${twoDigits(value)}`;
  }

  #presence(input: number): string {
    const { plan, signals } = this.unit;
    if (input > plan.inputs.length) return errorCode({ refused: "no-input", input });
    // The detectors cannot measure a sync rate.
    if (input) return signals.presence(input) === "present" ? NOT_POSSIBLE : "000.00,000.00";
    const bits = plan.inputs.map((_, index) => (signals.presence(index + 1) === "present" ? 1 : 0)).join("");
    return this.#tagged() ? `In00 ${bits}` : bits;
  }

  #lock(): number {
    return (LOCKS as readonly string[]).indexOf(this.unit.settings.get("lock"));
  }

  #tagged(): boolean {
    return (this.unit.settings.number("verbose", this.port.plan.uart) & TAGS_BIT) !== 0;
  }
}

function tieText(input: number, output: number, level: string): string {
  return `Out${twoDigits(output)} In${twoDigits(input)} ${level}`;
}
