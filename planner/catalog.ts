import { COLOURS } from "../drivers/njm2256.js";
import { LEVELS } from "../drivers/njw1320.js";
import type { ControlKind, Part } from "../app/plan.js";
import type { BoardChip, LineSelector, LineUse } from "./board.js";

/** What the checker and the planner know of each part. */
export interface PartInfo {
  /** Its 7-bit addresses, each with the strapping that gives it. */
  readonly addresses: Readonly<Record<number, string>>;
  readonly fastestHz?: number;
  /** What it switches, if not video. */
  readonly carries?: "audio" | "either";
  /** Its inputs, and how many signals each carries. A stereo pair is one. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly selectors: readonly SelectorInfo[];
  readonly lines: Readonly<Record<string, LineInfo>>;
  readonly controls: readonly ControlInfo[];
}

export interface SelectorInfo {
  readonly outputs: readonly string[];
  /** In the order of their positions. */
  readonly inputs: readonly string[];
  /** The chip can turn these outputs off by itself. */
  readonly mutes: boolean;
  readonly gains?: readonly string[];
  /** The line whose detector may be behind it. */
  readonly detector?: "vlos" | "ylos";
}

export interface LineInfo {
  readonly uses: readonly LineUse[];
  /** Where it goes, in words. */
  readonly goesTo: string;
  readonly required?: boolean;
}

export interface ControlInfo {
  readonly name: string;
  readonly kind: ControlKind;
  readonly values: readonly string[];
  readonly initial: string;
  /** It exists only when all these lines are driven. */
  readonly needs: readonly string[];
}

function numbered(prefix: string, numbers: readonly number[]): string[] {
  return numbers.map((number) => `${prefix}${number}`);
}

function widths(pins: readonly string[], width: number): Record<string, number> {
  return Object.fromEntries(pins.map((pin) => [pin, width]));
}

function onOff(kind: ControlKind, initial: string, ...needs: string[]): ControlInfo {
  return { name: kind, kind, values: ["off", "on"], initial, needs };
}

function level(goesTo: string): LineInfo {
  return { uses: ["drive", "strap"], goesTo, required: true };
}

function selectorInputs(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `in${index + 1}`);
}

function drivenLines(names: readonly string[], goesTo: (name: string) => string): Record<string, LineInfo> {
  return Object.fromEntries(names.map((name) => [name, { uses: ["drive"], goesTo: goesTo(name) }]));
}

function strappedAddresses(first: number, pins: string): Record<number, string> {
  const bits = (n: number): string => [...n.toString(2).padStart(3, "0")].join(" ");
  return Object.fromEntries(
    [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [
      first + n,
      `A2 A1 A0 = ${bits(n)} (${pins}), with 0 to ground and 1 to its VDD`,
    ]),
  );
}

const VIN = numbered("vin", [1, 2, 3, 4, 5, 6, 7]);
const YIN = numbered("yin", [1, 2, 3]);
const NJW1320_INPUTS = numbered("in", [1, 2, 3, 4]);
const NCS6416_INPUTS = numbered("pin", [1, 3, 5, 6, 8, 10, 11, 20]);
const TEA6420_INPUTS = numbered("in", [1, 2, 3, 4, 5]);
const NO_VIDEO = { inputs: {}, selectors: [], controls: [] };

const DISPLAY: PartInfo = {
  ...NO_VIDEO,
  addresses: { 0x3c: "SA0 to ground", 0x3d: "SA0 to 3.3 V" },
  fastestHz: 400_000,
  lines: {},
};

export const MAX_SELECTOR_INPUTS = 16;

export const CATALOG: Readonly<Record<Part, PartInfo>> = {
  NJW1328: {
    addresses: { 0x4b: "fixed" },
    fastestHz: 400_000,
    inputs: { ...widths(VIN, 1), ...widths(YIN, 3) },
    selectors: [
      { outputs: ["vout1", "vout2"], inputs: VIN, mutes: true, gains: ["4", "6"], detector: "vlos" },
      { outputs: ["vout3"], inputs: VIN, mutes: true, gains: ["4", "6"], detector: "vlos" },
      { outputs: ["yout1", "yout2"], inputs: YIN, mutes: true, detector: "ylos" },
    ],
    lines: {
      mute: { uses: ["drive", "sense", "strap"], goesTo: "MUTE (pin 8)" },
      vlos: { uses: ["sense"], goesTo: "VLOS_OUT (pin 51)" },
      ylos: { uses: ["sense"], goesTo: "YLOS_OUT (pin 26)" },
    },
    controls: [onOff("blackout", "off", "mute")],
  },
  NJW1329: {
    addresses: { 0x4b: "fixed" },
    fastestHz: 400_000,
    inputs: { ...widths(VIN, 1), ...widths(YIN, 3) },
    selectors: [
      { outputs: ["vout1"], inputs: VIN, mutes: true, detector: "vlos" },
      { outputs: ["vout2"], inputs: VIN, mutes: true, detector: "vlos" },
      { outputs: ["yout"], inputs: YIN, mutes: true, detector: "ylos" },
    ],
    lines: {
      ps: { uses: ["drive", "sense", "strap"], goesTo: "PS (pin 11)" },
      vlos: { uses: ["sense"], goesTo: "VLOSOUT (pin 1)" },
      ylos: { uses: ["sense"], goesTo: "YLOSOUT (pin 6)" },
      vplus: { uses: ["drive"], goesTo: "enable of the V+ supply" },
      vminus: { uses: ["drive"], goesTo: "enable of the V- supply" },
      good: { uses: ["sense"], goesTo: "power-good of the V- supply" },
    },
    controls: [onOff("supply", "on", "vplus", "vminus")],
  },
  NJW1320: {
    addresses: {
      0x4a: "ADR (pin 24) to ground",
      0x4b: "ADR (pin 24) to 3.5 to 5.0 V, and to none while V+ is off: halve its own 9 V with two 10k resistors",
    },
    fastestHz: 100_000,
    inputs: widths(NJW1320_INPUTS, 3),
    selectors: [1, 2, 3].map((n) => ({
      outputs: [`out${n}`],
      inputs: NJW1320_INPUTS,
      mutes: n > 1,
      gains: ["0", "6"],
    })),
    lines: {},
    controls: numbered("aux", [0, 1, 2, 3]).map((name) => ({
      name,
      kind: "aux",
      values: LEVELS,
      initial: "low",
      needs: [],
    })),
  },
  NCS6416: {
    addresses: { 0x43: "PROG (pin 7) to ground", 0x03: "PROG (pin 7) to VCC, 5 V" },
    fastestHz: 100_000,
    inputs: widths(NCS6416_INPUTS, 1),
    selectors: numbered("pin", [13, 14, 15, 16, 17, 18]).map((pin) => ({
      outputs: [pin],
      inputs: NCS6416_INPUTS,
      mutes: false,
    })),
    lines: {},
    controls: [],
  },
  NJM2256: {
    ...NO_VIDEO,
    addresses: {},
    lines: {
      r: level("R (pin 3)"),
      g: level("G (pin 4)"),
      b: level("B (pin 5)"),
      cinv: level("C inversion (pin 10)"),
      yinv: level("Y inversion (pin 19)"),
      ntsc: level("NTSC/PAL (pin 14)"),
      gate: { uses: ["drive"], goesTo: "the gate of its character pulse (pin 16)" },
    },
    controls: [
      onOff("overlay", "off", "gate"),
      { name: "colour", kind: "colour", values: COLOURS, initial: "white", needs: ["r", "g", "b"] },
      onOff("invert-y", "off", "yinv"),
      onOff("invert-c", "off", "cinv"),
      { name: "standard", kind: "standard", values: ["ntsc", "pal"], initial: "ntsc", needs: ["ntsc"] },
    ],
  },
  TEA6420: {
    addresses: { 0x4c: "ADDR (pin 22) to ground", 0x4d: "ADDR (pin 22) open: it has its own pull-up" },
    fastestHz: 100_000,
    carries: "audio",
    inputs: widths(TEA6420_INPUTS, 1),
    selectors: [1, 2, 3, 4].map((n) => ({
      outputs: [`out${n}`],
      inputs: TEA6420_INPUTS,
      mutes: true,
      gains: ["0", "2", "4", "6"],
    })),
    lines: {},
    controls: [],
  },
  // Its pins depend on its lines: see `infoOf`.
  SELECTOR: {
    ...NO_VIDEO,
    addresses: {},
    carries: "either",
    selectors: [{ outputs: ["out"], inputs: [], mutes: false, detector: "vlos" }],
    lines: {
      ...drivenLines(numbered("s", [0, 1, 2, 3]), (name) => `select line ${name.toUpperCase()}`),
      ...drivenLines(selectorInputs(MAX_SELECTOR_INPUTS), (name) => `switch ${name}`),
      enable: { uses: ["drive"], goesTo: "enable" },
      vlos: { uses: ["sense"], goesTo: "the sync detector on its output, high without a signal" },
    },
  },
  MCP23017: {
    ...NO_VIDEO,
    addresses: strappedAddresses(0x20, "pins 17, 16, 15"),
    fastestHz: 400_000,
    lines: { int: { uses: ["sense"], goesTo: "INTA (pin 20)" } },
  },
  PCF8574: {
    ...NO_VIDEO,
    addresses: {
      ...strappedAddresses(0x20, "pins 3, 2, 1"),
      ...strappedAddresses(0x38, "pins 3, 2, 1 of a PCF8574A"),
    },
    fastestHz: 100_000,
    lines: { int: { uses: ["sense"], goesTo: "INT (pin 13)" } },
  },
  SSD1306: DISPLAY,
  SH1106: DISPLAY,
};

export const PARTS = Object.keys(CATALOG) as Part[];

export function isExpander(part: Part): boolean {
  return part === "MCP23017" || part === "PCF8574";
}

export function isDisplay(part: Part): boolean {
  return CATALOG[part] === DISPLAY;
}

function selectorInfo({ coding, inputs, signals }: LineSelector, hasEnable: boolean): PartInfo {
  const names = selectorInputs(inputs);
  return {
    ...CATALOG.SELECTOR,
    inputs: widths(names, signals),
    selectors: [
      { ...CATALOG.SELECTOR.selectors[0], inputs: names, mutes: hasEnable || coding === "one-of-n" },
    ],
  };
}

/** A chip's entry in the catalog, with the pins that a selector has on this board. */
export function infoOf({ part, selector, lines }: BoardChip): PartInfo {
  return selector ? selectorInfo(selector, lines.enable !== undefined) : CATALOG[part];
}

/** The address of a part whose straps are all low. */
export function usualAddress(part: Part): number | undefined {
  const addresses = Object.keys(CATALOG[part].addresses).map(Number);
  return part === "NCS6416" ? Math.max(...addresses) : addresses[0];
}

/** The controls that a chip has on this board. */
export function controlsOf({ part, lines }: BoardChip): ControlInfo[] {
  return CATALOG[part].controls.filter(({ needs }) => needs.every((line) => lines[line]?.use === "drive"));
}

/** The PORT lines of a board's NJW1320s, as a board file names them. */
export function portLines(chips: readonly BoardChip[]): string[] {
  return chips.flatMap(({ id, part }) => (part === "NJW1320" ? numbered(`${id}.port`, [0, 1, 2, 3]) : []));
}
