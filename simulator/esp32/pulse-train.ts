import type { Platform, PulseTrainOptions } from "../../app/platform.js";
import { closedError, isInputOnly, pinExists, type Machine } from "./machine.js";
import type { Net } from "./net.js";
import { MS } from "./world.js";

const STILL_US = 12 * MS;
const MOST_TIMES = 255;

/** The infrared capture of `esp32/`. */
export function pulseTrainClass(machine: Machine, gpio: (pin: number) => Net): Platform["PulseTrain"] {
  const { world } = machine;

  return class PulseTrain {
    readonly #options: PulseTrainOptions;
    readonly #unwatch: () => void;
    #open = true;
    #arriving: number[] | undefined;
    #captured: number[] | undefined;
    #edgeAt = 0;
    /** The receiver stops at the end of a burst, until its callback has run. */
    #posted = false;

    constructor(options: PulseTrainOptions) {
      const { pin } = options;
      if (!pinExists(pin) || machine.takenPins.has(pin)) throw new Error("in use");
      machine.takenPins.add(pin);
      this.#options = options;
      const net = gpio(pin);
      if (!machine.halted) net.setController(undefined, isInputOnly(pin) ? undefined : 1);
      this.#unwatch = machine.watch(net, () => this.#edge(net.level === 0));
    }

    read(): ArrayBuffer | undefined {
      if (!this.#open) throw closedError();
      const times = this.#captured;
      this.#captured = undefined;
      return times && Uint16Array.from(times).buffer;
    }

    close(): void {
      if (this.#open) machine.takenPins.delete(this.#options.pin);
      this.#open = false;
      this.#unwatch();
    }

    #edge(markBegins: boolean): void {
      if (this.#posted) return;
      if (!this.#arriving) this.#arriving = markBegins ? [] : undefined;
      else if (this.#arriving.length < MOST_TIMES) this.#arriving.push(Math.round(world.now - this.#edgeAt));
      const edgeAt = (this.#edgeAt = world.now);
      world.after(STILL_US, () => edgeAt === this.#edgeAt && this.#endBurst());
    }

    #endBurst(): void {
      const times = this.#arriving;
      this.#arriving = undefined;
      if (!times?.length) return;
      this.#posted = true;
      machine.post(() => {
        this.#posted = false;
        this.#captured = times;
        if (this.#open) this.#options.onReadable.call(this);
      });
    }
  };
}
