import type { Platform, PulseCountOptions } from "../../app/platform.js";
import { closedError, pinExists, type Machine } from "./machine.js";
import type { Net } from "./net.js";

/** `losesEdge` says whether this edge falls between the SDK's reading of the counter and its clearing. */
export function pulseCountClass(
  machine: Machine,
  gpio: (pin: number) => Net,
  losesEdge: () => boolean,
): Platform["PulseCount"] {
  return class PulseCount {
    readonly #pins: number[];
    readonly #unwatch: (() => void)[];
    #count = 0;
    #open = true;
    /** It calls back once, and again only after a read or a write. */
    #armed = true;

    constructor({ signal, control, onReadable }: PulseCountOptions) {
      this.#pins = [signal, control];
      if (this.#pins.some((pin) => !pinExists(pin) || machine.takenPins.has(pin)))
        throw new RangeError("in use");
      for (const pin of this.#pins) machine.takenPins.add(pin);
      const [a, b] = this.#pins.map(gpio);
      let posted = false;
      const count = (up: boolean): void => {
        if (losesEdge()) return;
        this.#count = (this.#count + (up ? 1 : -1)) | 0;
        if (!onReadable || !this.#armed || posted) return;
        this.#armed = false;
        posted = true;
        machine.post(() => {
          posted = false;
          onReadable.call(this);
        });
      };
      this.#unwatch = [
        machine.watch(a, () => count(a.level !== b.level)),
        machine.watch(b, () => count(a.level === b.level)),
      ];
    }

    read(): number {
      if (!this.#open) throw closedError();
      this.#armed = true;
      return this.#count;
    }

    write(count: number): void {
      this.read();
      this.#count = count;
    }

    close(): void {
      if (!this.#open) return;
      this.#open = false;
      for (const pin of this.#pins) machine.takenPins.delete(pin);
      for (const unwatch of this.#unwatch) unwatch();
    }
  };
}
