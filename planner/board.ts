import type { Action, BusPlan, Part, PortPlan } from "../app/plan.js";
import type { KINDS, LineUse } from "./catalog.js";

/** A board file after checking: defaults filled in, names in lower case, every reference known to be good. */
export interface Board {
  readonly name: string;
  readonly description: string;
  readonly refreshMs: number;
  readonly buses: readonly BusPlan[];
  readonly chips: readonly BoardChip[];
  readonly wires: readonly Wire[];
  readonly inputs: readonly Connector[];
  readonly black: readonly ChipPin[];
  readonly outputs: readonly BoardOutput[];
  readonly follows: readonly Follow[];
  readonly ports: readonly PortPlan[];
  readonly buttons: readonly BoardButton[];
  readonly knob?: BoardKnob;
}

/** A GPIO, or line 0-15 of an expander. */
export interface Pin {
  readonly pin: number;
  readonly expander?: string;
}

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

export interface BoardChip {
  readonly id: string;
  readonly part: Part;
  readonly i2c?: { readonly bus: number; readonly address: number };
  readonly lines: Readonly<Record<string, BoardLine | undefined>>;
  readonly railDelayMs: number;
  readonly volts: number;
  readonly labels: Readonly<Record<string, readonly string[] | undefined>>;
}

export interface ChipPin {
  readonly chip: string;
  readonly pin: string;
}

export interface Wire {
  readonly from: ChipPin;
  readonly to: ChipPin;
}

export interface Connector {
  readonly name: string;
  readonly kind: keyof typeof KINDS;
  /** `channel` is the first of the connector's signals that the pin carries, and `width` how many. */
  readonly pins: readonly (ChipPin & { readonly channel: number; readonly width: number })[];
}

export interface BoardOutput extends Connector {
  readonly auto: string;
  /** The NJM2256 that it passes through. */
  readonly overlay?: string;
}

export type Follow =
  | { readonly set: ChipPin; readonly port: ChipPin }
  | {
      readonly set: ChipPin;
      readonly output: number;
      /** By input, with 0 for untied. */ readonly values: readonly string[];
    };

export interface BoardButton {
  readonly id: string;
  readonly at: Pin;
  readonly press?: Action;
  readonly hold?: Action;
  readonly led?: Pin & { readonly activeLow: boolean };
}

export interface BoardKnob {
  readonly a: number;
  readonly b: number;
  readonly countsPerDetent: number;
  readonly push?: Pin;
}

export function samePin(a: ChipPin, b: ChipPin): boolean {
  return a.chip === b.chip && a.pin === b.pin;
}

export function pinName({ pin, expander }: Pin): string {
  return expander ? `${expander}.${pin < 8 ? "a" : "b"}${pin % 8}` : `GPIO ${pin}`;
}
