import type { Deadline } from "../deadline.js";
import type { DisplayChip } from "../hardware/display-chip.js";
import type { Unit } from "../unit.js";
import { FIRST_GLYPH, FONT, GLYPH_WIDTH } from "./font.js";

export const COLUMNS = 21;

/** ASCII text, shown dark on light when `inverse`. */
export interface TextRow {
  readonly text: string;
  readonly inverse?: boolean;
}

const CELL_WIDTH = GLYPH_WIDTH + 1;
/** Pixels that are left over at the right, which go with the last cell. */
const MARGIN = 2;
const INVERSE = 0x80;
/** No character has this code, so a cell that holds it gets drawn. */
const UNKNOWN = 0;
const SLICE_MS = 1.8;
const SLICE_OVERHEAD_BYTES = 10;
const MOST_CELLS_A_SLICE = 8;
/** Changes come in flurries, and one redraw can serve them all. */
const GATHER_MS = 10;
/** Between slices: long enough for a button or a command that is waiting to go first. */
const PAUSE_MS = 1;
const BRIGHT = 0xcf;
const DIM = 0x01;

/** A grid of text. Each callback works out one row, or sends one short run of changed cells. */
export class Display {
  readonly #unit: Unit;
  readonly #rows: number;
  readonly #chip: DisplayChip;
  readonly #compose: (row: number, rows: number) => TextRow;
  readonly #next: Deadline;
  readonly #shown: Uint8Array;
  readonly #wanted = new Uint8Array(COLUMNS);
  readonly #cellsASlice: number;
  #staleRows = 0;
  /** The row in `#wanted`, and the next cell of it to look at. */
  #row = 0;
  #column = COLUMNS;
  #resting = false;
  #wasTurnedOff = false;
  #activeAt = 0;

  constructor(unit: Unit, chip: DisplayChip, compose: (row: number, rows: number) => TextRow) {
    this.#rows = chip.driver.pages;
    this.#unit = unit;
    this.#chip = chip;
    this.#compose = compose;
    this.#shown = new Uint8Array(COLUMNS * this.#rows);
    const bytes = (unit.plan.buses[chip.plan.i2c?.bus ?? 0].hz * SLICE_MS) / 9000 - SLICE_OVERHEAD_BYTES;
    this.#cellsASlice = Math.max(1, Math.min(MOST_CELLS_A_SLICE, Math.floor(bytes / CELL_WIDTH)));
    this.#next = unit.scheduler.deadline(() => this.#turn());
    chip.onLostPixels = () => this.#repaint();
    this.#repaint();
  }

  get isThere(): boolean {
    return !this.#chip.culprit;
  }

  /** Its text may have changed. While `resting` it is off, however recent the last activity. */
  invalidate(resting: boolean): void {
    this.#resting = resting;
    this.#staleRows = (1 << this.#rows) - 1;
    this.#next.within(GATHER_MS);
  }

  /** Starts the times to dimming and to turning off again, from the next `invalidate`. */
  brighten(): void {
    this.#activeAt = this.#unit.scheduler.now();
  }

  /** Keeps a redraw out of the way of a button's debouncing. */
  pause(): void {
    if (this.#staleRows || this.#column < COLUMNS) this.#next.after(GATHER_MS);
  }

  #repaint(): void {
    this.#shown.fill(UNKNOWN);
    this.#column = COLUMNS;
    this.#row = this.#rows - 1;
    this.invalidate(this.#resting);
  }

  #turn(): void {
    if (this.#column < COLUMNS && this.isThere) this.#sendSlice();
    else {
      this.#column = COLUMNS;
      // It is repainted when it answers again.
      if (!this.isThere) return;
      if (this.#resting || this.#timeUntil("blank") <= 0) return this.#turnOff();
      if (!this.#staleRows) return this.#light();
      this.#composeRow();
    }
    this.#next.after(PAUSE_MS);
  }

  #timeUntil(setting: "dim" | "blank"): number {
    const { settings, scheduler } = this.#unit;
    return this.#activeAt + (settings.number(setting) * 1000 || Infinity) - scheduler.now();
  }

  #turnOff(): void {
    this.#wasTurnedOff = true;
    this.#show(undefined);
  }

  /** Once a frame is whole. */
  #light(): void {
    const untilDim = this.#timeUntil("dim");
    this.#show(untilDim > 0 ? BRIGHT : DIM);
    this.#next.after(Math.min(untilDim > 0 ? untilDim : Infinity, this.#timeUntil("blank")));
    // The next redraw starts at the top.
    this.#row = this.#rows - 1;
    // A reset while it was off could not be noticed, and would have left noise.
    if (this.#wasTurnedOff) this.#repaint();
    this.#wasTurnedOff = false;
  }

  #show(contrast: number | undefined): void {
    this.#unit.hardware.attempt(this.#chip, () => this.#chip.show(contrast));
  }

  // Rows take turns, so that a stream of changes cannot starve the last of them.
  #composeRow(): void {
    do this.#row = (this.#row + 1) % this.#rows;
    while (!(this.#staleRows & (1 << this.#row)));
    this.#staleRows &= ~(1 << this.#row);
    const { text, inverse } = this.#compose(this.#row, this.#rows);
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

    const left = first * CELL_WIDTH;
    const pixels = new Uint8Array(end * CELL_WIDTH + (end === COLUMNS ? MARGIN : 0) - left);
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
}
