import PCF8574 from "../../../drivers/pcf8574.js";
import type { ChipContext } from "../chip.js";
import { ExpanderChip } from "../expander-chip.js";

export class PCF8574Chip extends ExpanderChip {
  constructor(context: ChipContext) {
    super(context, new PCF8574({ i2c: context.i2c, cached: true }));
  }
}
