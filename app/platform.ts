import type { DigitalClass, I2CClass } from "../drivers/io.js";

export interface Serial {
  read(): ArrayBuffer | undefined;
  /** All or nothing: more than the FIFO has room for throws. */
  write(bytes: Uint8Array): void;
  close(): void;
}

export interface SerialOptions {
  port: number;
  receive: number;
  transmit: number;
  baud: number;
  onWritable(room: number): void;
}

export interface KeyValueStore extends Iterable<string> {
  read(key: string): ArrayBuffer | undefined;
  write(key: string, value: Uint8Array): void;
  delete(key: string): void;
}

export interface Timer {
  set(callback: (timer: unknown) => void, delay: number, repeat?: number): unknown;
  schedule(timer: never, delay: number, repeat: number): void;
  clear(timer: never): void;
}

/** All that the firmware needs of the machine. `main.ts` gives the real one, and the simulator another. */
export interface Platform {
  readonly I2C: I2CClass;
  readonly Digital: DigitalClass & { readonly OutputOpenDrain: number };
  readonly Serial: new (options: SerialOptions) => Serial;
  readonly PulseCount: new (options: { signal: number; control: number }) => { read(): number };
  readonly Timer: Timer;
  readonly keyValue: { open(options: { path: string }): KeyValueStore };
  readonly restartReason: string;
  /** Milliseconds as a signed 32-bit number, which wraps. */
  ticks(): number;
  /** To UTF-8. The engine does this far faster than a loop could. */
  encode(text: string): ArrayBuffer;
}
