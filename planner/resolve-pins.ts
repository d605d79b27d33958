import { pinName, type Pin } from "./board.js";
import { didYouMean, placeName, type Place, type Problems } from "./problems.js";
import type { BoardFile } from "./schema.js";

/** What a pin must be able to do. A `switch` is an input that needs a pull-up. */
export type Role = "input" | "switch" | "output";

const MISSING = [20, 24, 28, 29, 30, 31];
const FLASH = [6, 7, 8, 9, 10, 11];
const STRAPPING = [0, 2, 5, 12, 15];
const FIRST_INPUT_ONLY = 34;
const LAST_GPIO = 39;
const SAFE = [4, 13, 14, 16, 17, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33];

export function isInputOnly({ pin, expander }: Pin): boolean {
  return !expander && pin >= FIRST_INPUT_ONLY;
}

/** PanelContacts out the pins of a classic ESP32 and of the expanders, each once. */
export class PinBook {
  readonly #problems: Problems;
  readonly #expanders: readonly string[];
  readonly #allowedStrapping: readonly number[];
  readonly #users = new Map<string, Place>();
  readonly #unfit: { place: Place; reason: string; otherFix: string }[] = [];

  constructor(file: BoardFile, problems: Problems) {
    this.#problems = problems;
    this.#expanders = file.chips.filter(({ part }) => part === "MCP23017").map(({ id }) => id ?? "mcp23017");
    this.#allowedStrapping = file.allowStrappingPins ?? [];
  }

  /** Always returns a pin, so that checking can go on. */
  take(given: string | number, role: Role, place: Place): Pin {
    const gpio = /^(?:gpio ?|io)?(\d+|0x[\da-f]+)$/.exec(String(given));
    const pin = gpio
      ? this.#checkGpio(Number(gpio[1]), role, place)
      : this.#expanderLine(String(given), role, place);
    if (!pin) return { pin: 0 };
    const user = this.#users.get(pinName(pin));
    if (user)
      this.#problems.error(
        place,
        `${pinName(pin)} is already used by ${placeName(user)}; give one of them another pin`,
      );
    this.#users.set(pinName(pin), place);
    return pin;
  }

  takeGpio(given: string | number, role: Role, place: Place): number {
    const { pin, expander } = this.take(given, role, place);
    if (expander) this.#problems.error(place, "this cannot be on an expander; give it a GPIO");
    return pin;
  }

  /** Tells of the unfit pins, now that it is known which are free. */
  close(): void {
    const free = SAFE.filter((pin) => !this.#users.has(pinName({ pin })));
    const fix = free.length
      ? `use a free one: GPIO ${free.join(", ")}`
      : "move a line to an MCP23017 to free a GPIO";
    for (const { place, reason, otherFix } of this.#unfit)
      this.#problems.error(place, `${reason}; ${fix}${otherFix}`);
  }

  #checkGpio(pin: number, role: Role, place: Place): Pin {
    const problems = this.#problems;
    const unfit = (reason: string, otherFix = ""): number => this.#unfit.push({ place, reason, otherFix });
    if (pin > LAST_GPIO || MISSING.includes(pin)) unfit(`an ESP32 module has no GPIO ${pin}`);
    else if (FLASH.includes(pin)) unfit(`GPIO ${pin} is wired to the flash chip`);
    else if (STRAPPING.includes(pin) && !this.#allowedStrapping.includes(pin))
      unfit(
        `GPIO ${pin} is a strapping pin, whose level at reset decides how the ESP32 boots`,
        ', or list it in "allowStrappingPins"',
      );
    else if (isInputOnly({ pin }) && role === "output") unfit(`GPIO ${pin} is input-only`);
    else if (isInputOnly({ pin }) && role === "switch")
      problems.warning(place, `GPIO ${pin} has no pull-up of its own; fit 10k to 3.3 V`);
    return { pin };
  }

  #expanderLine(given: string, role: Role, place: Place): Pin | undefined {
    const match = /^(.+)\.(?:gp)?([ab])([0-7])$/.exec(given);
    if (!match)
      return this.#problems.error(
        place,
        `"${given}" is not a pin; write a GPIO number, or an expander's id with a0-a7 or b0-b7, as in "panel.a3"`,
      );
    const [, expander, port, bit] = match;
    if (!this.#expanders.includes(expander))
      return this.#problems.error(
        place,
        `there is no MCP23017 called "${expander}"; ${didYouMean(expander, this.#expanders)}`,
      );
    if (bit === "7" && role !== "output")
      this.#problems.warning(
        place,
        "Microchip lists GPA7 and GPB7 as outputs only; read this on another line",
      );
    return { expander, pin: (port === "b" ? 8 : 0) + Number(bit) };
  }
}
