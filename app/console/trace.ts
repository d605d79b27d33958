import type { Transfer } from "../hardware/bus.js";
import { hex } from "../text.js";
import type { Unit } from "../unit.js";
import type { Caller, Row } from "./command.js";

const MAX_WAITING = 16;
const MAX_BYTES_SHOWN = 16;

/** Bus transfers that wait to be printed. The bus is faster than the line, so some may be skipped. */
export class Trace {
  /** Those that no change caused are shown too. */
  readonly all: boolean;
  readonly #unit: Unit;
  readonly #listener: (transfer: Transfer) => void;
  readonly #waiting: Transfer[] = [];
  #skipped = 0;

  constructor(unit: Unit, all: boolean, caller: Caller) {
    this.all = all;
    this.#unit = unit;
    this.#listener = (transfer) => {
      if (!all && !unit.hardware.committing) return;
      if (this.#skipped || this.#waiting.length >= MAX_WAITING) this.#skipped++;
      else this.#waiting.push({ ...transfer, bytes: transfer.bytes.slice(0, MAX_BYTES_SHOWN) });
      caller.wake();
    };
    for (const { listeners } of unit.hardware.buses) listeners.push(this.#listener);
  }

  close(): void {
    for (const { listeners } of this.#unit.hardware.buses)
      listeners.splice(listeners.indexOf(this.#listener), 1);
  }

  next(): Row | undefined {
    const transfer = this.#waiting.shift();
    if (!transfer) {
      const skipped = this.#skipped;
      this.#skipped = 0;
      return skipped ? { type: "trace", text: `i2c: ${skipped} transfers not shown`, skipped } : undefined;
    }
    const { id, i2c: { bus, address } = { bus: 0, address: 0 } } = this.#unit.plan.chips[transfer.chip];
    const { read, ack } = transfer;
    const bytes = read && !ack ? [] : Array.from(transfer.bytes);
    const text = `i2c bus ${bus} 0x${hex(address)} ${id} ${read ? "read" : "write"} ${bytes.map(hex).join(" ")}${ack ? "" : " (no answer)"}`;
    return { type: "trace", text, bus, address, read, bytes, ack };
  }
}
