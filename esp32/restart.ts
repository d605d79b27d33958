import type { Crash } from "../app/platform.js";
import { freeze } from "../drivers/freeze.js";

function beginAbort(this: unknown): void {
  return native("restart_begin_abort").call(this);
}

function abort(this: unknown, why: string, exception: unknown): void {
  return native("restart_abort").call(this, why, exception);
}

// XS calls this global before it gives up. The getter runs before XS needs any memory for the call.
Object.defineProperty(globalThis, "abort", {
  get() {
    beginAbort();
    return abort;
  },
});

/** Without it, an overflow of the C stack ends in a panic that hides the cause. */
export function reserveStackForCrash(this: unknown): void {
  return native("restart_reserve_stack").call(this);
}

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
