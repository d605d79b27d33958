import type { Platform, SerialFault, SerialOptions } from "../../app/platform.js";
import { bytesOf, fromBytes } from "./bytes.js";
import { LINE_FAULTS, type Cable } from "./cable.js";
import { closedError, isInputOnly, pinExists, type Machine } from "./machine.js";
import { ReceiveBuffer } from "./receive-buffer.js";

const FIFO_BYTES = 128;
const DEFAULT_BUFFER_BYTES = 256;
/** The receive FIFO is emptied once it holds about a millisecond of bytes, or the line has been idle. */
const BAUD_A_THRESHOLD_BYTE = 9600;
const IDLE_BYTES = 2;
const WRITABLE_AT_BYTES = 16;

function checkBaud(baud: number): void {
  if (!(baud > 0 && baud <= 5_000_000)) throw new RangeError("invalid baud");
}

function faultOf(symbol: number): SerialFault | undefined {
  if (symbol <= 0xff) return undefined;
  return (Object.keys(LINE_FAULTS) as SerialFault[]).find(
    (name) => LINE_FAULTS[name].charCodeAt(0) === symbol,
  );
}

/** The buffered UART of `esp32/`. Its interrupt goes on while the processor is held, by a flash erase too. */
export function serialClass(
  machine: Machine,
  cableAt: (receive: number | undefined, transmit: number) => Cable,
): Platform["Serial"] {
  const { world } = machine;
  const openPorts = new Set<number>();

  return class Serial {
    readonly #options: SerialOptions;
    readonly #pins: number[];
    readonly #cable: Cable;
    readonly #fifo: number[] = [];
    readonly #buffer: ReceiveBuffer;
    #threshold = 1;
    #open = true;
    #receivedAt = 0;
    #sentBy = 0;
    #room = 0;
    #nextBaud: number | undefined;
    #readable = false;
    #writable = false;
    #posted = false;

    constructor(options: SerialOptions) {
      const { receive, transmit, baud, port, receiveBuffer = DEFAULT_BUFFER_BYTES } = options;
      this.#pins = receive === undefined ? [transmit] : [transmit, receive];
      if (this.#pins.some((pin) => !pinExists(pin) || machine.takenPins.has(pin))) throw new Error("in use");
      if (isInputOnly(transmit)) throw new RangeError("input only");
      if (![0, 1, 2].includes(port)) throw new RangeError("invalid port");
      if (openPorts.has(port)) throw new RangeError("port in use");
      if (!(receiveBuffer > FIFO_BYTES)) throw new RangeError("invalid receiveBuffer");
      checkBaud(baud);
      this.#options = options;
      this.#buffer = new ReceiveBuffer(receiveBuffer);
      this.#cable = cableAt(receive, transmit);
      openPorts.add(port);
      for (const pin of this.#pins) machine.takenPins.add(pin);
      if (machine.halted) return;
      if (receive !== undefined) this.#cable.receiver = (symbol) => this.#receive(symbol);
      this.#nextBaud = baud;
      this.#checkSent();
    }

    read(most = Infinity): ArrayBuffer | undefined {
      if (!this.#open) throw closedError();
      const bytes = this.#buffer.take(most);
      if (this.#buffer.atFault) this.#post();
      return bytes.length ? Uint8Array.from(bytes).buffer : undefined;
    }

    write(buffer: unknown): void {
      if (!this.#open) throw closedError();
      const bytes = bytesOf(buffer);
      const cable = this.#cable;
      if (bytes.length > this.#room) throw new Error("output full");
      if (machine.halted) return;
      this.#room -= bytes.length;
      this.#sentBy = Math.max(this.#sentBy, world.now) + bytes.length * cable.byteTime;
      cable.busyUntil = Math.max(cable.busyUntil, this.#sentBy);
      world.emit({ type: "serial", port: cable.name, text: fromBytes(bytes) });
      this.#checkWhenDownTo(WRITABLE_AT_BYTES);
    }

    setBaud(baud: number): void {
      if (!this.#open) throw closedError();
      checkBaud(baud);
      this.#nextBaud = baud;
      this.#room = 0;
      this.#writable = false;
      this.#checkWhenDownTo(0);
    }

    close(): void {
      if (!this.#open || machine.halted) return;
      if (this.#unsent()) world.violation(`${this.#cable.name} was closed with bytes still to send`);
      this.#open = false;
      this.#cable.receiver = undefined;
      openPorts.delete(this.#options.port);
      for (const pin of this.#pins) machine.takenPins.delete(pin);
    }

    #unsent(): number {
      return Math.max(0, Math.ceil((this.#sentBy - world.now) / this.#cable.byteTime - 1e-4));
    }

    #checkWhenDownTo(bytes: number): void {
      world.after(Math.max(0, this.#sentBy - bytes * this.#cable.byteTime - world.now), () =>
        this.#checkSent(),
      );
    }

    #checkSent(): void {
      const baud = this.#nextBaud;
      if (machine.halted || this.#unsent() > (baud ? 0 : WRITABLE_AT_BYTES)) return;
      if (baud) {
        this.#cable.setBaud(baud);
        this.#threshold = Math.max(1, Math.floor(baud / BAUD_A_THRESHOLD_BYTE));
        this.#nextBaud = undefined;
      }
      this.#writable = true;
      this.#post();
    }

    #receive(symbol: number): void {
      const fault = faultOf(symbol);
      const receivedAt = (this.#receivedAt = world.now);
      if (fault || this.#fifo.push(symbol) >= this.#threshold) this.#emptyFifo(fault);
      else if (!this.#cable.pending)
        world.after(
          IDLE_BYTES * this.#cable.byteTime,
          () => receivedAt === this.#receivedAt && this.#emptyFifo(),
        );
    }

    #emptyFifo(fault?: SerialFault): void {
      const buffer = this.#buffer;
      const before = buffer.count;
      const bytes = this.#fifo.splice(0);
      // The FIFO does not say which byte was the bad one, so all that it holds are dropped.
      if (fault) buffer.addFault(fault);
      else for (const byte of bytes) buffer.add(byte);
      this.#readable ||= buffer.count > before;
      if (this.#readable || buffer.atFault) this.#post();
    }

    #post(): void {
      if (this.#posted) return;
      this.#posted = true;
      machine.post(() => this.#deliver());
    }

    #deliver(): void {
      const options = this.#options;
      const buffer = this.#buffer;
      this.#posted = false;
      if (this.#open && this.#writable) {
        this.#writable = false;
        this.#room = FIFO_BYTES - this.#unsent();
        options.onWritable.call(this, this.#room);
      }
      const fault = this.#open ? buffer.takeFault() : undefined;
      if (fault) {
        this.#readable = true;
        if (options.onError) options.onError.call(this, fault);
        else world.violation(`${this.#cable.name}: input was lost to ${fault}, and nothing was told`);
      }
      if (this.#open && this.#readable) {
        this.#readable = false;
        if (buffer.count) options.onReadable?.call(this, buffer.count);
      }
    }
  };
}
