import type { I2C, I2CConnection } from "./io.js";
import { freeze } from "./freeze.js";
import { checkInteger } from "./option-checks.js";
import { openI2C } from "./resources.js";

export const WIDTH = 128;
export const PAGES = 8;

const ADDRESSES = freeze([0x3c, 0x3d]);
const FASTEST = 400_000;

// Control bytes: what the rest of the transfer is, or what the next byte alone is.
const COMMANDS = 0x00;
const DATA = 0x40;
const ONE_COMMAND = 0x80;

const CONTRAST = 0x81;
const DISPLAY_OFF = 0xae;
const DISPLAY_ON = 0xaf;
const PAGE = 0xb0;
const COLUMN_LOW = 0x00;
const COLUMN_HIGH = 0x10;
const STATUS_OFF = 1 << 6;

/** What a 128x64 module needs beyond the chip's reset state. */
const SET_UP = freeze([
  [0x8d, 0x14], // charge pump on
  [0x20, 0x02], // page addressing
  [0xa8, 0x3f], // 64 rows
  [0xda, 0x12], // rows interleaved on the two sides
  [0xa1], // column 0 at the left
  [0xc8], // row 0 at the top
]);

/** 128x64 display. It holds no frame: the caller draws strips 8 pixels high, as short as its bus needs. */
export default class SSD1306 {
  readonly #io: I2C;
  readonly #status = new Uint8Array(1);
  #contrast = 0x7f;
  #on = false;
  #known = false;

  constructor(options: { i2c: I2CConnection }) {
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** It starts off, so that the noise in its memory can be painted over unseen. */
  configure(settings: { contrast?: number; on?: boolean }): void {
    const { contrast = this.#contrast, on = this.#on } = settings;
    checkInteger("contrast", contrast, 0, 255);
    if (this.#known && contrast === this.#contrast && on === this.#on) return;
    const setUp = this.#known ? [] : SET_UP.flat();
    this.#known = false;
    this.#io.write(Uint8Array.of(COMMANDS, ...setUp, CONTRAST, contrast, on ? DISPLAY_ON : DISPLAY_OFF));
    this.#contrast = contrast;
    this.#on = on;
    this.#known = true;
  }

  /** Writes the set-up again. The pixels are the caller's to draw again. */
  refresh(): void {
    this.#known = false;
    this.configure({});
  }

  /** Reads whether the display is on. A reset turns it off. */
  sample(): { on: boolean } {
    this.#io.read(this.#status);
    return { on: !(this.#status[0] & STATUS_OFF) };
  }

  /** Each byte of `columns` is 8 pixels, with bit 0 at the top. One transfer. */
  draw(page: number, left: number, columns: Uint8Array): void {
    checkInteger("page", page, 0, PAGES - 1);
    checkInteger("left", left, 0, WIDTH - columns.length);
    const head = [
      ONE_COMMAND,
      PAGE | page,
      ONE_COMMAND,
      COLUMN_LOW | (left & 0x0f),
      ONE_COMMAND,
      COLUMN_HIGH | (left >> 4),
      DATA,
    ];
    const message = new Uint8Array(head.length + columns.length);
    message.set(head);
    message.set(columns, head.length);
    this.#io.write(message);
  }

  close(): void {
    this.#io.close();
  }
}
