import type { Part } from "../../app/plan.js";
import { LineSelectorModel } from "./line-selector.js";
import { MCP23017Model } from "./mcp23017.js";
import type { ChipModel, Socket } from "./model.js";
import { NCS6416Model } from "./ncs6416.js";
import { NJM2256Model } from "./njm2256.js";
import { NJW1320Model } from "./njw1320.js";
import { NJW1328Model } from "./njw1328.js";
import { NJW1329Model } from "./njw1329.js";
import { SH1106Model, SSD1306Model } from "./oled.js";
import { PCF8574Model } from "./pcf8574.js";
import { TEA6420Model } from "./tea6420.js";

export const MODELS: Readonly<Record<Part, new (socket: Socket) => ChipModel>> = Object.freeze({
  NJW1328: NJW1328Model,
  NJW1329: NJW1329Model,
  NJW1320: NJW1320Model,
  NCS6416: NCS6416Model,
  NJM2256: NJM2256Model,
  TEA6420: TEA6420Model,
  SELECTOR: LineSelectorModel,
  MCP23017: MCP23017Model,
  PCF8574: PCF8574Model,
  SSD1306: SSD1306Model,
  SH1106: SH1106Model,
});
