import type { DigitalClass, I2CClass } from "../drivers/io.js";
import type { NetworkPlatform } from "./network-platform.js";

/** A UART that buffers its input natively, through flash erases too. It has at most one message in the queue. */
export interface Serial {
  /** At most this many of the bytes that wait, and none from beyond a fault that `onError` has yet to report. */
  read(most?: number): ArrayBuffer | undefined;
  /** All or nothing: more than is left of the last `room` throws. */
  write(bytes: Uint8Array): void;
  /** Takes effect once all has been sent, and keeps the input that waits. There is no room until `onWritable`. */
  setBaud(baud: number): void;
  close(): void;
}

export type SerialFault = "overflow" | "framing" | "break";

export interface SerialOptions {
  port: number;
  /** Absent on a port that only transmits. */
  receive?: number;
  transmit: number;
  baud: number;
  /** In bytes. */
  receiveBuffer?: number;
  /** Comes for new bytes, and after `onError` if bytes are left. `count` is all that wait. */
  onReadable?(count: number): void;
  /** Comes once after opening, and whenever what was written has nearly all been sent. */
  onWritable(room: number): void;
  /** Comes once every byte before the fault has been read. */
  onError?(cause: SerialFault): void;
}

export interface PulseCount {
  /** The running total. An edge that falls within this call is lost. */
  read(): number;
}

export interface PulseCountOptions {
  signal: number;
  control: number;
  /** Comes once, and again only after a `read`. */
  onReadable?(): void;
}

/** Times the bursts of an infrared receiver. */
export interface PulseTrain {
  /**
   * The last burst, once, as the contents of a Uint16Array: the microseconds of a mark, a space, a mark and so on,
   * ending on a mark. It is cut off after 255 of them.
   */
  read(): ArrayBuffer | undefined;
  close(): void;
}

export interface PulseTrainOptions {
  pin: number;
  /** Comes 12 ms after a burst's last edge. What arrives before it has run is missed. */
  onReadable(): void;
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

/** Why XS gave up. */
export interface Crash {
  /** Its own words, such as "unhandled exception", "memory full" or "JavaScript stack overflow". */
  readonly abort: string;
  /** Empty if there was none. */
  readonly exception: string;
}

/** All that the firmware needs of the machine. `main.ts` gives the real one, and the simulator another. */
export interface Platform {
  readonly I2C: I2CClass;
  readonly Digital: DigitalClass & {
    readonly InputPullDown: number;
    readonly OutputOpenDrain: number;
    readonly Rising: number;
    readonly Falling: number;
  };
  readonly Serial: new (options: SerialOptions) => Serial;
  readonly PulseCount: new (options: PulseCountOptions) => PulseCount;
  /** Linked only for a board with a remote. */
  readonly PulseTrain?: new (options: PulseTrainOptions) => PulseTrain;
  /** Linked only for a board with a network. */
  readonly network?: NetworkPlatform;
  readonly Timer: Timer;
  readonly keyValue: { open(options: { path: string }): KeyValueStore };
  /** The SDK's words: "Power-On", "Software", "Panic", "Task WDT", "Interrupt WDT", "Brownout" and a few more. */
  readonly restartReason: string;
  /** What ended the last run, if XS did. The reason is then "Software", as it is after `restart`. */
  readonly crash: Crash | undefined;
  /** One unsigned 32-bit word that survives restarts. It is 0 after power-on. */
  readonly retained: { read(): number; write(value: number): void };
  /** At once: bytes that have yet to be sent are lost. Outputs keep their levels until they are opened again. */
  restart(): void;
  /** Milliseconds as a signed 32-bit number, which wraps. */
  ticks(): number;
  /** To UTF-8. The engine does this far faster than a loop could. */
  encode(text: string): ArrayBuffer;
}
