/** How the ESP32's RAM is shared out. A slot takes 16 bytes. */
export interface XsMemory {
  readonly slots: number;
  readonly chunkBytes: number;
  readonly stackSlots: number;
  /** What is left in the native heap for the receive buffers of all serial ports together. */
  readonly receiveBytes: number;
}

/** The most slots that are sure to fit in one block, the ESP32's last 111 KB. Any more are added when needed. */
export const SLOTS_AT_BOOT = 6656;

/** A network needs slots for its sessions, and native memory for lwIP, the radio and the sockets. */
export function xsMemory(hasNetwork: boolean): XsMemory {
  return hasNetwork
    ? { slots: 7680, chunkBytes: 43_008, stackSlots: 832, receiveBytes: 21_000 }
    : { slots: SLOTS_AT_BOOT, chunkBytes: 65_536, stackSlots: 832, receiveBytes: 52_000 };
}
