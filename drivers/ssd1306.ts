import { Oled, type OledOptions } from "./oled.js";

export { WIDTH } from "./oled.js";
/** Of a 128x64 module. */
export const PAGES = 8;

const CHARGE_PUMP = 0x8d;
const PUMP_ON = 0x14;
const ADDRESSING = 0x20;
const BY_PAGE = 0x02;

/** 128x64 or 128x32 display. */
export default class SSD1306 extends Oled {
  constructor(options: OledOptions) {
    super(options, [CHARGE_PUMP, PUMP_ON, ADDRESSING, BY_PAGE], 0);
  }
}
