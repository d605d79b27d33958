import type { I2C, I2CConnection } from "./io.js";
import { openI2C } from "./resources.js";

const ADDRESS = 0x4b;
const FASTEST = 400_000;
const UNKNOWN = -1;

/** The write-only registers of the NJW1328 and NJW1329, as one word with 00H in the high byte. */
export class RegisterPair {
  readonly #io: I2C;
  readonly #one = new Uint8Array(2);
  readonly #both = new Uint8Array(3);
  #sent = UNKNOWN;

  constructor(connection: I2CConnection) {
    this.#io = openI2C(connection, [ADDRESS], FASTEST);
  }

  /** What the chip is known to hold. */
  get bytes(): number[] | undefined {
    return this.#sent === UNKNOWN ? undefined : [this.#sent >> 8, this.#sent & 0xff];
  }

  forget(): void {
    this.#sent = UNKNOWN;
  }

  write(word: number): void {
    const changed = this.#sent === UNKNOWN ? 0xffff : word ^ this.#sent;
    if (!changed) return;
    let message = this.#one;
    if (!(changed & 0xff00)) {
      message[0] = 1;
      message[1] = word;
    } else if (!(changed & 0x00ff)) {
      message[0] = 0;
      message[1] = word >> 8;
    } else {
      // The select address steps from 00H to 01H by itself.
      message = this.#both;
      message[1] = word >> 8;
      message[2] = word;
    }
    this.#sent = UNKNOWN;
    this.#io.write(message);
    this.#sent = word;
  }

  close(): void {
    this.#io.close();
  }
}
