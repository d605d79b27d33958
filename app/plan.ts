import type { PanelPlan, PinPlan } from "./panel-plan.js";

/**
 * A board as the firmware sees it: checked, resolved to numbers and with every path worked out.
 * Inputs, outputs and selector positions count from 1; everything else is an index.
 */
export interface Plan extends PanelPlan {
  readonly name: string;
  /** 0 turns the periodic rewrite off. */
  readonly refreshMs: number;
  readonly buses: readonly BusPlan[];
  /** In the order they are written: expanders first, and a chip before those it feeds. */
  readonly chips: readonly ChipPlan[];
  readonly selectors: readonly SelectorPlan[];
  readonly laneCount: number;
  readonly inputs: readonly InputPlan[];
  readonly outputs: readonly OutputPlan[];
  readonly controls: readonly ControlPlan[];
  readonly detectors: readonly DetectorPlan[];
  readonly routeFollows: readonly RouteFollowPlan[];
  readonly pinFollows: readonly PinFollowPlan[];
  readonly portFollows: readonly PortFollowPlan[];
  readonly ports: readonly PortPlan[];
  readonly network?: "wifi" | "ethernet";
}

export type Part =
  | "NJW1328"
  | "NJW1329"
  | "NJW1320"
  | "NCS6416"
  | "NJM2256"
  | "TEA6420"
  | "SELECTOR"
  | "MCP23017"
  | "PCF8574"
  | "SSD1306"
  | "SH1106";

export interface BusPlan {
  readonly data: number;
  readonly clock: number;
  readonly hz: number;
}

export type LinePlan =
  (PinPlan & { readonly sense: boolean; readonly activeLow: boolean }) | { readonly strap: 0 | 1 };

export interface ChipPlan {
  readonly id: string;
  readonly part: Part;
  readonly i2c?: { readonly bus: number; readonly address: number };
  readonly lines: Readonly<Record<string, LinePlan | undefined>>;
  readonly taps: readonly TapPlan[];
  /** The chip's own name for a control, to its index. */
  readonly controls: Readonly<Record<string, number | undefined>>;
  readonly railDelayMs: number;
  /** What the board calls the low, mid and high levels of a line, such as `aux0` or `port2`. */
  readonly labels: Readonly<Record<string, readonly string[] | undefined>>;
  /** Of a selector made of lines. */
  readonly selector?: {
    readonly coding: "binary" | "one-of-n";
    readonly lines: readonly string[];
    readonly breakMs: number;
  };
  readonly display?: { readonly height: 32 | 64; readonly upsideDown: boolean };
}

/** One output pin of a chip. */
export interface TapPlan {
  readonly name: string;
  readonly selector: number;
  /** The board outputs that it drives. */
  readonly ends: readonly TapEnd[];
  /** It feeds another chip. */
  readonly linked: boolean;
  /** Nothing at all hangs on its selector. */
  readonly spare: boolean;
  /** The selector position that is black, or 0. */
  readonly black: number;
  readonly gain?: number;
}

export interface TapEnd {
  readonly output: number;
  /** It carries the output's audio, apart from its picture. */
  readonly sound?: true;
  /** The inputs that reach the output without this signal. */
  readonly without?: readonly number[];
}

/** Some taps of one chip, one bit for each. */
export interface TapSet {
  readonly chip: number;
  readonly taps: number;
}

export interface SelectorPlan extends TapSet {
  /** The board outputs that it drives directly. */
  readonly outputs: readonly number[];
  /** The first selector that could take its place in any path. */
  readonly twin: number;
}

export interface InputPlan {
  readonly name: string;
  /** The first of its kinds of video, or "audio" if it has none. */
  readonly kind: string;
  /** A line of its own that tells of a source. An NJW1320's PORT is active above its low level. */
  readonly presence?: (PinPlan | { readonly chip: number; readonly port: number }) & {
    readonly activeLow: boolean;
  };
  /** Another input that shares the pin by which a detector sees both. */
  readonly seenAs?: number;
}

export interface Hop {
  readonly selector: number;
  readonly position: number;
  /** The tap that the signal leaves by. */
  readonly tap: number;
}

/** The selectors that a signal passes, from the output back to the input. */
export type Path = readonly Hop[];

/** One of the chip outputs that together make a board output. */
export interface LanePlan {
  readonly index: number;
  readonly selector: number;
  /** By input: the ways that it can get here. None for an input that lacks this signal, or cannot reach. */
  readonly paths: readonly (readonly Path[])[];
}

/** One level of an output, its video or its audio, as the router sees it. */
export interface Destination {
  /** The inputs that can reach it, lowest first. */
  readonly inputs: readonly number[];
  readonly lanes: readonly LanePlan[];
  /** The other outputs on the very same selectors, which show what it shows. */
  readonly mates: readonly number[];
  /** The other outputs on some of its selectors, such as the S-video form of a composite socket. */
  readonly rivals: readonly number[];
  /** Its route competes with others for links between chips. */
  readonly linked: boolean;
  readonly canMute: boolean;
  readonly gain?: number;
}

export interface SoundPlan extends Destination {
  /** It goes through the output's own lanes, and so has no route or mute of its own. */
  readonly inline?: true;
}

export interface OutputPlan extends Destination {
  readonly name: string;
  /** The first of its kinds of video, or "audio" if it has none. */
  readonly kind: string;
  readonly sound?: SoundPlan;
  /** The detector that can find sources for it. */
  readonly detector?: number;
  /** It has a detector, or an input with a presence line. */
  readonly canAuto: boolean;
  readonly auto: string;
}

export type ControlKind =
  | "gain"
  | "aux"
  | "overlay"
  | "colour"
  | "invert-y"
  | "invert-c"
  | "standard"
  | "blackout"
  | "supply"
  | "audio-gain";

/** Anything of a chip that can be set, other than routes and mutes. */
export interface ControlPlan {
  readonly kind: ControlKind;
  /** Tells controls of one kind apart: the first output for a gain of either level, else a count from 0. */
  readonly unit: number;
  readonly values: readonly string[];
  readonly initial: number;
  /** False for what is never stored, and so never in a preset. */
  readonly stored: boolean;
  readonly targets: readonly TapSet[];
  /** What a board calls the levels of an AUX line. */
  readonly labels?: readonly string[];
}

export interface DetectorPlan {
  readonly chip: number;
  readonly line: "vlos" | "ylos";
  readonly selector: number;
  /** Every selector that the detector could be behind. */
  readonly candidates: readonly number[];
  readonly settleMs: number;
  readonly blindWhenMuted: boolean;
  /** It can be stepped without touching a picture. */
  readonly spare: boolean;
  /** By selector position: the input that this detector answers for, or 0. */
  readonly inputs: readonly number[];
}

/** The values that something takes as an output changes. Standby comes before mute, and mute before the input. */
export interface FollowRule {
  readonly output: number;
  /** By input, with 0 for untied. */
  readonly values: readonly number[];
  readonly muted?: number;
  readonly standby?: number;
}

export interface RouteFollowPlan extends FollowRule {
  readonly control: number;
}

/** Its values are 0 for the pin's safe level, and 1 for the other. */
export interface PinFollowPlan extends FollowRule {
  readonly pin: PinPlan;
  readonly safeHigh: boolean;
}

export interface PortFollowPlan {
  readonly control: number;
  readonly chip: number;
  readonly port: number;
}

export interface PortPlan {
  readonly name: string;
  readonly uart: number;
  /** Absent on a port that only transmits. */
  readonly receive?: number;
  readonly transmit: number;
  readonly baud: number;
  readonly protocol: string;
}
