import type { Crash } from "../app/platform.js";
import { freeze } from "../drivers/freeze.js";

/** XS calls the global of this name before it gives up. It is all C, so that it needs no memory. */
function abort(this: unknown, why: string, exception: unknown): void {
  return native("restart_abort").call(this, why, exception);
}
Object.defineProperty(globalThis, "abort", { value: abort });

export function lastCrash(this: unknown): Crash | undefined {
  return native<Crash | undefined>("restart_last_crash").call(this);
}

export function restart(this: unknown): void {
  return native("restart_now").call(this);
}

export const retained = freeze({
  read(): number {
    return native<number>("restart_read_retained").call(this);
  },
  write(value: number): void {
    return native("restart_write_retained").call(this, value);
  },
});
