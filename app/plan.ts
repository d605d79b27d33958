/**
 * A board as the firmware sees it: checked, resolved to numbers and with every path worked out.
 * Inputs, outputs and selector positions count from 1; everything else is an index.
 */
export interface Plan {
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
  readonly portFollows: readonly PortFollowPlan[];
  readonly ports: readonly PortPlan[];
  readonly buttons: readonly ButtonPlan[];
  readonly knob?: KnobPlan;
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

export interface PinPlan {
  readonly pin: number;
  /** The chip that the pin is on. Absent for a GPIO. */
  readonly expander?: number;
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
}

/** One output pin of a chip. */
export interface TapPlan {
  readonly name: string;
  readonly selector: number;
  /** The board output that it drives, or 0. */
  readonly output: number;
  /** It feeds another chip. */
  readonly linked: boolean;
  /** Nothing at all hangs on its selector. */
  readonly spare: boolean;
  /** The selector position that is black, or 0. */
  readonly black: number;
  readonly gain?: number;
}

/** Some taps of one chip, one bit for each. */
export interface TapSet {
  readonly chip: number;
  readonly taps: number;
}

export interface SelectorPlan extends TapSet {
  /** The board outputs that it drives directly. */
  readonly outputs: readonly number[];
}

export interface InputPlan {
  readonly name: string;
  readonly kind: string;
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
  /** By input: the ways that it can get here. */
  readonly paths: readonly (readonly Path[] | null)[];
}

export interface OutputPlan {
  readonly name: string;
  readonly kind: string;
  /** The inputs that can reach it, lowest first. */
  readonly inputs: readonly number[];
  readonly lanes: readonly LanePlan[];
  /** The other outputs on the same selectors. */
  readonly mates: readonly number[];
  /** Its route competes with others for links between chips. */
  readonly linked: boolean;
  readonly canMute: boolean;
  /** The detector that can find sources for it. */
  readonly detector?: number;
  readonly gain?: number;
  readonly auto: string;
}

export type ControlKind =
  "gain" | "aux" | "overlay" | "colour" | "invert-y" | "invert-c" | "standard" | "blackout" | "supply";

/** Anything of a chip that can be set, other than routes and mutes. */
export interface ControlPlan {
  readonly kind: ControlKind;
  /** Tells controls of one kind apart: the first output for a gain, else a count from 0. */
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

export interface RouteFollowPlan {
  readonly control: number;
  readonly output: number;
  /** By input, with 0 for untied. */
  readonly values: readonly number[];
}

export interface PortFollowPlan {
  readonly control: number;
  readonly chip: number;
  readonly port: number;
}

export interface PortPlan {
  readonly name: string;
  readonly uart: number;
  readonly receive: number;
  readonly transmit: number;
  readonly baud: number;
  readonly protocol: string;
}

export interface Action {
  readonly type: "input" | "output" | "next" | "seek" | "mute" | "standby" | "preset" | "save" | "lock";
  readonly value: number;
}

export interface ButtonPlan {
  readonly pin: PinPlan;
  readonly press?: Action;
  readonly hold?: Action;
  readonly led?: PinPlan & { readonly activeLow: boolean };
}

export interface KnobPlan {
  readonly a: number;
  readonly b: number;
  readonly countsPerDetent: number;
  readonly push?: PinPlan;
}
