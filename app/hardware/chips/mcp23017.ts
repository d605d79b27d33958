import MCP23017 from "../../../drivers/mcp23017.js";
import type { ChipContext } from "../chip.js";
import { ExpanderChip } from "../expander-chip.js";

export class MCP23017Chip extends ExpanderChip {
  constructor(context: ChipContext) {
    super(context, new MCP23017({ i2c: context.i2c, cached: true }));
  }
}
