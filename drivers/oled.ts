import type { I2C, I2CConnection } from "./io.js";
import { freeze } from "./freeze.js";
import { checkInteger } from "./option-checks.js";
import { openI2C } from "./resources.js";

export const WIDTH = 128;
export const PAGE_HEIGHT = 8;

const ADDRESSES = freeze([0x3c, 0x3d]);
const FASTEST = 400_000;

// Control bytes: what the rest of the transfer is, or what the next byte alone is.
const COMMANDS = 0x00;
const DATA = 0x40;
const ONE_COMMAND = 0x80;

const CONTRAST = 0x81;
const ROW_COUNT = 0xa8;
const ROW_WIRING = 0xda;
const ROWS_IN_ORDER = 0x02;
const ROWS_INTERLEAVED = 0x12;
/** The column order and the row order. Modules are built so that both must be reversed. */
const UPRIGHT = freeze([0xa1, 0xc8]);
const UPSIDE_DOWN = freeze([0xa0, 0xc0]);
const DISPLAY_OFF = 0xae;
const DISPLAY_ON = 0xaf;
const PAGE = 0xb0;
const COLUMN_LOW = 0x00;
const COLUMN_HIGH = 0x10;
const STATUS_OFF = 1 << 6;

export interface OledOptions {
  i2c: I2CConnection;
  /** 64 unless given. */
  height?: 32 | 64;
  upsideDown?: boolean;
}

export interface OledSettings {
  contrast?: number;
  on?: boolean;
}

/** What the SSD1306 and SH1106 share. It holds no frame: the caller draws strips, as short as its bus needs. */
export class Oled {
  /** How many strips of 8 pixels it is high. */
  readonly pages: number;
  readonly #io: I2C;
  readonly #setUp: Uint8Array;
  readonly #firstColumn: number;
  #contrast = 0x7f;
  #on = false;
  #known = false;

  /** `commands` are those that only this controller needs, and `firstColumn` is where the glass begins. */
  constructor(options: OledOptions, commands: readonly number[], firstColumn: number) {
    const { height = 64, upsideDown } = options;
    if (height !== 32 && height !== 64) throw new RangeError("height must be 32 or 64");
    this.pages = height / PAGE_HEIGHT;
    this.#firstColumn = firstColumn;
    this.#setUp = Uint8Array.of(
      ...commands,
      ROW_COUNT,
      height - 1,
      ROW_WIRING,
      height === 32 ? ROWS_IN_ORDER : ROWS_INTERLEAVED,
      ...(upsideDown ? UPSIDE_DOWN : UPRIGHT),
    );
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** It starts off, so that the noise in its memory can be painted over unseen. */
  configure(settings: OledSettings): void {
    const { contrast = this.#contrast, on = this.#on } = settings;
    checkInteger("contrast", contrast, 0, 255);
    if (this.#known && contrast === this.#contrast && on === this.#on) return;
    const setUp = this.#known ? [] : this.#setUp;
    this.#known = false;
    this.#io.write(Uint8Array.of(COMMANDS, ...setUp, CONTRAST, contrast, on ? DISPLAY_ON : DISPLAY_OFF));
    this.#contrast = contrast;
    this.#on = on;
    this.#known = true;
  }

  /** Writes the set-up again, with any new settings. The pixels are the caller's to draw again. */
  refresh(settings: OledSettings = {}): void {
    this.#known = false;
    this.configure(settings);
  }

  /** Reads whether the display is on. A reset turns it off. */
  sample(): { on: boolean } {
    // After a strip the chip is left expecting data, and a read may then give pixels.
    this.#io.write(Uint8Array.of(COMMANDS));
    const status = new Uint8Array(1);
    this.#io.read(status);
    return { on: !(status[0] & STATUS_OFF) };
  }

  /** Each byte of `columns` is 8 pixels, with bit 0 at the top. One transfer. */
  draw(page: number, left: number, columns: Uint8Array): void {
    checkInteger("page", page, 0, this.pages - 1);
    checkInteger("left", left, 0, WIDTH - columns.length);
    const column = this.#firstColumn + left;
    const head = [
      ONE_COMMAND,
      PAGE | page,
      ONE_COMMAND,
      COLUMN_LOW | (column & 0x0f),
      ONE_COMMAND,
      COLUMN_HIGH | (column >> 4),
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
