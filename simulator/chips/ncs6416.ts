import { ChipModel, type Socket } from "./model.js";

// Tables 6 and 7 of the datasheet: the five high bits of a byte, and the three low ones.
const OUTPUT_PINS: Readonly<Record<string, string | undefined>> = Object.freeze({
  "00000": "pin18",
  "00100": "pin14",
  "00010": "pin16",
  "00001": "pin17",
  "00101": "pin13",
  "00011": "pin15",
});
const INPUT_PINS: Readonly<Record<string, string>> = Object.freeze({
  "000": "pin5",
  "100": "pin8",
  "010": "pin3",
  "110": "pin20",
  "001": "pin6",
  "101": "pin10",
  "011": "pin1",
  "111": "pin11",
});

export class NCS6416Model extends ChipModel {
  override readonly fastestHz = 100_000;
  readonly #ties = new Map<string, string>();

  constructor(socket: Socket) {
    super(socket);
    this.reset();
  }

  /** Its state is then undefined, so each output goes to some input other than the one it had. */
  reset(): void {
    for (const output of Object.values(OUTPUT_PINS).sort() as string[]) {
      const others = Object.values(INPUT_PINS)
        .sort()
        .filter((input) => input !== this.#ties.get(output));
      this.#ties.set(output, others[Math.floor(this.socket.world.random() * others.length)]);
    }
  }

  override write(bytes: readonly number[]): void {
    if (bytes.length !== 1) return this.violation(`a transfer must be one tie, not ${bytes.length} bytes`);
    const digits = bytes[0].toString(2).padStart(8, "0");
    const output = OUTPUT_PINS[digits.slice(0, 5)];
    if (output) this.#ties.set(output, INPUT_PINS[digits.slice(5)]);
    else this.violation(`output code ${digits.slice(0, 5)} is not used`);
  }

  override through(output: string): string | null {
    return this.#ties.get(output) ?? null;
  }

  override describe(): string {
    return this.routes([...this.#ties.keys()]);
  }
}
