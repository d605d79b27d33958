import type { Part } from "../app/plan.js";

/** What someone who solders needs to know of a part, from its datasheet. */
export interface Pinout {
  /** Its supplies and grounds, and what must not be got wrong about them. */
  readonly supplies: readonly string[];
  readonly busPins?: readonly [clock: number, data: number];
  /** Its I2C lines need more than an ESP32's 3.3 V, or have little margin from it. */
  readonly busLevel?: "needs 5 V" | "marginal";
  /** What a line that is strapped high is tied to. */
  readonly high?: string;
  /** By the names in a board file: the package's pin for each signal. */
  readonly numbers?: Readonly<Record<string, readonly number[] | undefined>>;
  /** The outputs that cannot drive a 75 ohm cable, and the load that they are made for. */
  readonly weak?: { readonly outputs: readonly string[]; readonly load: string };
  /** It has 6 dB of gain where an output feeds another chip. */
  readonly amplifies?: true;
}

function series(
  prefix: string,
  numbers: readonly (number | readonly number[])[],
  first = 1,
): Record<string, number[]> {
  return Object.fromEntries(numbers.map((pins, index) => [`${prefix}${first + index}`, [pins].flat()]));
}

const DISPLAY: Pinout = {
  supplies: [
    "a module's VCC to 3.3 V, and its GND to ground; the order of its pins varies, so read its label",
  ],
};

export const PINOUTS: Readonly<Record<Part, Pinout>> = {
  NJW1328: {
    supplies: ["V+ 5 V (4.5 to 5.5): pins 3, 5, 11, 27, 39", "ground: pins 4, 9, 10, 34, 35"],
    busPins: [6, 7],
    busLevel: "needs 5 V",
    high: "its own 5 V (2.0 V at least)",
    numbers: {
      ...series("vin", [50, 49, 48, 47, 46, 45, 41]),
      ...series("yin", [
        [14, 17, 20],
        [15, 18, 21],
        [16, 19, 22],
      ]),
      ...series("vout", [38, 37, 36]),
      ...series("yout", [
        [33, 31, 29],
        [32, 30, 28],
      ]),
    },
    weak: { outputs: ["vout1", "yout1"], load: "1k" },
    amplifies: true,
  },
  NJW1329: {
    supplies: [
      "V+ 3.3 V (3.0 to 3.45; never above 3.5): pins 13, 34, 39, 48",
      "V- -5 V (-3.0 to -5.5): pins 7, 14, 27, 35, 49",
      "ground: pin 5, and VDD (pin 2), which is at 0 V in spite of its name",
      "V- without V+ can destroy the chip: V+ must rise with or before V-, and fall with or after it",
    ],
    busPins: [3, 4],
    high: "its own V+, 3.3 V (2.0 V at least, and never above V+)",
    numbers: {
      ...series("vin", [46, 45, 44, 43, 42, 41, 40]),
      ...series("yin", [
        [16, 20, 24],
        [17, 21, 25],
        [18, 22, 26],
      ]),
      ...series("vout", [38, 36]),
      yout: [33, 31, 29],
    },
    amplifies: true,
  },
  NJW1320: {
    supplies: ["V+ 9 V (8 to 10): pin 44", "ground: pins 2, 4, 6, 8, 10, 12, 14, 20, 21, 38, 40, 42, 46, 48"],
    busPins: [22, 23],
    busLevel: "marginal",
    numbers: {
      ...series("in", [
        [9, 11, 13],
        [3, 5, 7],
        [45, 47, 1],
        [39, 41, 43],
      ]),
      // On outputs and AUX lines the datasheet's table of terminals disagrees with its list of pins. This is the list.
      ...series("out", [
        [37, 36, 35],
        [33, 32, 31],
        [29, 28, 27],
      ]),
      ...series("aux", [25, 26, 30, 34], 0),
      ...series("port", [18, 17, 16, 15], 0),
    },
    weak: { outputs: ["out1", "out2", "out3"], load: "10k" },
    amplifies: true,
  },
  NCS6416: {
    supplies: [
      "VCC and VCCO 5 V (4.75 to 5.25; never above 6), and ground",
      "these, SCL and SDA are pins 2, 4, 9, 12 and 19; the datasheet's text does not say which is which, so see its figure 1",
    ],
    busLevel: "marginal",
    amplifies: true,
  },
  NJM2256: {
    supplies: ["V+ 5 V: pin 2", "ground: pin 11"],
    high: "its own 5 V (4.75 V at least)",
  },
  TEA6420: {
    supplies: [
      "VS 9 V (8 to 10.2): pin 3",
      "ground: pin 1, and 22 uF to it from pin 2",
      "pin numbers are those of the 24-pin shrink DIP; the SO28 differs from pin 7 on",
    ],
    busPins: [23, 24],
    busLevel: "marginal",
    numbers: {
      ...series("in", [
        [4, 21],
        [5, 20],
        [6, 19],
        [7, 18],
        [8, 17],
      ]),
      ...series("out", [
        [9, 10],
        [11, 12],
        [13, 14],
        [15, 16],
      ]),
    },
  },
  SELECTOR: {
    supplies: ["supplies and pin numbers: see the datasheet of your multiplexers or relays"],
  },
  MCP23017: {
    supplies: [
      "VDD: pin 9, and RESET (pin 18) to it through 10k",
      "ground: pin 10",
      "pin numbers are those of the 28-pin DIP, SOIC and SSOP",
    ],
    busPins: [12, 13],
    numbers: {
      ...series("a", [21, 22, 23, 24, 25, 26, 27, 28], 0),
      ...series("b", [1, 2, 3, 4, 5, 6, 7, 8], 0),
    },
  },
  PCF8574: {
    supplies: ["VDD: pin 16", "ground: pin 8", "pin numbers are those of the 16-pin DIP and SO"],
    busPins: [14, 15],
    numbers: series("p", [4, 5, 6, 7, 9, 10, 11, 12], 0),
  },
  SSD1306: DISPLAY,
  SH1106: DISPLAY,
};
