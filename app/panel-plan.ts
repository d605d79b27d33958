import { freeze } from "../drivers/freeze.js";

/** A GPIO, or a line of an expander. */
export interface PinPlan {
  readonly pin: number;
  /** The chip that the pin is on. Absent for a GPIO. */
  readonly expander?: number;
}

/** What a button or a remote's key can do, each with what follows its word. */
export const ACTIONS = freeze({
  input: "input",
  output: "output",
  route: "route",
  next: "nothing",
  previous: "nothing",
  seek: "nothing",
  auto: "nothing",
  mute: "nothing",
  "audio-mute": "nothing",
  standby: "nothing",
  preset: "preset",
  "next-preset": "nothing",
  "previous-preset": "nothing",
  save: "preset",
  lock: "nothing",
} as const);

export interface Action {
  readonly type: keyof typeof ACTIONS;
  /** Its input, output or preset, or 0. The input of a `route`. */
  readonly value: number;
  /** The output of a `route`. */
  readonly output?: number;
}

export interface ButtonPlan {
  readonly pin: PinPlan;
  /** It closes to the supply, and has a pull-down resistor of its own. */
  readonly activeHigh: boolean;
  readonly press?: Action;
  readonly hold?: Action;
  /** Held at power-on, it makes a factory reset. */
  readonly resets: boolean;
}

export interface LedPlan {
  readonly pin: PinPlan;
  readonly activeLow: boolean;
  /** It is lit while what this action does is in force. */
  readonly shows: Action;
}

export interface KnobPlan {
  readonly a: number;
  readonly b: number;
  readonly countsPerDetent: number;
  readonly push?: PinPlan;
  /** Held in at power-on, it makes a factory reset. */
  readonly resets: boolean;
}

export interface DisplayPlan {
  readonly chip: number;
}

/** An infrared receiver, whose output is low during a burst. */
export interface RemotePlan {
  readonly pin: number;
}

export interface PanelPlan {
  readonly buttons: readonly ButtonPlan[];
  /** With a button or without. */
  readonly leds: readonly LedPlan[];
  readonly knob?: KnobPlan;
  readonly display?: DisplayPlan;
  readonly remote?: RemotePlan;
}
