import { bits, ChipModel, type Socket } from "./model.js";

export const SCREEN_WIDTH = 128;
const PAGES = 8;

// Commands that both controllers have.
const WITH_ARGUMENT = Object.freeze([0x81, 0xa8, 0xd3, 0xd5, 0xd9, 0xda, 0xdb]);
const WITHOUT_ARGUMENT = Object.freeze([0x40, 0xa0, 0xa1, 0xa4, 0xa6, 0xae, 0xaf, 0xc0, 0xc8, 0xe3]);

/** What sets one controller apart from the other. */
interface Controller {
  /** Of its memory. The glass is in the middle of them. */
  readonly columns: number;
  /** The command that switches its charge pump, the bit of the argument that does, and that bit after a reset. */
  readonly pump: { readonly command: number; readonly bit: number; readonly atReset: boolean };
  readonly withArgument: readonly number[];
  readonly withoutArgument: readonly number[];
}

/** A display module in page addressing mode. */
export class OledModel extends ChipModel {
  override readonly affectsBoard = false;
  readonly height: number;
  contrast = 0;
  /** Counts the transfers that may have changed what is seen. */
  revision = 0;
  readonly #controller: Controller;
  readonly #memory: Uint8Array;
  #command: number[] = [];
  #on = false;
  #pump = false;
  #reportedLit = false;
  #mirrorX = false;
  #mirrorY = false;
  #rows = 64;
  #interleaved = true;
  #page = 0;
  #column = 0;

  constructor(socket: Socket, controller: Controller) {
    super(socket);
    this.height = socket.chip.display?.height ?? 64;
    this.#controller = controller;
    this.#memory = new Uint8Array(controller.columns * PAGES);
    this.reset();
  }

  get lit(): boolean {
    return this.#on && this.#pump;
  }

  reset(): void {
    this.#on = this.#mirrorX = this.#mirrorY = false;
    this.#pump = this.#controller.pump.atReset;
    this.#rows = 64;
    this.#interleaved = true;
    this.#page = this.#column = 0;
    this.#command = [];
    this.contrast = 0x7f;
    // Its memory comes up as noise.
    for (let i = 0; i < this.#memory.length; i++) this.#memory[i] = (i * 0x9e3779b1) >>> 13;
    this.#report();
  }

  /** As a person sees it. Modules are built so that both remaps give an upright picture. */
  isLit(x: number, y: number): boolean {
    if (!this.lit || y >= this.height) return false;
    const { columns } = this.#controller;
    const upsideDown = this.socket.chip.display?.upsideDown ?? false;
    const column = (columns - SCREEN_WIDTH) / 2 + (this.#mirrorX === upsideDown ? SCREEN_WIDTH - 1 - x : x);
    const row = this.#mirrorY === upsideDown ? this.height - 1 - y : y;
    return ((this.#memory[(row >> 3) * columns + column] >> (row & 7)) & 1) === 1;
  }

  override write(bytes: readonly number[]): void {
    const { columns } = this.#controller;
    for (let at = 0; at < bytes.length;) {
      const control = bytes[at++];
      if (bits(control, 5, 0)) return this.violation("the low six bits of a control byte must be 0");
      const end = bits(control, 7) ? Math.min(at + 1, bytes.length) : bytes.length;
      const isData = bits(control, 6);
      for (; at < end; at++) {
        if (!isData) this.#takeCommandByte(bytes[at]);
        else if (this.#column >= columns) return this.violation("data ran past the last column");
        else this.#memory[this.#page * columns + this.#column++] = bytes[at];
      }
    }
    this.#report();
  }

  override read(count: number): number[] {
    return new Array<number>(count).fill(this.#on ? 0x00 : 0x40);
  }

  override describe(): string {
    return `${this.#on ? "on" : "off"}, page ${this.#page}`;
  }

  #report(): void {
    this.revision++;
    if (this.lit === this.#reportedLit) return;
    this.#reportedLit = this.lit;
    this.socket.world.emit({ type: "display", on: this.lit });
    // 64 rows are wired to the controller's two sides in turn, and 32 to one side.
    if (this.lit && (this.#rows !== this.height || this.#interleaved !== (this.height === 64)))
      this.violation(`its rows are not set up for a module that is ${this.height} high`);
  }

  /** Undefined for a command that the controller, or this model, does not have. */
  #argumentCount(command: number): number | undefined {
    const { pump, withArgument, withoutArgument } = this.#controller;
    if (command < 0x20 || (command >= 0xb0 && command <= 0xb7)) return 0;
    if (command === pump.command || WITH_ARGUMENT.includes(command) || withArgument.includes(command))
      return 1;
    return WITHOUT_ARGUMENT.includes(command) || withoutArgument.includes(command) ? 0 : undefined;
  }

  #takeCommandByte(byte: number): void {
    this.#command.push(byte);
    const [command, argument] = this.#command;
    const { pump } = this.#controller;
    const count = this.#argumentCount(command);
    if (count !== undefined && this.#command.length <= count) return;
    this.#command = [];
    if (count === undefined || (command === 0x20 && argument !== 2) || (command === 0xd3 && argument))
      this.violation(
        `command ${command.toString(16)} is not the ${this.socket.chip.part}'s, or is not modelled`,
      );
    else if (command < 0x10) this.#column = (this.#column & 0xf0) | command;
    else if (command < 0x20) this.#column = (this.#column & 0x0f) | (bits(command, 3, 0) << 4);
    else if (command >= 0xb0 && command <= 0xb7) this.#page = bits(command, 2, 0);
    else if (command === 0x81) this.contrast = argument;
    else if (command === pump.command) this.#pump = bits(argument, pump.bit) === 1;
    else if (command === 0xa8) this.#rows = bits(argument, 5, 0) + 1;
    else if (command === 0xda) this.#interleaved = bits(argument, 4) === 1;
    else if (command === 0xae || command === 0xaf) this.#on = command === 0xaf;
    else if (command === 0xa0 || command === 0xa1) this.#mirrorX = command === 0xa1;
    else if (command === 0xc0 || command === 0xc8) this.#mirrorY = command === 0xc8;
  }
}

export class SSD1306Model extends OledModel {
  constructor(socket: Socket) {
    super(socket, {
      columns: 128,
      pump: { command: 0x8d, bit: 2, atReset: false },
      withArgument: [0x20],
      withoutArgument: [0x2e],
    });
  }
}

export class SH1106Model extends OledModel {
  constructor(socket: Socket) {
    super(socket, {
      columns: 132,
      pump: { command: 0xad, bit: 0, atReset: true },
      withArgument: [],
      withoutArgument: [0x30, 0x31, 0x32, 0x33],
    });
  }
}
