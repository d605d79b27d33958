import type { I2C, I2COptions } from "../../drivers/io.js";
import type { BusPlan } from "../plan.js";
import type { Platform } from "../platform.js";

/** The longest transfer of any driver at 100 kHz or less. */
const LONGEST_TRANSFER_BITS = 20 * 9;
const LEAST_TIMEOUT_MS = 4;
const STUCK_PROBE_MS = 500;
/** A device that is half way through a byte lets go of SDA within nine clocks. */
const RECOVERY_CLOCKS = 9;

export class ChipFault extends Error {
  readonly chip: number;

  constructor(chip: number) {
    super("no answer");
    this.chip = chip;
  }
}

export interface Transfer {
  readonly chip: number;
  readonly read: boolean;
  readonly bytes: Uint8Array;
  readonly ack: boolean;
}

/** What drivers are given as their I2C. It names the chip in a failure, and survives a reopening of the bus. */
export class BusDevice implements I2C {
  readonly address: number;
  readonly #bus: Bus;
  readonly #chip: number;
  #io: I2C | undefined;

  constructor(options: I2COptions & { bus: Bus; chip: number }) {
    this.address = options.address;
    this.#bus = options.bus;
    this.#chip = options.chip;
    this.#bus.devices.push(this);
  }

  write(bytes: Uint8Array): void {
    this.#transfer(false, bytes);
  }

  read(into: Uint8Array): void {
    this.#transfer(true, into);
  }

  /** The next transfer opens it again. */
  close(): void {
    this.#io?.close();
    this.#io = undefined;
  }

  #transfer(read: boolean, bytes: Uint8Array): void {
    const bus = this.#bus;
    let ack = !bus.jammed;
    const started = bus.platform.ticks();
    try {
      if (ack) (this.#io ??= bus.open(this.address))[read ? "read" : "write"](bytes);
    } catch {
      ack = false;
      bus.jammed = ((bus.platform.ticks() - started) | 0) >= bus.timeoutMs - 1;
    }
    bus.answered = ack;
    for (let i = 0; i < bus.listeners.length; i++) bus.listeners[i]({ chip: this.#chip, read, bytes, ack });
    if (!ack) throw new ChipFault(this.#chip);
  }
}

export class Bus {
  readonly devices: BusDevice[] = [];
  readonly plan: BusPlan;
  /** The last transfer worked, so SDA is not stuck. */
  answered = false;
  /** A transfer timed out. Until `free` works, the rest fail at once and do not each wait as long. */
  jammed = false;
  /** How often SDA was found held low. */
  stuckCount = 0;
  readonly listeners: ((transfer: Transfer) => void)[] = [];
  readonly platform: Platform;
  /** The SDK's own 400 ms would hold up the panel and every port. */
  readonly timeoutMs: number;
  readonly #port: number;

  constructor(platform: Platform, plan: BusPlan, port: number) {
    this.platform = platform;
    this.plan = plan;
    this.#port = port;
    this.timeoutMs = Math.max(LEAST_TIMEOUT_MS, Math.ceil((LONGEST_TRANSFER_BITS * 1000) / plan.hz) + 2);
  }

  open(address: number): I2C {
    const { data, clock, hz } = this.plan;
    return new this.platform.I2C({ data, clock, hz, address, timeout: this.timeoutMs, port: this.#port });
  }

  /** Clocks the bus until SDA is released, and returns whether it is. Devices reopen as they are used. */
  free(): boolean {
    this.jammed = !this.#release();
    return !this.jammed;
  }

  #release(): boolean {
    for (const device of this.devices) device.close();
    const { Digital } = this.platform;
    let data = new Digital({ pin: this.plan.data, mode: Digital.InputPullUp });
    if (data.read()) {
      data.close();
      return true;
    }
    this.stuckCount++;
    const clock = new Digital({ pin: this.plan.clock, mode: Digital.OutputOpenDrain, initialValue: 1 });
    for (let pulse = 0; pulse < RECOVERY_CLOCKS && !data.read(); pulse++) {
      clock.write(0);
      clock.write(1);
    }
    const released = data.read() === 1;
    data.close();
    if (released) {
      // A START and a STOP put every device back to idle.
      data = new Digital({ pin: this.plan.data, mode: Digital.OutputOpenDrain, initialValue: 0 });
      data.write(1);
      data.close();
    }
    clock.close();
    return released;
  }

  /** The addresses that answer, or undefined when the bus is stuck: a probe would then block for a second. */
  probe(addresses: readonly number[]): number[] | undefined {
    if (!this.free()) return undefined;
    const found: number[] = [];
    const nothing = new Uint8Array(0);
    for (const address of addresses) {
      const started = this.platform.ticks();
      const io = this.open(address);
      if (io.write(nothing) === undefined) found.push(address);
      io.close();
      // It stuck just now, and a few more such waits would trip the watchdog.
      if (((this.platform.ticks() - started) | 0) > STUCK_PROBE_MS) return undefined;
    }
    return found;
  }
}
