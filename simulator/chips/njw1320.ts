import { bits, ChipModel } from "./model.js";

export class NJW1320Model extends ChipModel {
  override readonly fastestHz = 100_000;
  /** What is driven onto PORT0 to PORT3. An open pin reads as low. */
  readonly ports = ["low", "low", "low", "low"];
  #data = [0, 0, 0];

  get aux(): string[] {
    return [0, 1, 2, 3].map((line) => this.auxLevel(line));
  }

  auxLevel(line: number): string {
    return ["low", "mid", "undefined", "high"][bits(this.#data[2], 7 - 2 * line, 6 - 2 * line)];
  }

  reset(): void {
    this.#data = [0, 0, 0];
  }

  override write(bytes: readonly number[]): void {
    if (bytes.length !== 3) return this.violation(`a write must be three data bytes, not ${bytes.length}`);
    this.#data = [...bytes];
    if (this.aux.includes("undefined")) this.violation("AUX code 10 is undefined");
  }

  override read(count: number): number[] {
    if (count !== 1) this.violation(`a read must be one byte, not ${count}`);
    const codes = this.ports.map((level) => (level === "high" ? "11" : level === "mid" ? "01" : "00"));
    return new Array<number>(count).fill(parseInt(codes.join(""), 2));
  }

  override through(output: string): string | null {
    const [first, second] = this.#data;
    if (output === "out1") return `in${bits(first, 5, 4) + 1}`;
    if (output === "out2") return bits(first, 7) ? null : `in${bits(first, 2, 1) + 1}`;
    return bits(first, 6) ? null : `in${bits(second, 7, 6) + 1}`;
  }

  override describe(): string {
    const gains = [bits(this.#data[0], 3), bits(this.#data[0], 0), bits(this.#data[1], 5)].map((bit) =>
      bit ? 0 : 6,
    );
    return `${this.routes(["out1", "out2", "out3"])} gains ${gains.join("/")} dB aux ${this.aux.join("/")}`;
  }
}
