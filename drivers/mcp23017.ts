import type { Digital, DigitalOptions, I2C, I2CConnection, Level } from "./io.js";
import { withBits } from "./bit-fields.js";
import { freeze } from "./freeze.js";
import { checkChoice, checkInteger } from "./option-checks.js";
import { openI2C } from "./resources.js";

export interface MCP23017Options {
  i2c: I2CConnection;
  /** Pins read from the last `sample()` and not from the bus, for callers that poll many at once. */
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
const UNKNOWN = -1;

const INPUT = 0;
const INPUT_PULL_UP = 1;
const OUTPUT = 8;
const MODES = freeze([INPUT, INPUT_PULL_UP, OUTPUT]);

/** 16-line expander. Pins 0-7 are GPA0-7 and pins 8-15 are GPB0-7. A change of any input pulls INT low. */
export default class MCP23017 {
  /** While this is set, changes to the pins wait for a `commit` after it is cleared. */
  held = false;
  readonly #io: I2C;
  readonly #cached: boolean;
  readonly #address = Uint8Array.of(GPIO);
  readonly #ports = new Uint8Array(2);
  #taken = 0;
  #outputs = 0;
  #pullUps = 0;
  #latch = 0;
  /** The latch without the writes that the chip has yet to accept. */
  #accepted = 0;
  #sent = UNKNOWN;
  #levels = 0xffff;

  /** The `Digital` class of ECMA-419, less its callbacks. Its options need `expander` as well: see `pin`. */
  static readonly Digital = class ExpanderPin implements Digital {
    static readonly Input = INPUT;
    static readonly InputPullUp = INPUT_PULL_UP;
    static readonly Output = OUTPUT;
    readonly #chip: MCP23017;
    readonly #inverted: boolean;
    readonly #output: boolean;
    #mask: number;

    constructor(options: DigitalOptions & { expander: MCP23017 }) {
      const chip = (this.#chip = options.expander);
      const mask = (this.#mask = 1 << checkInteger("pin", options.pin, 0, 15));
      checkChoice("mode", options.mode, MODES);
      if (chip.#taken & mask) throw new Error("in use");
      this.#inverted = options.activeLow ?? false;
      this.#output = options.mode === OUTPUT;
      const high = this.#output && !!options.initialValue !== this.#inverted;
      chip.#latch = withBits(chip.#latch, mask, high);
      chip.#accepted = withBits(chip.#accepted, mask, high);
      chip.#setUp(mask, options.mode);
      try {
        chip.commit();
      } catch (error) {
        chip.#setUp(mask, undefined);
        throw error;
      }
    }

    read(): number {
      if (this.#output) throw new Error("can't read output");
      const chip = this.#chip;
      const levels = chip.#cached ? chip.#levels : chip.sample();
      return !!(levels & this.#mask) !== this.#inverted ? 1 : 0;
    }

    write(level: Level): void {
      if (!this.#output) throw new Error("can't write input");
      const chip = this.#chip;
      chip.#latch = withBits(chip.#latch, this.#mask, !!level !== this.#inverted);
      chip.commit();
    }

    /** The pin becomes an input with the next transfer. */
    close(): void {
      this.#chip.#setUp(this.#mask, undefined);
      this.#mask = 0;
    }
  };

  constructor(options: MCP23017Options) {
    this.#io = openI2C(options.i2c, ADDRESSES, FASTEST);
    this.#cached = options.cached ?? false;
  }

  /** OLATA and OLATB as last written, or undefined when the chip may hold anything. */
  get registers(): number[] | undefined {
    return this.#sent === UNKNOWN ? undefined : [this.#sent & 0xff, this.#sent >> 8];
  }

  get hasInputs(): boolean {
    return this.#taken !== this.#outputs;
  }

  /** Options that put a line of another driver on this expander. */
  pin(pin: number): { io: typeof MCP23017.Digital; expander: MCP23017; pin: number } {
    return { io: MCP23017.Digital, expander: this, pin };
  }

  /** Sends all that `changes` does to the pins together. */
  batch(changes: () => void): void {
    const outer = this.held;
    this.held = true;
    try {
      changes();
    } catch (error) {
      this.#latch = this.#accepted;
      throw error;
    } finally {
      this.held = outer;
    }
    this.commit();
  }

  /** Reads all 16 lines, pin 0 in bit 0, which also releases INT. */
  sample(): number {
    this.#io.write(this.#address);
    this.#io.read(this.#ports);
    return (this.#levels = this.#ports[0] | (this.#ports[1] << 8));
  }

  /** Writes the whole state again. */
  refresh(): void {
    this.#sent = UNKNOWN;
    this.commit();
  }

  close(): void {
    this.#io.close();
  }

  #setUp(mask: number, mode: number | undefined): void {
    this.#taken = withBits(this.#taken, mask, mode !== undefined);
    this.#outputs = withBits(this.#outputs, mask, mode === OUTPUT);
    this.#pullUps = withBits(this.#pullUps, mask, mode === INPUT_PULL_UP);
    this.#sent = UNKNOWN;
  }

  /** Sends what has changed. If that fails, the writes to the pins are taken back. */
  commit(): void {
    const latch = this.#latch;
    const sent = this.#sent;
    if (this.held || latch === sent) return;
    const changed = sent === UNKNOWN ? 0xffff : latch ^ sent;
    this.#sent = UNKNOWN;
    this.#latch = this.#accepted;
    // The latch goes before the directions, so that a new output does not glitch.
    if (!(changed & 0xff00)) this.#io.write(Uint8Array.of(OLAT, latch));
    else if (!(changed & 0x00ff)) this.#io.write(Uint8Array.of(OLAT + 1, latch >> 8));
    else this.#io.write(Uint8Array.of(OLAT, latch, latch >> 8));
    if (sent === UNKNOWN) this.#io.write(this.#setUpMessage());
    this.#latch = this.#accepted = this.#sent = latch;
  }

  #setUpMessage(): Uint8Array {
    const inputs = ~this.#outputs;
    const watched = this.#taken & inputs;
    const pullUps = this.#pullUps;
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
