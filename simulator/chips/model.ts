import type { BoardChip, Pin } from "../../planner/board.js";
import type { Level } from "../../drivers/io.js";
import type { Net } from "../esp32/net.js";
import type { World } from "../esp32/world.js";

/** What is round a chip. */
export interface Socket {
  readonly world: World;
  readonly chip: BoardChip;
  net(pin: Pin): Net;
  /** The level that reaches the chip on one of its lines, or undefined when the board does not say. */
  level(line: string): Level | undefined;
  /** Something that the picture or another chip depends on has changed. */
  changed(): void;
  /** The lines are changing because a part was reset, which no firmware can time. */
  duringReset(): boolean;
}

/** A chip as its datasheet describes it. Models share nothing with the drivers, or a wrong bit would agree with itself. */
export abstract class ChipModel {
  readonly fastestHz: number = 400_000;
  /** False if no transfer to it can change a line or a signal. */
  readonly affectsBoard: boolean = true;
  protected readonly socket: Socket;

  constructor(socket: Socket) {
    this.socket = socket;
  }

  /** Loses its registers. */
  abstract reset(): void;

  /** Whether it answers to its address. */
  acknowledges(): boolean {
    return true;
  }

  write?(bytes: readonly number[]): void;

  /** Absent on a chip that cannot be read. */
  read?(count: number): number[];

  /** The input pin that reaches an output pin, or null when the output is off. */
  through?(output: string): string | null;

  /** The input pin that a detector behind this output's selector sees, or null when it is blind. */
  detectorInput?(output: string, blindWhenMuted: boolean): string | null;

  /** The level that it puts on one of its lines, or undefined while it leaves that alone. */
  drives?(line: string): Level | undefined;

  /** Called whenever any of its lines may have changed. */
  linesChanged?(): void;

  /** Its registers in words. */
  describe(): string {
    return "";
  }

  protected violation(message: string): void {
    this.socket.world.violation(`${this.socket.chip.id}: ${message}`);
  }

  protected routes(outputs: readonly string[]): string {
    return outputs.map((output) => `${output}=${this.through?.(output) ?? "off"}`).join(" ");
  }
}

/** Bits `high` down to `low`, as a datasheet numbers them. */
export function bits(byte: number, high: number, low = high): number {
  return (byte >> low) & ((2 << (high - low)) - 1);
}

/** The NJW1328's and NJW1329's bus format: a select address, then data, with the address cycling 00H, 01H, 00H. */
export abstract class TwoRegisterModel extends ChipModel {
  protected registers = [0, 0];

  reset(): void {
    this.registers = [0, 0];
  }

  override write([select, ...data]: readonly number[]): void {
    if (select > 1) return this.violation(`select address ${select} does not exist`);
    if (!data.length) this.violation("a select address came without data");
    data.forEach((byte, index) => (this.registers[(select + index) % 2] = byte));
  }
}
