import { Expander } from "./expander.js";
import { freeze } from "./freeze.js";
import type { I2C, I2CConnection } from "./io.js";
import { openI2C } from "./resources.js";

export interface MCP23017Options {
  i2c: I2CConnection;
  /** Pins read from the last `sample()` and not from the bus, for callers that look at many at once. */
  cached?: boolean;
}

const ADDRESSES = freeze([0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27]);
const FASTEST = 400_000;

// With BANK = 0 each register's port B follows its port A, and the address steps by itself.
const IODIR = 0x00;
const GPIO = 0x12;
const OLAT = 0x14;
/** INTA and INTB both follow both ports, and are open drain, so the 5 V part can share a 3.3 V pull-up. */
const IOCON_MIRROR_ODR = 0x44;
const ALL_PINS = 0xffff;

/** 16-line expander. Pins 0-7 are GPA0-7 and pins 8-15 are GPB0-7. A change of any input pulls INT low. */
export default class MCP23017 extends Expander {
  readonly #io: I2C;
  readonly #address = new Uint8Array(1);
  readonly #ports = new Uint8Array(2);
  #drivesPins = false;

  constructor(options: MCP23017Options) {
    super(16, options.cached);
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
  }

  /** OLATA and OLATB as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.sent === undefined ? undefined : [this.sent & 0xff, this.sent >> 8];
  }

  close(): void {
    this.#io.close();
  }

  protected readLevels(): number {
    return this.#readPair(GPIO);
  }

  /** A reset makes every pin an input. */
  protected override wasReset(): boolean {
    if (!this.#drivesPins || this.#readPair(IODIR) !== ALL_PINS) return false;
    this.#drivesPins = false;
    return true;
  }

  protected send(latch: number, before: number | undefined): void {
    const changed = before === undefined ? ALL_PINS : latch ^ before;
    // The latch goes before the directions, so that a new output does not glitch.
    if (!(changed & 0xff00)) this.#io.write(Uint8Array.of(OLAT, latch));
    else if (!(changed & 0x00ff)) this.#io.write(Uint8Array.of(OLAT + 1, latch >> 8));
    else this.#io.write(Uint8Array.of(OLAT, latch, latch >> 8));
    if (before !== undefined) return;
    this.#io.write(this.#setUpMessage());
    this.#drivesPins = this.outputs !== 0;
  }

  #readPair(register: number): number {
    this.#address[0] = register;
    this.#io.write(this.#address);
    this.#io.read(this.#ports);
    return this.#ports[0] | (this.#ports[1] << 8);
  }

  #setUpMessage(): Uint8Array {
    const inputs = ~this.outputs;
    const watched = this.taken & inputs;
    // No unused pin may float: GPA7 or GPB7 changing during a read can corrupt SDA.
    const pullUps = this.pullUps | ~this.taken;
    // prettier-ignore
    return Uint8Array.of(
      IODIR, inputs, inputs >> 8,
      0, 0, // IPOL
      watched, watched >> 8, // GPINTEN
      0, 0, 0, 0, // DEFVAL, INTCON
      IOCON_MIRROR_ODR, IOCON_MIRROR_ODR,
      pullUps, pullUps >> 8,
    );
  }
}
