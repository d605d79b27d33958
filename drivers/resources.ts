import type { I2C, I2CClass, I2CConnection } from "./io.js";
import { checkInteger } from "./option-checks.js";

/** Opens a chip at the first of its `addresses` and its fastest clock, unless the caller says otherwise. */
export function openI2C(connection: I2CConnection, addresses: readonly number[], fastest: number): I2C {
  const { address = addresses[0], hz = fastest } = connection;
  if (!addresses.includes(address)) {
    const known = addresses.map((each) => `0x${each.toString(16)}`).join(", ");
    throw new RangeError(`address must be one of the 7-bit addresses ${known}`);
  }
  checkInteger("hz", hz, 1, fastest);
  return new (connection.io as I2CClass)({ ...connection, address, hz });
}

/** What a driver has opened, so that a constructor that fails half way leaves no pin taken. */
export class Resources {
  readonly #open: { close(): void }[] = [];

  add<T extends { close(): void }>(open: () => T): T {
    try {
      const resource = open();
      this.#open.push(resource);
      return resource;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    while (this.#open.length) this.#open.pop()?.close();
  }
}
