import SSD1306 from "../../../drivers/ssd1306.js";
import type { ChipContext } from "../chip.js";
import { DisplayChip } from "../display-chip.js";

export class SSD1306Chip extends DisplayChip {
  constructor(context: ChipContext) {
    super(context, new SSD1306({ i2c: context.i2c, ...context.plan.display }));
  }
}
