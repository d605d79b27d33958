import type { Board, Pin } from "./board.js";
import { isOnPcf8574 } from "./connection.js";
import { RESTLESS } from "./esp32-pins.js";
import type { Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";

const FIX = 'put "vplus" and "vminus" both on GPIOs, or both on one MCP23017';

/** What would put V- on without V+, and the line to move. One part's reset drops both at once, which is allowed. */
function hazard(board: Board, plus: Pin, minus: Pin, pins: PinBook): [Pin, string, string] | undefined {
  for (const at of [minus, plus]) {
    if (isOnPcf8574(board, at))
      return [at, "a PCF8574 comes up with its lines high, and its reset cannot be seen, which", FIX];
    if (!at.expander && RESTLESS.includes(at.pin))
      return [at, `GPIO ${at.pin} is high or pulses while the ESP32 boots, which`, pins.suggest(RESTLESS)];
  }
  if (plus.expander === minus.expander) return undefined;
  return [plus, `a reset of ${plus.expander ?? "the ESP32"} drops V+ alone, which`, FIX];
}

/** No part's reset or boot may break the order of an NJW1329's supplies. */
export function checkRails(board: Board, pins: PinBook, problems: Problems): void {
  for (const { id, lines } of board.chips) {
    const found = lines.vplus?.at && lines.vminus?.at && hazard(board, lines.vplus.at, lines.vminus.at, pins);
    if (!found) continue;
    const [at, cause, fix] = found;
    problems.error(pins.placeOf(at), `${cause} can leave V- on without V+ and destroy ${id}; ${fix}`);
  }
}
