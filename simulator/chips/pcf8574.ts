import type { Level } from "../../drivers/io.js";
import type { Net } from "../esp32/net.js";
import { bits, ChipModel, type Socket } from "./model.js";

/** It has no registers but the latch. A 0 sinks its line, and a 1 is only a weak pull-up, as after a reset. */
export class PCF8574Model extends ChipModel {
  override readonly fastestHz = 100_000;
  readonly #nets: Net[] = [];
  /** As they were at the last read or write. */
  #seen = 0xff;

  constructor(socket: Socket) {
    super(socket);
    for (let pin = 0; pin < 8; pin++) {
      this.#nets.push(socket.net({ expander: socket.chip.id, pin }));
      this.#nets[pin].watch(() => socket.changed());
    }
    this.reset();
  }

  reset(): void {
    this.write([0xff]);
  }

  /** INT is low while any line differs from what was last seen, so it also clears when the line goes back. */
  override drives(): Level | undefined {
    return this.#levels === this.#seen ? undefined : 0;
  }

  override write(bytes: readonly number[]): void {
    for (const byte of bytes)
      this.#nets.forEach((net, pin) => {
        net.setController(bits(byte, pin) ? undefined : 0, 1);
        if (net.contended) this.violation(`line ${pin} is driven against something else`);
      });
    this.#seen = this.#levels;
  }

  override read(count: number): number[] {
    this.#seen = this.#levels;
    return new Array<number>(count).fill(this.#seen);
  }

  override describe(): string {
    return `P=${this.#levels.toString(2).padStart(8, "0")}`;
  }

  get #levels(): number {
    return this.#nets.reduce((byte, net, pin) => byte | (net.level << pin), 0);
  }
}
