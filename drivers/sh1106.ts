import { Oled, WIDTH, type OledOptions } from "./oled.js";

const CONVERTER = 0xad;
const CONVERTER_ON = 0x8b;
/** Modules show the middle of these. */
const MEMORY_COLUMNS = 132;

/** 128x64 display, as on most 1.3 inch modules. */
export default class SH1106 extends Oled {
  constructor(options: OledOptions) {
    super(options, [CONVERTER, CONVERTER_ON], (MEMORY_COLUMNS - WIDTH) / 2);
  }
}
