import type { SerialFault } from "../../app/platform.js";

/** A UART's input that waits to be read, with each fault at its place among the bytes. */
export class ReceiveBuffer {
  readonly #capacity: number;
  readonly #bytes: number[] = [];
  /** `at` counts the bytes that were kept before it, since the port was opened. */
  readonly #faults: { at: number; cause: SerialFault }[] = [];
  #taken = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get count(): number {
    return this.#bytes.length;
  }

  /** Every byte before the next fault has been taken. */
  get atFault(): boolean {
    return this.#faults.length > 0 && this.#faults[0].at === this.#taken;
  }

  add(byte: number): void {
    if (this.count < this.#capacity) this.#bytes.push(byte);
    else this.addFault("overflow");
  }

  /** Faults with no byte between them are one. */
  addFault(cause: SerialFault): void {
    const at = this.#taken + this.count;
    if (this.#faults[this.#faults.length - 1]?.at !== at) this.#faults.push({ at, cause });
  }

  take(most: number): number[] {
    const beforeFault = this.#faults.length ? this.#faults[0].at - this.#taken : this.count;
    const bytes = this.#bytes.splice(0, Math.min(most, beforeFault));
    this.#taken += bytes.length;
    return bytes;
  }

  takeFault(): SerialFault | undefined {
    return this.atFault ? this.#faults.shift()?.cause : undefined;
  }
}
