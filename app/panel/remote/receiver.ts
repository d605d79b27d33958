import type { Action } from "../../panel-plan.js";
import type { PulseTrain } from "../../platform.js";
import type { Unit } from "../../unit.js";
import { decode, type Frame } from "./decode.js";

/** A held key sends a frame every 108 or 114 ms, and one may be missed. */
const HELD_WITHIN_MS = 250;
/** Some NEC remotes repeat the whole frame, which only its timing tells from a second press. */
const NEC_FRAME_AGAIN_MS = 150;
const FIRST_REPEAT_MS = 500;
const REPEAT_MS = 300;

/** Turns what an infrared receiver sees into the actions that its keys have learnt. */
export class Receiver {
  readonly #unit: Unit;
  readonly #act: (action: Action) => void;
  readonly #capture: PulseTrain | undefined;
  #key: Exclude<Frame, "repeat"> | undefined;
  #heardAt = -Infinity;
  /** What the key in hand does again while it is held. */
  #repeating: Action | undefined;
  #repeatAt = 0;

  constructor(unit: Unit, pin: number, act: (action: Action) => void) {
    const { platform, scheduler } = unit;
    this.#unit = unit;
    this.#act = act;
    this.#capture =
      platform.PulseTrain &&
      new platform.PulseTrain({ pin, onReadable: () => scheduler.guard(() => this.#hear()) });
  }

  #hear(): void {
    const burst = this.#capture?.read();
    const frame = burst && decode(new Uint16Array(burst));
    if (!frame) return;
    const now = this.#unit.scheduler.now();
    if (this.#continues(frame, now - this.#heardAt)) {
      this.#heardAt = now;
      if (!this.#repeating || now < this.#repeatAt) return;
      this.#repeatAt = now + REPEAT_MS;
      this.#act(this.#repeating);
    } else if (frame !== "repeat") {
      const { protocol, address, command } = frame;
      const action = this.#unit.remoteKeys?.press({ protocol, address, command });
      this.#key = frame;
      this.#heardAt = now;
      this.#repeating = action?.type === "next" || action?.type === "previous" ? action : undefined;
      this.#repeatAt = now + FIRST_REPEAT_MS;
      if (action) this.#act(action);
    }
  }

  #continues(frame: Frame, gapMs: number): boolean {
    const key = this.#key;
    if (!key || gapMs > HELD_WITHIN_MS) return false;
    if (frame === "repeat") return key.protocol === "nec";
    // Only RC5 has a toggle, so this compares the protocols too.
    const isSame =
      frame.address === key.address && frame.command === key.command && frame.toggle === key.toggle;
    return isSame && (frame.protocol === "rc5" || gapMs <= NEC_FRAME_AGAIN_MS);
  }
}
