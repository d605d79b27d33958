import { freeze } from "../../drivers/freeze.js";
import { Topic } from "../events.js";
import type { Port } from "../ports/port.js";
import { COMMAND_TIMEOUT_MS, type Protocol } from "../ports/protocol.js";
import { checkPreset, PRESET_COUNT } from "../settings/setting-specs.js";
import type { Unit } from "../unit.js";
import { MAJOR, MINOR } from "../version.js";

const Instruction = freeze({
  Reset: 0,
  Switch: 1,
  Store: 3,
  Recall: 4,
  ReadTie: 5,
  IsDefined: 15,
  Status: 16,
  Lock: 30,
  ReadLock: 31,
  ChangeProtocol: 56,
  Identify: 61,
  Size: 62,
});
const Status = freeze({ BadInstruction: 1, OutOfRange: 2, InputInvalid: 4, InputValid: 5 });

/** Set in every byte of a frame but the first, which is how a broken frame is recovered from. */
const FIELD = 0x80;
const FROM_DEVICE = 0x40;
const ANY_MACHINE = 0x40;
const MACHINE_MASK = 0x1f;
const MACHINE = 1;
const PROTOCOL_3000 = 3;

type Fields = readonly [input: number, output: number];

function frame(instruction: number, input: number, output: number): number[] {
  return [FROM_DEVICE | instruction, FIELD | input, FIELD | output, FIELD | MACHINE];
}

function outOfRange(): number[] {
  return frame(Instruction.Status, 0, Status.OutOfRange);
}

/** Kramer Protocol 2000: frames of four bytes. */
export class Kramer2000 implements Protocol {
  readonly #port: Port;
  readonly #unit: Unit;
  readonly #frame = new Uint8Array(4);
  #length = 0;

  constructor(port: Port, unit: Unit) {
    this.#port = port;
    this.#unit = unit;
  }

  get greeting(): readonly number[] {
    return frame(Instruction.Reset, 0, 0);
  }

  receive(byte: number): boolean {
    const bytes = this.#frame;
    if (byte < FIELD) this.#length = 0;
    else if (!this.#length) return false;
    bytes[this.#length++] = byte;
    if (this.#length < bytes.length) return false;
    this.#length = 0;
    const forUs = bytes[3] & ANY_MACHINE || (bytes[3] & MACHINE_MASK) === MACHINE;
    if (!forUs || bytes[0] & FROM_DEVICE) return false;
    this.#run(bytes[0], bytes[1] - FIELD, bytes[2] - FIELD);
    return true;
  }

  report(topic: Topic, index: number): void {
    const { switcher, signals } = this.#unit;
    const port = this.#port;
    if (topic === Topic.Route) port.send(frame(Instruction.Switch, switcher.state.routes[index], index));
    else if (topic === Topic.Saved) port.send(frame(Instruction.Store, index, 0));
    else if (topic === Topic.Recalled) port.send(frame(Instruction.Recall, index, 0));
    else if (topic === Topic.Lock) port.send(frame(Instruction.Lock, this.#locked(), 0));
    else if (topic === Topic.Signal)
      port.send(
        frame(
          Instruction.Status,
          index,
          signals.presence(index) === "present" ? Status.InputValid : Status.InputInvalid,
        ),
      );
  }

  tick(quietMs: number): void {
    if (quietMs >= COMMAND_TIMEOUT_MS) this.overrun();
  }

  overrun(): void {
    this.#length = 0;
  }

  #run(instruction: number, input: number, output: number): void {
    const port = this.#port;
    const { switcher, presets, scheduler } = this.#unit;
    const echo = (): number[] => frame(instruction, input, output);
    if (instruction === Instruction.Switch)
      return port.request(
        { ties: output ? [{ input, output }] : switcher.tiesToAll(input) },
        echo,
        outOfRange,
      );
    if (instruction === Instruction.Recall && !output)
      return scheduler.run(presets.recall(input, port), ({ refused }) =>
        port.reply(refused ? outOfRange() : echo()),
      );
    if (instruction === Instruction.Status || !(Object.values(Instruction) as number[]).includes(instruction))
      return port.complain(frame(Instruction.Status, 0, Status.BadInstruction));
    const fields: Fields | undefined = this.#set(instruction, input, output)
      ? [input, output]
      : this.#read(instruction, input, output);
    port.reply(fields ? frame(instruction, ...fields) : outOfRange());
  }

  /** Returns whether it was a set instruction, and worked. */
  #set(instruction: number, input: number, output: number): boolean {
    const { presets, settings } = this.#unit;
    const port = this.#port;
    switch (instruction) {
      // A restart would come back to the same state.
      case Instruction.Reset:
        return !input && !output;
      case Instruction.Store:
        return output <= 1 && !(output ? presets.delete(input, port) : presets.save(input, port));

      case Instruction.Lock:
        return input <= 1 && !output && !settings.set("lock", 0, input ? "on" : "off", port);
      case Instruction.ChangeProtocol:
        return (
          !input && output === PROTOCOL_3000 && !settings.set("protocol", port.plan.uart, "kramer3000", port)
        );
    }
    return false;
  }

  #read(instruction: number, input: number, output: number): Fields | undefined {
    const { presets, plan, signals } = this.#unit;
    switch (instruction) {
      case Instruction.ReadTie: {
        const routes = presets.routes(input);
        return "refused" in routes || !plan.outputs[output - 1] ? undefined : [input, routes[output]];
      }
      case Instruction.IsDefined:
        if (!output) return checkPreset(input) ? undefined : [input, presets.has(input) ? 1 : 0];
        return output === 1 && plan.inputs[input - 1] ? [input, signals.presenceBit(input)] : undefined;
      case Instruction.ReadLock:
        return [0, this.#locked()];
      case Instruction.Identify: {
        if (input === 3) return [MAJOR, MINOR];
        // Kramer's model numbers are the size: 44 is four by four.
        const model = Number(`${plan.inputs.length}${plan.outputs.length}`);
        return input === 1 ? [Math.floor(model / 100), model % 100] : undefined;
      }
      case Instruction.Size: {
        const count = [plan.inputs.length, plan.outputs.length, PRESET_COUNT][input - 1];
        return count && output === 1 ? [input, count] : undefined;
      }
    }
    return undefined;
  }

  #locked(): number {
    return this.#unit.settings.get("lock") === "on" ? 1 : 0;
  }
}
