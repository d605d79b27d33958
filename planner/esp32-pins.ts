import type { Board, Level, Pin } from "./board.js";

const LAST_GPIO = 39;
const FIRST_INPUT_ONLY = 34;
const MISSING = [20, 24, 28, 29, 30, 31];
const FLASH = [6, 7, 8, 9, 10, 11];

/** What the Ethernet PHY of a WT32-ETH01 takes. */
export const ETHERNET_PINS: Readonly<Record<number, string>> = {
  0: "50 MHz clock",
  16: "clock enable",
  18: "MDIO",
  19: "TXD0",
  21: "TX_EN",
  22: "TXD1",
  23: "MDC",
  25: "RXD0",
  26: "RXD1",
  27: "CRS_DV",
};
const ETHERNET_HEADER = [1, 2, 3, 4, 5, 12, 14, 15, 17, 32, 33, 35, 36, 39];

export const STRAPPING_PINS = [0, 2, 5, 12, 15];

export interface Strapping {
  /** The level that it must have at reset. */
  readonly needs: Level;
  /** What the other level does. */
  readonly otherwise: string;
  /** The other level keeps the firmware from starting. */
  readonly fatal?: boolean;
}

/** GPIO 5 and 15 may have either level: they set the timing of the unused SDIO port, and whether the ROM prints. */
export const STRAPPING: Readonly<Record<number, Strapping | undefined>> = {
  0: { needs: "high", otherwise: "the ESP32 waits to be flashed and does not boot", fatal: true },
  2: { needs: "low", otherwise: "the ESP32 cannot be flashed" },
  12: { needs: "low", otherwise: "the flash chip gets 1.8 V and the ESP32 does not boot", fatal: true },
};

/** These are high or pulse during reset and boot, whatever resistor they have. */
export const RESTLESS = [0, 1, 3, 5, 14, 15];
/** Erratum GPIO-3.11: these dip for 80 ns when Wi-Fi wakes from power save. */
export const DIP_WITH_WIFI = [36, 39];
/** Outputs with no other duty. */
export const PLAIN = [4, 13, 14, 16, 17, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33];

export function isInputOnly({ pin, expander }: Pin): boolean {
  return !expander && pin >= FIRST_INPUT_ONLY;
}

/** Why a GPIO is not to be had on a board with this network. */
export function whyUnavailable(pin: number, network: Board["network"]): string | undefined {
  if (pin > LAST_GPIO || MISSING.includes(pin)) return `an ESP32 module has no GPIO ${pin}`;
  if (FLASH.includes(pin)) return `GPIO ${pin} is wired to the flash chip`;
  if (network !== "ethernet" || ETHERNET_HEADER.includes(pin)) return undefined;
  return pin in ETHERNET_PINS
    ? `GPIO ${pin} is Ethernet's ${ETHERNET_PINS[pin]}`
    : `a WT32-ETH01 does not bring out GPIO ${pin}`;
}
