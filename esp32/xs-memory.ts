/** The XS machine's fixed memory. A slot takes 16 bytes. */
export interface XsMemory {
  readonly slots: number;
  readonly chunkBytes: number;
  readonly stackSlots: number;
}

/** A network needs native memory for lwIP, the radio and the sockets, which leaves less for XS. */
export function xsMemory(hasNetwork: boolean): XsMemory {
  return hasNetwork
    ? { slots: 5632, chunkBytes: 49152, stackSlots: 768 }
    : { slots: 6656, chunkBytes: 65536, stackSlots: 768 };
}
