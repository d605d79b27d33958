import { bits, TwoRegisterModel } from "./model.js";

export class NJW1328Model extends TwoRegisterModel {
  override write(bytes: readonly number[]): void {
    super.write(bytes);
    const [first, second] = this.registers;
    if (bits(first, 7, 5) === 7 || bits(first, 4, 2) === 7) this.violation("CVBS select code 7 is undefined");
    if (bits(second, 4, 3) === 3) this.violation("component select code 3 is undefined");
  }

  override through(output: string): string | null {
    const muteBit = { vout1: 7, vout2: 6, vout3: 5, yout1: 2, yout2: 1 }[output] ?? 0;
    return bits(this.registers[1], muteBit) && this.socket.level("mute") !== 0
      ? this.#selected(output)
      : null;
  }

  override detectorInput(output: string, blindWhenMuted: boolean): string | null {
    if (!blindWhenMuted) return this.#selected(output);
    if (output === "vout3") return this.through(output);
    const pair = output.slice(0, -1);
    return this.through(`${pair}1`) ?? this.through(`${pair}2`);
  }

  override describe(): string {
    const gains = [1, 0].map((bit) => (bits(this.registers[0], bit) ? 6 : 4));
    return `${this.routes(["vout1", "vout2", "vout3", "yout1", "yout2"])} gains ${gains.join("/")} dB`;
  }

  #selected(output: string): string | null {
    const [first, second] = this.registers;
    if (!bits(second, 0)) return null;
    if (output.startsWith("y")) return `yin${bits(second, 4, 3) + 1}`;
    return `vin${(output === "vout3" ? bits(first, 4, 2) : bits(first, 7, 5)) + 1}`;
  }
}
