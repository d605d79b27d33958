import type { Level } from "../../drivers/io.js";
import { MS } from "../esp32/world.js";
import { bits, TwoRegisterModel } from "./model.js";

/** A supply's enable, and when that last changed. */
interface Rail {
  on: boolean;
  since: number;
}

export class NJW1329Model extends TwoRegisterModel {
  readonly #positive: Rail = { on: false, since: -Infinity };
  readonly #negative: Rail = { on: false, since: -Infinity };

  /** V- is below -3.0 V. Rails that the controller does not switch come up before it boots. */
  get powered(): boolean {
    return !this.socket.chip.lines.vminus || (this.#negative.on && this.#settled(this.#negative));
  }

  override drives(line: string): Level | undefined {
    if (line !== "good") return undefined;
    return this.powered ? 1 : 0;
  }

  override linesChanged(): void {
    const { socket } = this;
    const positiveMoved = this.#follow(this.#positive, "vplus");
    const negativeMoved = this.#follow(this.#negative, "vminus");
    if (positiveMoved || negativeMoved) this.#checkOrder(positiveMoved, negativeMoved);
    if (!negativeMoved) return;
    this.reset();
    if (this.#negative.on) socket.world.after(socket.chip.railDelayMs * MS, () => socket.changed());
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

  #follow(rail: Rail, line: string): boolean {
    if (rail.on === (this.socket.level(line) === 1)) return false;
    rail.on = !rail.on;
    rail.since = this.socket.world.now;
    return true;
  }

  #settled({ since }: Rail): boolean {
    return this.socket.world.now >= since + this.socket.chip.railDelayMs * MS;
  }

  /** The datasheet lets both rails move together, as they do in a reset. Firmware has to wait between them. */
  #checkOrder(positiveMoved: boolean, negativeMoved: boolean): void {
    const [positive, negative] = [this.#positive, this.#negative];
    const wrong = (how: string): void =>
      this.violation(`wrong rail order: ${how}, which can destroy the chip`);
    const delay = `${this.socket.chip.railDelayMs} ms`;
    if (negative.on && !positive.on) wrong("V- is on without V+");
    else if (this.socket.duringReset()) return;
    else if (negativeMoved && negative.on && !this.#settled(positive))
      wrong(`V- came on before V+ had its ${delay} to rise`);
    else if (positiveMoved && !positive.on && !this.#settled(negative))
      wrong(`V+ went off before V- had its ${delay} to fall`);
  }
}
