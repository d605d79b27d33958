/** The parts of ECMA-419 IO that the drivers use. The published typings lack `close`, `writeRead` and more. */

export type Level = 0 | 1;

export interface I2C {
  /** An empty write is a probe: it returns 1, and does not throw, when nothing answers. */
  write(bytes: Uint8Array): unknown;
  read(into: Uint8Array): unknown;
  close(): void;
}

export interface I2COptions {
  data: number;
  clock: number;
  address: number;
  hz: number;
  port?: number;
  timeout?: number;
}

export type I2CClass = new (options: I2COptions) => I2C;

/** What a driver's caller gives. Other properties are passed on to `io`. */
export interface I2CConnection extends Partial<I2COptions> {
  // The SDK's typings disagree with its own classes, so any constructor is taken on trust.
  io: new (options: never) => object;
  data: number;
  clock: number;
}

export interface Digital {
  read(): number;
  write(level: Level): void;
  close(): void;
}

export interface DigitalOptions {
  pin: number;
  mode: number;
  initialValue?: Level;
  activeLow?: boolean;
  edge?: number;
  onReadable?: () => void;
}

export interface DigitalClass {
  new (options: DigitalOptions): Digital;
  readonly Input: number;
  readonly InputPullUp: number;
  readonly Output: number;
}

export interface Timers {
  set(callback: () => void, delay: number, repeat?: number): unknown;
  clear(timer: never): void;
  /** Blocks. */
  delay?(ms: number): void;
}
