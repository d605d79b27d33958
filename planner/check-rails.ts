import type { Board, Pin } from "./board.js";
import { isOnPcf8574 } from "./connection.js";
import { RESTLESS } from "./esp32-pins.js";
import type { Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";

const FIX = 'put "vplus" and "vminus" both on GPIOs, or both on one MCP23017';

/** No part's reset or boot may break the order of an NJW1329's supplies. Dropping both at once keeps it. */
export function checkRails(board: Board, pins: PinBook, problems: Problems): void {
  for (const { id, lines } of board.chips) {
    const [plus, minus] = [lines.vplus?.at, lines.vminus?.at];
    if (!plus || !minus) continue;
    const refuse = (at: Pin, cause: string, fix = FIX): undefined =>
      problems.error(
        pins.placeOf(at),
        `${cause}, which can leave V- on without V+ and destroy ${id}; ${fix}`,
      );
    if (plus.expander !== minus.expander)
      refuse(plus, `a reset of ${plus.expander ?? "the ESP32"} drops V+ alone`);
    for (const at of [plus, minus])
      if (isOnPcf8574(board, at))
        refuse(at, "a PCF8574 comes up with its lines high, and its reset cannot be seen");
      else if (!at.expander && RESTLESS.includes(at.pin))
        refuse(at, `GPIO ${at.pin} is high or pulses while the ESP32 boots`, pins.suggest(RESTLESS));
  }
}
