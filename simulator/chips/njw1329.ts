import { MS } from "../esp32/world.js";
import { bits, TwoRegisterModel } from "./model.js";

export class NJW1329Model extends TwoRegisterModel {
  #negativeSince: number | undefined;
  #misordered = false;

  /** V- is below -3.0 V. Rails that the controller does not switch come up before it boots. */
  get powered(): boolean {
    const { chip, world } = this.socket;
    return (
      !chip.lines.vminus ||
      (this.#negativeSince !== undefined && world.now >= this.#negativeSince + chip.railDelayMs * MS)
    );
  }

  override linesChanged(): void {
    const { socket } = this;
    const negative = socket.level("vminus") === 1;
    const misordered = negative && socket.level("vplus") === 0;
    if (misordered && !this.#misordered)
      this.violation("wrong rail order: V- is on without V+, which can destroy the chip");
    this.#misordered = misordered;
    if (!socket.chip.lines.vminus || negative === (this.#negativeSince !== undefined)) return;
    this.reset();
    this.#negativeSince = negative ? socket.world.now : undefined;
    if (negative) socket.world.after(socket.chip.railDelayMs * MS, () => socket.changed());
  }

  override acknowledges(): boolean {
    if (!this.powered) this.violation("it was addressed before V- was below -3.0 V");
    return this.powered;
  }

  override write(bytes: readonly number[]): void {
    super.write(bytes);
    if (bits(this.registers[0], 0) || bits(this.registers[1], 5, 0))
      this.violation("an unassigned bit was set");
  }

  override through(output: string): string | null {
    const [first, second] = this.registers;
    if (!this.powered || !(bits(first, 1) || this.socket.level("ps") === 1)) return null;
    const code =
      output === "vout1" ? bits(first, 7, 5) : output === "vout2" ? bits(first, 4, 2) : bits(second, 7, 6);
    return code ? `${output[0]}in${code}` : null;
  }

  override detectorInput(output: string): string | null {
    return this.through(output);
  }

  override describe(): string {
    return this.routes(["vout1", "vout2", "yout"]) + (bits(this.registers[0], 1) ? "" : " power save");
  }
}
