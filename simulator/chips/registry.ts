import type { Part } from "../../app/plan.js";
import { MCP23017Model } from "./mcp23017.js";
import type { ChipModel, Socket } from "./model.js";
import { NCS6416Model } from "./ncs6416.js";
import { NJM2256Model } from "./njm2256.js";
import { NJW1320Model } from "./njw1320.js";
import { NJW1328Model } from "./njw1328.js";
import { NJW1329Model } from "./njw1329.js";
import { SSD1306Model } from "./ssd1306.js";

export const MODELS: Readonly<Record<Part, new (socket: Socket) => ChipModel>> = Object.freeze({
  NJW1328: NJW1328Model,
  NJW1329: NJW1329Model,
  NJW1320: NJW1320Model,
  NCS6416: NCS6416Model,
  NJM2256: NJM2256Model,
  MCP23017: MCP23017Model,
  SSD1306: SSD1306Model,
});
