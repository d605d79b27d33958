import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { isLineEnd } from "../../ports/ascii.js";
import type { Connection } from "../../ports/connection.js";
import type { Protocol } from "../../ports/protocol.js";
import type { Gap } from "../../ports/stream.js";
import type { Unit } from "../../unit.js";
import { Instruction, locked, read, set, tie } from "./instructions.js";

const Status = freeze({
  Error: 0,
  BadInstruction: 1,
  OutOfRange: 2,
  InputInvalid: 4,
  InputValid: 5,
  Overflow: 6,
});

const FRAME_LENGTH = 4;
/** Set in every byte of a frame but the first, which is how a broken frame is recovered from. */
const FIELD = 0x80;
const FROM_DEVICE = 0x40;
const ANY_MACHINE = 0x40;
const MACHINE_MASK = 0x1f;
const MACHINE = 1;

function frame(instruction: number, input: number, output: number): number[] {
  return [FROM_DEVICE | instruction, FIELD | input, FIELD | output, FIELD | MACHINE];
}

function status(code: number, input = 0): number[] {
  return frame(Instruction.Status, input, code);
}

/** Kramer Protocol 2000: frames of four bytes. */
export class Kramer2000 implements Protocol {
  readonly #connection: Connection;
  readonly #unit: Unit;
  readonly #frame: number[] = [];
  /** Bytes that were no frame have come in this burst, and noise can spell one by chance. */
  #stray = false;
  /** The frame so far began in an earlier burst. */
  #stale = false;
  #lost = false;

  constructor(connection: Connection, unit: Unit) {
    this.#connection = connection;
    this.#unit = unit;
  }

  get greeting(): readonly number[] {
    return frame(Instruction.Reset, 0, 0);
  }

  receive(byte: number): boolean {
    const bytes = this.#frame;
    if (byte < FIELD) {
      // Some clients put a line end or a NUL after each frame.
      if (!this.#stale && (bytes.length > 1 || (bytes[0] && !isLineEnd(bytes[0])))) this.#stray = true;
      this.#stale = false;
      bytes.length = 0;
    } else if (!bytes.length) {
      this.#stray = true;
      return false;
    }
    if (bytes.push(byte) < FRAME_LENGTH) return false;
    const [instruction, input, output, machine] = bytes.splice(0);
    const forUs = machine & ANY_MACHINE || (machine & MACHINE_MASK) === MACHINE;
    if (!forUs || instruction & FROM_DEVICE) return false;
    this.#run(instruction, input - FIELD, output - FIELD);
    return true;
  }

  report(topic: Topic, index: number): void {
    const { switcher, signals } = this.#unit;
    const connection = this.#connection;
    if (topic === Topic.Route)
      connection.send(frame(Instruction.Switch, switcher.state.routes[index], index));
    else if (topic === Topic.Sound)
      connection.send(frame(Instruction.SwitchAudio, switcher.state.sounds[index], index));
    else if (topic === Topic.Saved) connection.send(frame(Instruction.Store, index, 0));
    else if (topic === Topic.Recalled) connection.send(frame(Instruction.Recall, index, 0));
    else if (topic === Topic.Lock) connection.send(frame(Instruction.Lock, locked(this.#unit), 0));
    else if (topic === Topic.Signal)
      connection.send(status(signals.presenceBit(index) ? Status.InputValid : Status.InputInvalid, index));
  }

  pause(): void {
    this.#stale = true;
    this.#stray = this.#lost = false;
  }

  timeOut(): void {
    this.#frame.length = 0;
  }

  gap(cause: Gap): void {
    if (!this.#lost) this.#connection.complain(status(cause === "overflow" ? Status.Overflow : Status.Error));
    this.#frame.length = 0;
    this.#stray = this.#lost = true;
  }

  #run(instruction: number, input: number, output: number): void {
    const connection = this.#connection;
    const call = { input, output, unit: this.#unit, connection, echo: frame(instruction, input, output) };
    const isTie = instruction === Instruction.Switch || instruction === Instruction.SwitchAudio;
    const fields = isTie ? undefined : read(instruction, call);
    if (fields) return connection.reply(frame(instruction, ...fields));
    if (this.#stray && !(isTie && output)) {
      const known = (Object.values(Instruction) as number[]).includes(instruction);
      return connection.complain(status(known ? Status.Error : Status.BadInstruction));
    }
    const done = isTie
      ? tie(call, instruction === Instruction.Switch ? "following" : "audio")
      : (fields ?? set(instruction, call));
    if (!done) connection.reply(status(done === false ? Status.OutOfRange : Status.BadInstruction));
  }
}
