import type { Platform, PulseCaptureOptions } from "../../app/platform.js";
import { pinExists, type Machine } from "./machine.js";
import type { Net } from "./net.js";
import { MS } from "./world.js";

const STILL_US = 12 * MS;
const MOST_TIMES = 127;
const MOST_FRAMES = 4;

/** The infrared capture of `esp32/`. */
export function pulseCaptureClass(machine: Machine, gpio: (pin: number) => Net): Platform["PulseCapture"] {
  const { world } = machine;

  return class PulseCapture {
    readonly #frames: number[][] = [];
    readonly #onReadable: () => void;
    /** Of the frame that is coming in. */
    #times: number[] | undefined;
    #edgeAt = 0;
    #posted = false;

    constructor({ pin, onReadable }: PulseCaptureOptions) {
      if (!pinExists(pin) || machine.takenPins.has(pin)) throw new Error("in use");
      machine.takenPins.add(pin);
      this.#onReadable = onReadable;
      const net = gpio(pin);
      machine.watch(net, () => this.#edge(net.level === 0));
    }

    read(): ArrayBuffer | undefined {
      const frame = this.#frames.shift();
      return frame && Uint16Array.from(frame).buffer;
    }

    #edge(burstBegins: boolean): void {
      if (!this.#times) this.#times = burstBegins ? [] : undefined;
      else if (this.#times.length < MOST_TIMES) this.#times.push(Math.round(world.now - this.#edgeAt));
      const edgeAt = (this.#edgeAt = world.now);
      world.after(STILL_US, () => edgeAt === this.#edgeAt && this.#endFrame());
    }

    #endFrame(): void {
      const times = this.#times;
      this.#times = undefined;
      if (!times?.length || this.#frames.length === MOST_FRAMES) return;
      this.#frames.push(times);
      if (this.#posted) return;
      this.#posted = true;
      machine.post(() => {
        this.#posted = false;
        this.#onReadable.call(this);
      });
    }
  };
}
