import type { Board, Level, Pin } from "./board.js";

/** One wire from a GPIO or a line of an expander. The wiring list prints these, and the checker judges the same. */
export interface Connection {
  readonly at: Pin;
  readonly to: string;
  readonly notes: readonly string[];
  /** The level at which its circuit holds it while the ESP32 is in reset. */
  readonly rests?: Level;
  /** Something else drives it, and may have it at the other level. */
  readonly wanders?: boolean;
  /** The controller drives it, and what it rests for: "the outputs stay muted". */
  readonly restsSoThat?: string;
}

export function levelOf(high: boolean): Level {
  return high ? "high" : "low";
}

export function voltsOf({ chips }: Board, { expander }: Pin): number {
  return chips.find(({ id }) => id === expander)?.volts ?? 3.3;
}

export function isOnPcf8574({ chips }: Board, { expander }: Pin): boolean {
  return chips.some(({ id, part }) => id === expander && part === "PCF8574");
}

export function pull(board: Board, at: Pin, level: Level): string {
  return level === "high" ? `10k pull-up to ${voltsOf(board, at)} V` : "10k pull-down";
}
