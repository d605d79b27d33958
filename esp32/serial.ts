import type { Serial, SerialOptions } from "../app/platform.js";

/** The SDK's own Serial has no buffer but the FIFO, and loses bytes without a word during a flash erase. */
export class BufferedSerial extends Native("serial_destructor") implements Serial {
  constructor(options: SerialOptions) {
    super();
    native("serial_constructor").call(this, options);
  }

  read(most?: number): ArrayBuffer | undefined {
    return native<ArrayBuffer | undefined>("serial_read").call(this, most);
  }

  write(bytes: Uint8Array): void {
    return native("serial_write").call(this, bytes);
  }

  setBaud(baud: number): void {
    return native("serial_set_baud").call(this, baud);
  }

  close(): void {
    return native("serial_close").call(this);
  }
}
