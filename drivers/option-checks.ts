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
