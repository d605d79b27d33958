import type { Crash } from "../../app/platform.js";

/** How one run of the firmware ended, as the next one learns of it. */
export interface Ending {
  readonly reason: string;
  readonly crash?: Crash;
  /** The GPIOs let go, as they do in a reset of the whole chip. Otherwise they keep their levels. */
  readonly releasesPins?: true;
}

export function aborted(abort: string, exception = ""): Ending {
  return Object.freeze({ reason: "Software", crash: Object.freeze({ abort, exception }) });
}

export const POWER_ON: Ending = Object.freeze({ reason: "Power-On", releasesPins: true });
export const ASKED: Ending = Object.freeze({ reason: "Software" });

/** The ways in which the ESP32 alone can restart, by their names in a script. */
export const RESTARTS = Object.freeze({
  watchdog: Object.freeze({ reason: "Task WDT" }),
  exception: aborted("unhandled exception", "Error: thrown by the simulator"),
  memory: aborted("memory full"),
  stack: aborted("JavaScript stack overflow"),
  panic: Object.freeze({ reason: "Panic" }),
  "brown-out": Object.freeze({ reason: "Brownout", releasesPins: true }),
  // The chip cannot tell its EN pin from power-on.
  reset: POWER_ON,
}) satisfies Record<string, Ending>;

export type RestartCause = keyof typeof RESTARTS;
