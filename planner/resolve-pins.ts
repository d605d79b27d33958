import type { Part } from "../app/plan.js";
import { pinName, type Board, type Pin } from "./board.js";
import { isExpander } from "./catalog.js";
import { isInputOnly, PLAIN, STRAPPING_PINS, whyUnavailable } from "./esp32-pins.js";
import { didYouMean, placeName, type Place, type Problems } from "./problems.js";
import { idOf, type BoardFile } from "./schema.js";

/** What a pin must be able to do. A `switch` is an input that needs a pull-up. */
export type Role = "input" | "switch" | "output";

const GPIO = /^(?:gpio ?|io)?(\d+|0x[\da-f]+)$/;

/** Hands out the pins of a classic ESP32 and of the expanders, each once. */
export class PinBook {
  readonly #problems: Problems;
  readonly #expanders: readonly { id: string; part: Part }[];
  readonly #allowedStrapping: readonly number[];
  readonly #network: Board["network"];
  readonly #users = new Map<string, Place>();
  readonly #unfit: { place: Place; reason: string; otherFix: string }[] = [];

  constructor(file: BoardFile, problems: Problems) {
    this.#problems = problems;
    this.#expanders = file.chips
      .filter(({ part }) => isExpander(part))
      .map((chip) => ({ id: idOf(chip), part: chip.part }));
    this.#allowedStrapping = file.allowStrappingPins ?? [];
    this.#network = file.network;
  }

  /** Whether this is meant as a GPIO or a line of an expander, be it a good one or not. */
  isPin(given: string | number): boolean {
    return GPIO.test(String(given)) || this.#expanders.some(({ id }) => String(given).startsWith(`${id}.`));
  }

  /** Always returns a pin, so that checking can go on. */
  take(given: string | number, role: Role, place: Place): Pin {
    const gpio = GPIO.exec(String(given));
    const pin = gpio
      ? this.#checkGpio(Number(gpio[1]), role, place)
      : this.#expanderLine(String(given), role, place);
    if (!pin) return { pin: 0 };
    const user = this.#users.get(pinName(pin));
    if (user)
      this.#problems.error(
        place,
        `${pinName(pin, this.#expanders)} is already used by ${placeName(user)}; give one of them another pin`,
      );
    this.#users.set(pinName(pin), place);
    return pin;
  }

  takeGpio(given: string | number, role: Role, place: Place): number {
    const { pin, expander } = this.take(given, role, place);
    if (expander) this.#problems.error(place, "this cannot be on an expander; give it a GPIO");
    return pin;
  }

  /** Where the file gives this pin. */
  placeOf(pin: Pin): Place {
    return this.#users.get(pinName(pin)) ?? [];
  }

  /** Advice that names the GPIOs that are still free, less those to `avoid`. */
  suggest(avoid: readonly number[] = []): string {
    const free = PLAIN.filter(
      (pin) =>
        !this.#users.has(pinName({ pin })) && !whyUnavailable(pin, this.#network) && !avoid.includes(pin),
    );
    return free.length
      ? `use a free one: GPIO ${free.join(", ")}`
      : "move a line to an expander to free a GPIO";
  }

  /** Tells of the unfit pins, now that it is known which are free. */
  close(): void {
    for (const { place, reason, otherFix } of this.#unfit)
      this.#problems.error(place, `${reason}; ${this.suggest()}${otherFix}`);
  }

  #checkGpio(pin: number, role: Role, place: Place): Pin {
    const unfit = (reason: string, otherFix = ""): number => this.#unfit.push({ place, reason, otherFix });
    const unavailable = whyUnavailable(pin, this.#network);
    if (unavailable) unfit(unavailable);
    else if (STRAPPING_PINS.includes(pin) && !this.#allowedStrapping.includes(pin))
      unfit(
        `GPIO ${pin} is a strapping pin, whose level at reset decides how the ESP32 boots`,
        ', or list it in "allowStrappingPins"',
      );
    else if (isInputOnly({ pin }) && role === "output") unfit(`GPIO ${pin} is input-only`);
    else if (isInputOnly({ pin }) && role === "switch")
      this.#problems.warning(place, `GPIO ${pin} has no pull-up of its own; fit 10k to 3.3 V`);
    return { pin };
  }

  #expanderLine(given: string, role: Role, place: Place): Pin | undefined {
    const [expander, line, ...rest] = given.split(".") as [string, string?, ...string[]];
    if (line === undefined || rest.length)
      return this.#problems.error(
        place,
        `"${given}" is not a pin; write a GPIO number, or an expander's id and line, as in "panel.a3"`,
      );
    const part = this.#expanders.find(({ id }) => id === expander)?.part;
    if (!part) {
      const ids = this.#expanders.map(({ id }) => id);
      return this.#problems.error(
        place,
        `there is no expander called "${expander}"; ${didYouMean(expander, ids)}`,
      );
    }
    const match = (part === "PCF8574" ? /^(p)([0-7])$/ : /^(?:gp)?([ab])([0-7])$/).exec(line);
    if (!match)
      return this.#problems.error(
        place,
        `the ${part} has no line "${line}"; use ${part === "PCF8574" ? "p0-p7" : "a0-a7 or b0-b7"}`,
      );
    const [, port, bit] = match;
    if (part === "MCP23017" && bit === "7" && role !== "output")
      this.#problems.warning(
        place,
        "Microchip lists GPA7 and GPB7 as outputs only; read this on another line",
      );
    return { expander, pin: (port === "b" ? 8 : 0) + Number(bit) };
  }
}
