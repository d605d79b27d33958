import type { I2CClass } from "../../drivers/io.js";
import { bytesOf } from "./bytes.js";
import { closedError, isInputOnly, pinExists, type Machine } from "./machine.js";

/** The two wires of a bus, and all that is on them. Each call takes its time on the wire. */
export interface Wires {
  write(transfer: Transfer, bytes: readonly number[]): boolean;
  read(transfer: Transfer, count: number): number[] | undefined;
}

export interface Transfer {
  readonly address: number;
  readonly hz: number;
  readonly timeoutMs: number;
  /** A transfer that its restart cuts short reaches no chip. */
  readonly machine: { readonly halted: boolean };
}

interface Options {
  data?: number;
  clock?: number;
  address?: number;
  hz?: number;
  timeout?: number;
  port?: number;
  pullup?: boolean;
  format?: string;
}

interface Controller {
  readonly key: string;
  readonly data: number;
  readonly clock: number;
  readonly port: number | undefined;
  readonly addresses: Set<number>;
}

const CONTROLLERS = 2;
const SOURCE_HZ = 80_000_000;
const FIELD_COUNTS = 1024;
/** The least that standard-mode I2C allows. */
const START_SET_UP_S = 4.7e-6;
// A probe ignores the device's own clock and timeout.
const PROBE = Object.freeze({ hz: 100_000, timeoutMs: 1000 });

function required(options: Options, name: "data" | "clock" | "address"): number {
  if (!(name in options)) throw new RangeError(`${name} required`);
  const value = options[name];
  if (value === undefined) throw new Error("invalid");
  if (value < 0) throw new RangeError("negative");
  return value;
}

/** The IDF counts half a period into the START and STOP fields, and a quarter into the data hold, unchecked. */
function timingOverflows(hz: number): boolean {
  const half = Math.floor(SOURCE_HZ / hz / 2);
  return (
    half >= 2 * FIELD_COUNTS || (half >= FIELD_COUNTS && (half % FIELD_COUNTS) / SOURCE_HZ < START_SET_UP_S)
  );
}

export function i2cClass(machine: Machine, wiresAt: (data: number, clock: number) => Wires): I2CClass {
  const controllers = new Set<Controller>();

  return class I2C {
    readonly #controller: Controller;
    readonly #wires: Wires;
    readonly #transfer: Transfer;
    #open = true;

    constructor(options: Options) {
      const [data, clock, address] = [
        required(options, "data"),
        required(options, "clock"),
        required(options, "address"),
      ];
      const { hz = 0, timeout = 400, port, pullup = true, format = "buffer" } = options;
      const onPins = [...controllers].filter((each) => each.data === data && each.clock === clock);
      if (!onPins.length && [data, clock].some((pin) => !pinExists(pin) || machine.takenPins.has(pin)))
        throw new RangeError("inUse");
      if (address > 127) throw new RangeError("invalid address");
      if (onPins.some(({ addresses }) => addresses.has(address))) throw new RangeError("duplicate address");
      if (isInputOnly(data) || isInputOnly(clock)) throw new RangeError("unusable pins");
      if (!(hz > 0 && hz <= 20_000_000)) throw new RangeError("invalid hz");
      if (timeout < -1) throw new RangeError("invalid timeout");
      if (port !== undefined && (port < 0 || port >= CONTROLLERS)) throw new RangeError("invalid port");
      if (format !== "buffer") throw new RangeError("invalid format");
      if (timingOverflows(hz))
        machine.world.violation(`a clock of ${hz} Hz overflows the ESP32's I2C timing fields`);

      const key = `${port} ${pullup}`;
      let controller = onPins.find((each) => each.key === key);
      if (!controller) {
        const portTaken = port !== undefined && [...controllers].some((each) => each.port === port);
        if (controllers.size >= CONTROLLERS || portTaken) throw new Error("can't create bus");
        if (onPins.length) machine.world.violation("two I2C controllers were put on the same pins");
        controllers.add((controller = { key, data, clock, port, addresses: new Set() }));
        machine.takenPins.add(data).add(clock);
      }
      controller.addresses.add(address);
      this.#controller = controller;
      this.#wires = wiresAt(data, clock);
      this.#transfer = { address, hz, timeoutMs: timeout < 0 ? 60_000 : timeout, machine };
    }

    write(buffer: unknown): 1 | undefined {
      if (!this.#open) throw closedError();
      const bytes = Array.from(bytesOf(buffer));
      if (machine.halted) return undefined;
      if (!bytes.length) return this.#wires.write({ ...this.#transfer, ...PROBE }, bytes) ? undefined : 1;
      if (!this.#wires.write(this.#transfer, bytes)) throw new Error("write failed");
      return undefined;
    }

    read(target: unknown): ArrayBufferLike | number {
      if (!this.#open) throw closedError();
      const into = typeof target === "number" ? new Uint8Array(target) : bytesOf(target);
      const bytes = machine.halted ? [] : this.#wires.read(this.#transfer, into.length);
      if (!bytes) throw new Error("read failed");
      into.set(bytes);
      return typeof target === "number" ? into.buffer : into.length;
    }

    close(): void {
      if (!this.#open) return;
      this.#open = false;
      const { addresses, data, clock } = this.#controller;
      addresses.delete(this.#transfer.address);
      if (addresses.size) return;
      controllers.delete(this.#controller);
      machine.takenPins.delete(data);
      machine.takenPins.delete(clock);
    }
  };
}
