// The SDK's network modules, as its ESP32 code has them.

declare module "embedded:io/socket/udp" {
  const UDP: import("../../app/network-platform.js").NetworkPlatform["UDP"];
  export default UDP;
}

declare module "embedded:network/interface/wifi" {
  const WiFi: NonNullable<import("../../app/network-platform.js").NetworkPlatform["WiFi"]>;
  export default WiFi;
}

declare module "embedded:network/interface/ethernet" {
  const Ethernet: import("../../app/network-platform.js").NetworkPlatform["Ethernet"];
  export default Ethernet;
}

declare module "crypt" {
  export class Digest {
    constructor(type: "SHA256");
    process(bytes: Uint8Array): ArrayBuffer;
  }
}
