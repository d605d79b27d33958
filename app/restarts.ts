import { freeze } from "../drivers/freeze.js";
import { Topic, type Events } from "./events.js";
import type { Crash, Platform } from "./platform.js";
import type { Scheduler } from "./scheduler.js";
import { toAscii } from "./text.js";

/** A run that ends unasked before this is a failed boot. */
const HEALTHY_AFTER_MS = 10_000;
export const FAILED_BOOTS_FOR_SAFE_MODE = 3;
/** Time for the reply to whoever asked for a restart. */
const REPLY_MS = 300;
const LONGEST_EXCEPTION = 100;
/** In the retained word, in place of the count of failed boots. */
const ASKED_FOR = 0x100;

/** The SDK's reasons that mean a fault, by a word in each. */
const FAULTS = freeze([
  ["WDT", "watchdog"],
  ["Brownout", "brown-out"],
  ["Panic", "panic in native code"],
  ["Software", "unknown fault"],
]);

function crashCause({ abort, exception }: Crash): string {
  if (abort.includes("stack")) return "stack overflow";
  if (abort.includes("memory") || abort.includes("keys")) return "out of memory";
  return exception ? `exception: ${toAscii(exception.slice(0, LONGEST_EXCEPTION))}` : abort;
}

/** Why the unit last restarted, and whether it keeps failing to boot. */
export class Restarts {
  /** What went wrong, in words. Undefined after a power-on, or a restart that was asked for. */
  readonly fault: string | undefined;
  readonly safeMode: boolean;
  readonly #platform: Platform;
  readonly #scheduler: Scheduler;
  readonly #events: Events;

  /** This must come first at boot, so that whatever fails after it is counted. */
  constructor(platform: Platform, scheduler: Scheduler, events: Events) {
    const { retained, crash, restartReason } = platform;
    const asked = retained.read() === ASKED_FOR;
    const failedBoots = asked ? 0 : retained.read();
    retained.write(Math.min(failedBoots + 1, FAILED_BOOTS_FOR_SAFE_MODE));
    scheduler.set(() => retained.write(0), HEALTHY_AFTER_MS);
    this.#platform = platform;
    this.#scheduler = scheduler;
    this.#events = events;
    this.safeMode = failedBoots >= FAILED_BOOTS_FOR_SAFE_MODE;
    if (crash) this.fault = crashCause(crash);
    else if (!asked) this.fault = FAULTS.find(([word]) => restartReason.includes(word))?.[1];
  }

  /** This leaves safe mode too. */
  restart(): void {
    this.#scheduler.set(() => {
      this.#events.notify(Topic.Restarting);
      this.#platform.retained.write(ASKED_FOR);
      this.#platform.restart();
    }, REPLY_MS);
  }
}
