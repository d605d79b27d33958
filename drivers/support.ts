import type { I2C, I2CClass, I2CConnection } from "./io.js";

/** The linker freezes a class's prototype by itself, but not that of a generator, be it a function or a method. */
function freezePrototype(prototype: object | undefined): void {
  if (!prototype || Object.isFrozen(prototype)) return;
  Object.freeze(prototype);
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype)))
    if (typeof value === "function") freeze(value);
}

/** Freezes deeply, so that a preloaded table stays in flash and costs no RAM. */
export function freeze<const T>(value: T): T {
  if (typeof value === "function") freezePrototype(value.prototype as object | undefined);
  else if (typeof value === "object" && value !== null) {
    for (const member of Object.values(value)) freeze(member);
    Object.freeze(value);
  }
  return value;
}

export function checkInteger(name: string, value: unknown, lowest: number, highest: number): number {
  if (Number.isInteger(value) && (value as number) >= lowest && (value as number) <= highest)
    return value as number;
  throw new RangeError(`${name} must be a whole number from ${lowest} to ${highest}, not ${String(value)}`);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new RangeError(`${name} must be true or false, not ${String(value)}`);
}

/** Returns the position of `value` in `choices`. */
export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): number {
  const index = choices.indexOf(value);
  if (index >= 0) return index;
  throw new RangeError(`${name} must be one of ${choices.join(", ")}, not ${String(value)}`);
}

export function checkObject<T extends object>(name: string, value: T | undefined): T {
  if (value instanceof Object) return value;
  throw new RangeError(`${name} must be an object of options, not ${String(value)}`);
}

export function unknownOption(name: string): RangeError {
  return new RangeError(`unknown option ${name}`);
}

export interface Field {
  readonly shift: number;
  readonly width: number;
}

export function withField(word: number, field: Field, value: number): number {
  return (word & ~(((1 << field.width) - 1) << field.shift)) | (value << field.shift);
}

export function withBits(word: number, mask: number, set: boolean): number {
  return set ? word | mask : word & ~mask;
}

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
