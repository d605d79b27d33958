import { PAGES, WIDTH } from "../../drivers/ssd1306.js";
import type { SSD1306Chip } from "../hardware/chips/ssd1306.js";
import type { Unit } from "../unit.js";
import { FIRST_GLYPH, FONT, GLYPH_WIDTH } from "./font.js";

export const COLUMNS = 21;
export const ROWS = PAGES;

/** ASCII text, shown dark on light when `inverse`. */
export interface TextRow {
  readonly text: string;
  readonly inverse?: boolean;
}

const CELL_WIDTH = GLYPH_WIDTH + 1;
const INVERSE = 0x80;
/** No character has this code, so a cell that holds it gets drawn. */
const UNKNOWN = 0;
const ALL_ROWS = (1 << ROWS) - 1;
const SLICE_MS = 1.8;
const SLICE_OVERHEAD_BYTES = 10;
const MOST_CELLS_A_SLICE = 8;
const IDLE_MS = 20;
const BRIGHT = 0xcf;
const DIM = 0x01;

/** A grid of text on the SSD1306. Each callback works out one row, or sends one short run of changed cells. */
export class Display {
  readonly #unit: Unit;
  readonly #chip: SSD1306Chip;
  readonly #compose: (row: number) => TextRow;
  readonly #shown = new Uint8Array(COLUMNS * ROWS);
  readonly #wanted = new Uint8Array(COLUMNS);
  readonly #cellsASlice: number;
  #staleRows = ALL_ROWS;
  /** The row in `#wanted`, and the next cell of it to look at. */
  #row = 0;
  #column = COLUMNS;
  #contrast: number | undefined;
  #activeAt = 0;

  constructor(unit: Unit, chip: SSD1306Chip, compose: (row: number) => TextRow) {
    this.#unit = unit;
    this.#chip = chip;
    this.#compose = compose;
    const bytes = (unit.plan.buses[chip.plan.i2c?.bus ?? 0].hz * SLICE_MS) / 9000 - SLICE_OVERHEAD_BYTES;
    this.#cellsASlice = Math.max(1, Math.min(MOST_CELLS_A_SLICE, Math.floor(bytes / CELL_WIDTH)));
    unit.scheduler.every(IDLE_MS, () => this.#turn());
  }

  get isThere(): boolean {
    return !this.#chip.culprit;
  }

  invalidate(): void {
    this.#staleRows = ALL_ROWS;
  }

  brighten(): void {
    this.#activeAt = this.#unit.scheduler.now();
  }

  #turn(): number {
    const chip = this.#chip;
    if (chip.culprit) return IDLE_MS;
    if (chip.lostPixels) {
      chip.lostPixels = false;
      this.#shown.fill(UNKNOWN);
      this.#column = COLUMNS;
      this.#contrast = undefined;
      this.invalidate();
    }
    if (this.#column < COLUMNS) this.#sendSlice();
    else if (this.#staleRows) this.#composeRow();
    else {
      // The next redraw starts at the top.
      this.#row = ROWS - 1;
      this.#setContrast();
      return IDLE_MS;
    }
    // Long enough for a button or a command that is waiting to go first.
    return 1;
  }

  // Rows take turns, so that a stream of changes cannot starve the last of them.
  #composeRow(): void {
    do this.#row = (this.#row + 1) % ROWS;
    while (!(this.#staleRows & (1 << this.#row)));
    this.#staleRows &= ~(1 << this.#row);
    const { text, inverse } = this.#compose(this.#row);
    const style = inverse ? INVERSE : 0;
    for (let column = 0; column < COLUMNS; column++)
      this.#wanted[column] = (text.charCodeAt(column) || FIRST_GLYPH) | style;
    this.#column = 0;
  }

  #sendSlice(): void {
    const wanted = this.#wanted;
    const shown = this.#shown.subarray(this.#row * COLUMNS);
    let first = this.#column;
    while (first < COLUMNS && wanted[first] === shown[first]) first++;
    let end = Math.min(COLUMNS, first + this.#cellsASlice);
    this.#column = end;
    while (end > first && wanted[end - 1] === shown[end - 1]) end--;
    if (end === first) return;

    // The last cell takes the two columns that are left over.
    const left = first * CELL_WIDTH;
    const pixels = new Uint8Array((end === COLUMNS ? WIDTH : end * CELL_WIDTH) - left);
    for (let cell = first; cell < end; cell++) {
      const glyph = ((wanted[cell] & ~INVERSE) - FIRST_GLYPH) * GLYPH_WIDTH;
      const at = cell * CELL_WIDTH - left + 1;
      for (let x = 0; x < GLYPH_WIDTH; x++) pixels[at + x] = FONT[glyph + x];
    }
    if (wanted[first] & INVERSE) for (let x = 0; x < pixels.length; x++) pixels[x] ^= 0xff;
    const chip = this.#chip;
    if (this.#unit.hardware.attempt(chip, () => chip.driver.draw(this.#row, left, pixels)))
      shown.set(wanted.subarray(first, end), first);
  }

  /** This also turns it on, once the first frame is whole. */
  #setContrast(): void {
    const { settings, scheduler, hardware } = this.#unit;
    const dimAfter = settings.number("dim") * 1000;
    const contrast = dimAfter && scheduler.now() - this.#activeAt >= dimAfter ? DIM : BRIGHT;
    if (contrast !== this.#contrast && hardware.attempt(this.#chip, () => this.#chip.show(contrast)))
      this.#contrast = contrast;
  }
}
