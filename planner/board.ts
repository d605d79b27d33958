import type { Action, RemotePlan } from "../app/panel-plan.js";
import type { BusPlan, Part, PortPlan } from "../app/plan.js";

/** A board file after checking: defaults filled in, names in lower case, every reference known to be good. */
export interface Board {
  readonly name: string;
  readonly description: string;
  readonly refreshMs: number;
  readonly buses: readonly BusPlan[];
  readonly chips: readonly BoardChip[];
  /** Of video and of audio. */
  readonly wires: readonly Wire[];
  readonly inputs: readonly BoardInput[];
  /** Chip inputs held at black, or silent. */
  readonly black: readonly ChipPin[];
  readonly outputs: readonly BoardOutput[];
  readonly follows: readonly Follow[];
  readonly ports: readonly PortPlan[];
  readonly buttons: readonly BoardButton[];
  /** With a button or without. */
  readonly leds: readonly BoardLed[];
  readonly knob?: BoardKnob;
  readonly remote?: RemotePlan;
  /** Ethernet is that of a WT32-ETH01. */
  readonly network?: "wifi" | "ethernet";
}

/** A GPIO, or a line of an expander: 0-15 of an MCP23017, 0-7 of a PCF8574. */
export interface Pin {
  readonly pin: number;
  readonly expander?: string;
}

export type Level = "low" | "high";

export type LineUse = "drive" | "sense" | "strap";

export interface BoardLine {
  readonly use: LineUse;
  readonly at?: Pin;
  /** Strapped: its level. Sensed: its level until something drives it. */
  readonly level: 0 | 1;
  readonly activeLow: boolean;
  readonly detector?: {
    readonly follows: string;
    readonly settleMs: number;
    readonly blindWhenMuted: boolean;
  };
}

/** Multiplexers or relays that the controller's lines select among `in1` to `inN`, for one output, `out`. */
export interface LineSelector {
  /** Binary: lines `s0` and up spell the input's number less one. One-of-n: line `inN` closes input N. */
  readonly coding: "binary" | "one-of-n";
  /** Their names among the chip's lines, lowest first. Without its `enable` line active, nothing passes. */
  readonly lines: readonly string[];
  readonly inputs: number;
  /** How many video signals each of its pins carries. */
  readonly signals: number;
  /** Relays: how long all are left open between one input and the next. 0 for a multiplexer. */
  readonly breakMs: number;
}

export interface BoardChip {
  readonly id: string;
  readonly part: Part;
  readonly i2c?: { readonly bus: number; readonly address: number };
  readonly lines: Readonly<Record<string, BoardLine | undefined>>;
  readonly railDelayMs: number;
  readonly volts: number;
  readonly labels: Readonly<Record<string, readonly string[] | undefined>>;
  readonly selector?: LineSelector;
  readonly display?: { readonly height: 32 | 64; readonly upsideDown: boolean };
}

export interface ChipPin {
  readonly chip: string;
  readonly pin: string;
}

export interface Wire {
  readonly from: ChipPin;
  readonly to: ChipPin;
}

/** How many signals each kind of video has. */
export const KINDS = { cvbs: 1, svideo: 2, component: 3, rgb: 3, rgbs: 4, rgbhv: 5 } as const;

export type Kind = keyof typeof KINDS;

/** `channel` is the first of the form's signals that the pin carries, and `width` how many. */
export type SignalPin = ChipPin & { readonly channel: number; readonly width: number };

/** One kind of video that a socket can carry. */
export interface Form {
  readonly kind: Kind;
  readonly pins: readonly SignalPin[];
}

export interface Connector {
  readonly name: string;
  /** In order of preference, each of another kind. None if it has audio alone. */
  readonly forms: readonly Form[];
  /** Those of its first form, or "audio" and none. */
  readonly kind: Kind | "audio";
  readonly pins: readonly SignalPin[];
}

/** A line that is active while an input has a source. An NJW1320's PORT is active at its mid and high levels. */
export type Presence = ({ readonly at: Pin } | { readonly port: ChipPin }) & { readonly activeLow: boolean };

export interface BoardInput extends Connector {
  /** Chip inputs that get one of its signals, for a detector only. */
  readonly taps: readonly ChipPin[];
  readonly presence?: Presence;
  /** The chip inputs that its sound goes to. One pin is a stereo pair. */
  readonly audio: readonly ChipPin[];
}

export interface BoardOutput extends Connector {
  readonly auto: string;
  /** The NJM2256 that it passes through. */
  readonly overlay?: string;
  readonly audio?: ChipPin;
}

/** The values that something takes as an output changes. Standby comes before mute, and mute before the input. */
export interface OutputRule {
  readonly output: number;
  /** By input, with 0 for untied. */
  readonly values: readonly string[];
  readonly muted?: string;
  readonly standby?: string;
}

export interface PortFollow {
  readonly set: ChipPin;
  readonly port: ChipPin;
}

/** An AUX line or an overlay's colour. */
export interface ControlFollow extends OutputRule {
  readonly set: ChipPin;
}

/** A GPIO or a line of an expander, whose values are "low" and "high". */
export interface PinFollow extends OutputRule {
  readonly at: Pin;
  /** Its level from reset until the routes are known, which a resistor holds at first. */
  readonly safe: Level;
}

export type Follow = PortFollow | ControlFollow | PinFollow;

export interface BoardButton {
  readonly id: string;
  readonly at: Pin;
  readonly activeHigh: boolean;
  readonly press?: Action;
  readonly hold?: Action;
  /** Held at power-on, it makes a factory reset. */
  readonly resets: boolean;
}

export interface BoardLed {
  /** That of its button, if it has one. */
  readonly id: string;
  readonly at: Pin;
  readonly activeLow: boolean;
  readonly shows: Action;
}

export interface BoardKnob {
  readonly a: number;
  readonly b: number;
  readonly countsPerDetent: number;
  readonly push?: Pin;
  readonly resets: boolean;
}

export function samePin(a: ChipPin, b: ChipPin): boolean {
  return a.chip === b.chip && a.pin === b.pin;
}

/** Given the board's chips, it names a PCF8574's lines as a board file does. */
export function pinName(
  { pin, expander }: Pin,
  chips: readonly Pick<BoardChip, "id" | "part">[] = [],
): string {
  if (!expander) return `GPIO ${pin}`;
  const isPcf = chips.some(({ id, part }) => id === expander && part === "PCF8574");
  return `${expander}.${isPcf ? "p" : pin < 8 ? "a" : "b"}${pin % 8}`;
}

/** The chip pins of all of a connector's forms, each once. */
export function videoPins({ forms }: Connector): SignalPin[] {
  const pins = forms.flatMap((form) => form.pins);
  return pins.filter((pin, index) => pins.findIndex((other) => samePin(other, pin)) === index);
}

export function audioPins({ audio }: BoardInput | BoardOutput): ChipPin[] {
  return [audio ?? []].flat();
}

/** The form in which an input reaches an output: the first of its own whose kind the output takes. */
export function formFor(input: Connector, output: Connector): Form | undefined {
  return input.forms.find(({ kind }) => output.forms.some((form) => form.kind === kind));
}

/** Whether a signal can get from one chip to another. */
export function feeds(wires: readonly Wire[], source: string, sink: string): boolean {
  const reached = new Set([source]);
  for (const chip of reached) for (const { from, to } of wires) if (from.chip === chip) reached.add(to.chip);
  return reached.has(sink);
}

/** The number of an input or output that is given by number or name, or else what is wrong. */
export function lookUpConnector(
  connectors: readonly Connector[],
  what: string,
  given: string | number,
): number | string {
  const text = String(given).trim();
  const number = /^\d+$/.test(text)
    ? Number(text)
    : connectors.findIndex(({ name }) => name.toLowerCase() === text.toLowerCase()) + 1;
  return connectors[number - 1]
    ? number
    : `there is no ${what} "${text}"; use its name, or a number from 1 to ${connectors.length}`;
}
