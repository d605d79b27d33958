import { freeze } from "../../../drivers/freeze.js";
import type { Part } from "../../plan.js";
import type { Chip, ChipContext } from "../chip.js";
import { MCP23017Chip } from "./mcp23017.js";
import { NCS6416Chip } from "./ncs6416.js";
import { NJM2256Chip } from "./njm2256.js";
import { NJW1320Chip } from "./njw1320.js";
import { NJW1328Chip } from "./njw1328.js";
import { NJW1329Chip } from "./njw1329.js";
import { PCF8574Chip } from "./pcf8574.js";
import { SelectorChip } from "./selector.js";
import { SH1106Chip } from "./sh1106.js";
import { SSD1306Chip } from "./ssd1306.js";
import { TEA6420Chip } from "./tea6420.js";

export const CHIPS: Readonly<Record<Part, new (context: ChipContext) => Chip>> = freeze({
  NJW1328: NJW1328Chip,
  NJW1329: NJW1329Chip,
  NJW1320: NJW1320Chip,
  NCS6416: NCS6416Chip,
  NJM2256: NJM2256Chip,
  MCP23017: MCP23017Chip,
  TEA6420: TEA6420Chip,
  SELECTOR: SelectorChip,
  PCF8574: PCF8574Chip,
  SSD1306: SSD1306Chip,
  SH1106: SH1106Chip,
});
