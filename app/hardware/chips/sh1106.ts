import SH1106 from "../../../drivers/sh1106.js";
import type { ChipContext } from "../chip.js";
import { DisplayChip } from "../display-chip.js";

export class SH1106Chip extends DisplayChip {
  constructor(context: ChipContext) {
    super(context, new SH1106({ i2c: context.i2c, ...context.plan.display }));
  }
}
