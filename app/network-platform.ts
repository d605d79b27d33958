/** What a board with a network needs of the machine. The classes have the shapes, and the habits, of the SDK's. */

export interface TCP {
  readonly target: unknown;
  /** Only to be asked as the connection is accepted: after a reset, the SDK follows a null pointer. */
  readonly remoteAddress: string;
  /** Exactly `count` bytes, and it throws if fewer are waiting. Without a count, all of them. */
  read(count?: number): ArrayBuffer | undefined;
  /** All or nothing. Returns the room left. Once the peer has closed, it throws or returns undefined. */
  write(bytes: Uint8Array): number | undefined;
  close(): void;
}

/** A connection that a listener gave, or one to make. */
export type TCPEnd = { from: TCP } | { address: string; port: number };

export type TCPOptions = TCPEnd & {
  nodelay?: boolean;
  /** For the callbacks to find as `this.target`. */
  target?: unknown;
  /** With all the bytes that wait, and only when new ones have come. */
  onReadable(this: TCP, count: number): void;
  /** Once connected, and whenever the peer has acknowledged something. */
  onWritable(this: TCP, room: number): void;
  /** A close, a reset or a failure to connect, after the last byte has been read. */
  onError(this: TCP): void;
};

export interface Listener {
  read(): TCP | undefined;
  close(): void;
}

export interface UDP {
  read(): (ArrayBuffer & { address: string; port: number }) | undefined;
  write(bytes: Uint8Array, address: string, port: number): void;
  /** Joins a multicast group. */
  add(group: string): void;
  remove(group: string): void;
  close(): void;
}

export interface FixedAddress {
  readonly address: string;
  readonly mask: string;
  readonly gateway: string;
}

export interface Ethernet {
  /** 200 idle, 300 joining, 400 linked, 500 linked with both an IPv4 and an IPv6 address. */
  readonly connection: number;
  /** The IPv6 address, while there is no other. */
  readonly address: string | undefined;
  configure(options: { hostname?: string; static?: FixedAddress | false }): void;
}

/** It never joins again by itself, and does not say why it failed. */
export interface WiFi extends Ethernet {
  readonly RSSI: number | undefined;
  connect(options: { SSID: string; password?: string }): void;
  disconnect(): void;
  scan(options: { onFound(found: { SSID: string }): void; onComplete(): void }): void;
}

export interface NetworkPlatform {
  /** A board has one of these two. */
  readonly WiFi?: new (options: { onChanged(): void }) => WiFi;
  readonly Ethernet?: new (options: { onChanged(): void }) => Ethernet;
  readonly TCP: new (options: TCPOptions) => TCP;
  readonly Listener: new (options: { port: number; onReadable(count: number): void }) => Listener;
  readonly UDP: new (options: { port: number; timeToLive: number; onReadable(count: number): void }) => UDP;
  /** Always answers, and always later: with an address, or with nothing. */
  resolve(host: string, done: (address: string | undefined) => void): void;
  /** The six bytes of the address that the chip was made with. */
  mac(): ArrayBuffer;
  random(count: number): ArrayBuffer;
  sha256(bytes: Uint8Array): ArrayBuffer;
}
