/** What a board with a network needs of the machine. The classes have the shapes of the SDK's. */

export interface TCP {
  readonly target: unknown;
  readonly remoteAddress: string;
  /** Exactly `count` bytes, and it throws if fewer are waiting. Without a count, all of them. */
  read(count?: number): ArrayBuffer | undefined;
  /**
   * All or nothing. Returns the room left, or undefined once the connection has failed.
   * Three writes that are not acknowledged leave no room, however small they are.
   */
  write(bytes: Uint8Array, options?: { more?: boolean }): number | undefined;
  /** What has been written is still sent. */
  close(): void;
}

/** The next connection that waits at a listener, or one to make. */
export type TCPEnd = { from: Listener } | { address: string; port: number };

export type TCPOptions = TCPEnd & {
  nodelay?: boolean;
  /** Milliseconds of silence after which the peer is probed. After as long again with no answer, it fails. */
  keepAlive?: number;
  /** For the callbacks to find as `this.target`. */
  target?: unknown;
  /** With all the bytes that wait, and only when new ones have come. */
  onReadable(this: TCP, count: number): void;
  /** Once connected, and whenever the peer has acknowledged something. */
  onWritable(this: TCP, room: number): void;
  /** The peer will send no more, but may still be written to. Without this, that is an error. */
  onEnd?(this: TCP): void;
  /** A reset, a time-out or a failure to connect. Like the end, it is told after the last byte has been read. */
  onError(this: TCP): void;
};

export interface Listener {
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
