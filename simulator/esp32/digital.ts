import type { Level } from "../../drivers/io.js";
import type { Platform } from "../../app/platform.js";
import { closedError, isInputOnly, pinExists, type Machine } from "./machine.js";
import type { Net } from "./net.js";

interface Options {
  pin?: number;
  mode?: number;
  edge?: number;
  activeLow?: boolean;
  initialValue?: number;
  onReadable?: (mask: number) => void;
}

const INPUT = 0;
const PULL_UP = 1;
const PULL_DOWN = 2;
const PULL_BOTH = 3;
const OUTPUT = 8;
const OPEN_DRAIN = 9;
const RISING = 1;
const FALLING = 2;

export function digitalClass(machine: Machine, gpio: (pin: number) => Net): Platform["Digital"] {
  return class Digital {
    static readonly Input = INPUT;
    static readonly InputPullUp = PULL_UP;
    static readonly InputPullDown = PULL_DOWN;
    static readonly InputPullUpDown = PULL_BOTH;
    static readonly Output = OUTPUT;
    static readonly OutputOpenDrain = OPEN_DRAIN;
    static readonly Rising = RISING;
    static readonly Falling = FALLING;
    readonly #pin: number;
    readonly #mode: number;
    readonly #inverted: Level;
    readonly #net: Net;
    #open = true;
    #written: Level | undefined;
    #posted = false;
    #unwatch: (() => void) | undefined;

    constructor({ pin, mode, edge = 0, activeLow, initialValue = 0, onReadable }: Options) {
      if (pin === undefined || mode === undefined) throw new Error("invalid");
      if (pin >= 64) throw new Error("invalid bank");
      if (!pinExists(pin)) throw new Error("invalid pin");
      if (machine.takenPins.has(pin)) throw new Error("in use");
      if (![INPUT, PULL_UP, PULL_DOWN, PULL_BOTH, OUTPUT, OPEN_DRAIN].includes(mode))
        throw new RangeError("invalid mode");
      if (onReadable !== undefined && typeof onReadable !== "function") throw new Error("not a function");
      if (onReadable && !edge) throw new RangeError("invalid edges");
      if (mode >= OUTPUT && isInputOnly(pin)) throw new RangeError("input only");
      if (pin >= 6 && pin <= 11) machine.world.violation(`GPIO ${pin} belongs to the flash chip`);
      machine.takenPins.add(pin);
      this.#pin = pin;
      this.#mode = mode;
      this.#inverted = activeLow ? 1 : 0;
      this.#net = gpio(pin);
      if (mode >= OUTPUT) this.write(initialValue);
      else if (!machine.halted)
        this.#net.setController(
          undefined,
          isInputOnly(pin) ? undefined : mode === PULL_UP ? 1 : mode === PULL_DOWN ? 0 : undefined,
        );
      if (onReadable) this.#unwatch = machine.watch(this.#net, () => this.#interrupt(edge, onReadable));
    }

    read(): number {
      if (!this.#open) throw closedError();
      if (this.#mode >= OUTPUT) throw new Error("can't read output");
      if (this.#net.floating && !machine.halted)
        machine.world.violation(`GPIO ${this.#pin} was read while it floats`);
      return this.#net.level ^ this.#inverted;
    }

    write(value: number): void {
      if (!this.#open) throw closedError();
      if (this.#mode < OUTPUT) throw new Error("can't write input");
      const level = ((value ? 1 : 0) ^ this.#inverted) as Level;
      if (level === this.#written || machine.halted) return;
      this.#written = level;
      machine.world.emit({ type: "gpio", pin: this.#pin, value: level });
      this.#net.setController(this.#mode === OPEN_DRAIN && level ? undefined : level);
      if (this.#net.contended) machine.world.violation(`GPIO ${this.#pin} is driven against something else`);
    }

    close(): void {
      if (!this.#open || machine.halted) return;
      this.#open = false;
      this.#unwatch?.();
      machine.takenPins.delete(this.#pin);
      this.#net.setController(undefined, 1);
    }

    /** Edges that come before the callback has run are merged into it. */
    #interrupt(edge: number, onReadable: (mask: number) => void): void {
      if (this.#posted || !(edge & (this.#net.level ^ this.#inverted ? RISING : FALLING))) return;
      this.#posted = true;
      machine.post(() => {
        this.#posted = false;
        if (this.#open) onReadable.call(this, 1 << (this.#pin & 31));
      });
    }
  };
}
