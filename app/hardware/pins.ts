import type { Expander as ExpanderDriver } from "../../drivers/expander.js";
import type { Digital } from "../../drivers/io.js";
import type { PinOptions } from "../../drivers/line.js";
import type { PinPlan } from "../panel-plan.js";
import type { Platform } from "../platform.js";
import type { Scheduler } from "../scheduler.js";

export interface Input {
  /** Undefined while its expander is dead, or has yet to be read. */
  read(): number | undefined;
  /** Makes the next `read` tell of now, where no interrupt keeps it fresh. */
  reread?(): void;
}

/** What `Pins` needs of an expander's adapter. */
export interface Expander {
  readonly driver: ExpanderDriver;
  watch(pin: number, onEdge: () => void): void;
  /** Opens a pin without a transfer, so that a missing expander is no obstacle. */
  open(pin: number, mode: number, activeLow: boolean): Digital;
  /** Whether its inputs can be believed. */
  readonly sampled: boolean;
  /** Reads its inputs, unless INT says that none has changed. */
  look(): void;
}

/** Makes a GPIO and a line of an expander look alike. */
export class Pins {
  /** By chip. */
  readonly expanders: Expander[] = [];
  readonly #Digital: Platform["Digital"];
  readonly #scheduler: Scheduler;

  constructor(Digital: Platform["Digital"], scheduler: Scheduler) {
    this.#Digital = Digital;
    this.#scheduler = scheduler;
  }

  /** For a driver's line. */
  options({ pin, expander }: PinPlan, onEdge?: () => void): PinOptions {
    if (expander === undefined) return { io: this.#Digital, pin, ...this.#interrupt(onEdge) };
    if (onEdge) this.expanders[expander].watch(pin, onEdge);
    return this.expanders[expander].driver.pin(pin);
  }

  /** It is pulled to its inactive level where the pin can do that. */
  input({ pin, expander }: PinPlan, activeLow: boolean, onEdge: () => void): Input {
    const Digital = this.#Digital;
    if (expander === undefined) {
      const mode = activeLow ? Digital.InputPullUp : Digital.InputPullDown;
      return new Digital({ pin, mode, activeLow, ...this.#interrupt(onEdge) });
    }
    const chip = this.expanders[expander];
    chip.watch(pin, onEdge);
    return new ExpanderInput(
      chip,
      chip.open(pin, activeLow ? Digital.InputPullUp : Digital.Input, activeLow),
    );
  }

  /** It starts inactive. */
  output({ pin, expander }: PinPlan, activeLow: boolean): Digital {
    const mode = this.#Digital.Output;
    return expander === undefined
      ? new this.#Digital({ pin, mode, activeLow })
      : this.expanders[expander].open(pin, mode, activeLow);
  }

  /** Holds back the expanders' transfers, or lets them go again. */
  hold(held: boolean): void {
    this.expanders.forEach(({ driver }) => (driver.held = held));
  }

  /** Ends a `hold`, and sends these expanders one transfer each. */
  commit(expanders: readonly number[]): void {
    this.hold(false);
    for (const expander of expanders) this.expanders[expander].driver.commit();
  }

  #interrupt(onEdge: (() => void) | undefined): { edge: number; onReadable(): void } | undefined {
    const { Rising, Falling } = this.#Digital;
    return onEdge && { edge: Rising | Falling, onReadable: () => this.#scheduler.guard(onEdge) };
  }
}

class ExpanderInput implements Input {
  readonly #expander: Expander;
  readonly #pin: Input;

  constructor(expander: Expander, pin: Input) {
    this.#expander = expander;
    this.#pin = pin;
  }

  read(): number | undefined {
    return this.#expander.sampled ? this.#pin.read() : undefined;
  }

  reread(): void {
    this.#expander.look();
  }
}
