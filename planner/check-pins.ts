import { pinName, type Board, type Pin } from "./board.js";
import { isOnPcf8574, type Connection } from "./connection.js";
import { connectionsOf } from "./connections.js";
import { DIP_WITH_WIFI, RESTLESS, STRAPPING } from "./esp32-pins.js";
import type { Problems } from "./problems.js";
import type { PinBook } from "./resolve-pins.js";

function checkGpio({ at, rests, wanders, restsSoThat }: Connection, pins: PinBook, problems: Problems): void {
  const place = pins.placeOf(at);
  const strapping = STRAPPING[at.pin];
  if (strapping && rests && (rests !== strapping.needs || wanders)) {
    const isSure = rests !== strapping.needs;
    const holds = isSure ? `holds it ${rests}` : "may have it at either level";
    const message = `GPIO ${at.pin} must be ${strapping.needs} at reset, or ${strapping.otherwise}, and this circuit ${holds}; ${pins.suggest()}`;
    if (isSure && strapping.fatal) problems.error(place, message);
    else problems.warning(place, message);
  } else if (restsSoThat && RESTLESS.includes(at.pin))
    problems.warning(
      place,
      `GPIO ${at.pin} is high or pulses while the ESP32 boots, so no resistor can see to it that ${restsSoThat}; ${pins.suggest(RESTLESS)}`,
    );
}

/** A PCF8574 comes up high, and holds a line high with only 100 uA. */
function checkPcf8574Lines(
  board: Board,
  connections: readonly Connection[],
  pins: PinBook,
  problems: Problems,
): void {
  const refuse = (at: Pin, why: string): undefined =>
    isOnPcf8574(board, at) ? problems.error(pins.placeOf(at), why) : undefined;
  for (const { at, rests, restsSoThat } of connections)
    if (restsSoThat && rests === "low")
      refuse(
        at,
        `a PCF8574 comes up with its lines high, and this one must be low so that ${restsSoThat}; make it active low, or use a GPIO or an MCP23017`,
      );
  for (const { at, activeLow } of board.leds)
    if (!activeLow)
      refuse(
        at,
        'a PCF8574 cannot light an LED to ground; wire it to the supply, and give it "ledActiveLow" on a button or "activeLow" in "leds"',
      );
  for (const { at, activeHigh } of board.buttons)
    if (activeHigh)
      refuse(at, 'a PCF8574 pulls its lines up; wire this button to ground, and remove "activeHigh"');
}

function checkChipLines({ chips }: Board, pins: PinBook, problems: Problems): void {
  chips.forEach(({ lines, selector }, index) => {
    const inversion = lines.cinv?.at;
    if (
      inversion &&
      !chips.some(({ id, part, volts }) => id === inversion.expander && part === "MCP23017" && volts === 5)
    )
      problems.warning(
        pins.placeOf(inversion),
        "pin 10 needs 4.5 V and 400 uA; drive it through a push-pull 5 V buffer, or from a 5 V MCP23017",
      );
    const parts = Object.values(lines).flatMap((line) => (line?.use === "drive" ? [line.at?.expander] : []));
    if (selector?.coding === "binary" && new Set(parts).size > 1)
      problems.warning(
        ["chips", index, "lines"],
        "the select and enable lines are on different parts, so a change or one part's reset can pass a wrong input; put them all on GPIOs, or on one expander",
      );
  });
}

/** The mistakes that lie in what a pin does before the firmware has it, or in what it cannot do. */
export function checkPins(board: Board, pins: PinBook, problems: Problems): void {
  const connections = connectionsOf(board).filter(({ at }) => !problems.hasErrorAt(pins.placeOf(at)));
  for (const connection of connections) if (!connection.at.expander) checkGpio(connection, pins, problems);
  checkPcf8574Lines(board, connections, pins, problems);
  checkChipLines(board, pins, problems);
  const { remote, network } = board;
  if (remote && network === "wifi" && DIP_WITH_WIFI.includes(remote.pin))
    problems.warning(
      pins.placeOf(remote),
      `${pinName(remote)} dips whenever Wi-Fi wakes, which can spoil a key; ${pins.suggest()}`,
    );
}
