/** Why bytes are missing from the input. */
export type Gap = "overflow" | "framing" | "break";

/** A UART or a socket. Its owner wakes the connection when bytes come or room grows. */
export interface Stream {
  /** How many bytes `write` takes now. */
  readonly room: number;
  /** Where the sender cannot be made to wait: how much input is unread, and whether more would soon be lost. */
  readonly waiting?: number;
  readonly crowded?: boolean;
  read(most: number): Uint8Array | undefined;
  write(bytes: Uint8Array): void;
}
