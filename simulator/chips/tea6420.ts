import { bits, ChipModel } from "./model.js";

const MUTE = 0b101;

/** A data byte is X, two bits of output, two of gain from 6 dB down, and three of input. */
export class TEA6420Model extends ChipModel {
  override readonly fastestHz = 100_000;
  #bytes = [MUTE, MUTE, MUTE, MUTE];

  /** In dB, by output. */
  get gains(): number[] {
    return this.#bytes.map((byte) => 6 - 2 * bits(byte, 4, 3));
  }

  reset(): void {
    this.#bytes = [MUTE, MUTE, MUTE, MUTE];
  }

  override write(bytes: readonly number[]): void {
    for (const byte of bytes) {
      if (bits(byte, 2, 0) > MUTE) this.violation(`input code ${bits(byte, 2, 0)} is undefined`);
      else this.#bytes[bits(byte, 6, 5)] = byte;
    }
  }

  override through(output: string): string | null {
    const code = bits(this.#bytes[Number(output.slice("out".length)) - 1], 2, 0);
    return code === MUTE ? null : `in${code + 1}`;
  }

  override describe(): string {
    return `${this.routes(["out1", "out2", "out3", "out4"])} gains ${this.gains.join("/")} dB`;
  }
}
