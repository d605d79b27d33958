import { bits, ChipModel, type Socket } from "./model.js";

export const SCREEN_WIDTH = 128;
export const SCREEN_HEIGHT = 64;

/** How many bytes follow a command. Undefined for those that this model does not know. */
function argumentCount(command: number): number | undefined {
  if ([0x20, 0x81, 0x8d, 0xa8, 0xd3, 0xd5, 0xd9, 0xda, 0xdb].includes(command)) return 1;
  const simple = [0x2e, 0xa0, 0xa1, 0xa4, 0xa6, 0xae, 0xaf, 0xc0, 0xc8, 0xe3, 0x40];
  return command < 0x20 || (command >= 0xb0 && command <= 0xb7) || simple.includes(command) ? 0 : undefined;
}

/** A 128x64 module in page addressing mode. */
export class SSD1306Model extends ChipModel {
  contrast = 0;
  /** Counts the transfers that may have changed what is seen. */
  revision = 0;
  readonly #memory = new Uint8Array((SCREEN_WIDTH * SCREEN_HEIGHT) / 8);
  #command: number[] = [];
  #on = false;
  #pump = false;
  #mirrorX = false;
  #mirrorY = false;
  #page = 0;
  #column = 0;

  constructor(socket: Socket) {
    super(socket);
    this.reset();
  }

  reset(): void {
    this.#on = this.#pump = this.#mirrorX = this.#mirrorY = false;
    this.#page = this.#column = 0;
    this.#command = [];
    this.contrast = 0x7f;
    this.revision++;
    // Its memory comes up as noise.
    for (let i = 0; i < this.#memory.length; i++) this.#memory[i] = (i * 0x9e3779b1) >>> 13;
  }

  /** Modules are mounted so that both remaps give an upright picture. */
  isLit(x: number, y: number): boolean {
    const column = this.#mirrorX ? x : SCREEN_WIDTH - 1 - x;
    const row = this.#mirrorY ? y : SCREEN_HEIGHT - 1 - y;
    return this.#on && this.#pump && bits(this.#memory[(row >> 3) * SCREEN_WIDTH + column], row & 7) === 1;
  }

  override write(bytes: readonly number[]): void {
    this.revision++;
    for (let at = 0; at < bytes.length;) {
      const control = bytes[at++];
      if (bits(control, 5, 0)) return this.violation("the low six bits of a control byte must be 0");
      const end = bits(control, 7) ? Math.min(at + 1, bytes.length) : bytes.length;
      for (; at < end; at++) {
        if (!bits(control, 6)) this.#takeCommandByte(bytes[at]);
        else if (this.#column >= SCREEN_WIDTH) return this.violation("data ran past the last column");
        else this.#memory[this.#page * SCREEN_WIDTH + this.#column++] = bytes[at];
      }
    }
  }

  override read(count: number): number[] {
    return new Array<number>(count).fill(this.#on ? 0x00 : 0x40);
  }

  override describe(): string {
    return `${this.#on ? "on" : "off"}, page ${this.#page}`;
  }

  #takeCommandByte(byte: number): void {
    this.#command.push(byte);
    const [command, argument] = this.#command;
    const count = argumentCount(command);
    if (count !== undefined && this.#command.length <= count) return;
    this.#command = [];
    if (count === undefined || (command === 0x20 && argument !== 2))
      this.violation(`command ${command.toString(16)} is not modelled`);
    else if (command < 0x10) this.#column = (this.#column & 0xf0) | command;
    else if (command < 0x20) this.#column = (this.#column & 0x0f) | (bits(command, 3, 0) << 4);
    else if (command >= 0xb0 && command <= 0xb7) this.#page = bits(command, 2, 0);
    else if (command === 0x81) this.contrast = argument;
    else if (command === 0x8d) this.#pump = bits(argument, 2) === 1;
    else if (command === 0xae || command === 0xaf) this.#on = command === 0xaf;
    else if (command === 0xa0 || command === 0xa1) this.#mirrorX = command === 0xa1;
    else if (command === 0xc0 || command === 0xc8) this.#mirrorY = command === 0xc8;
  }
}
