import { Digest } from "crypt";
import UDP from "embedded:io/socket/udp";
import type { NetworkPlatform } from "../../app/network-platform.js";
import { mac, random } from "./chip-identity.js";
import { LwipListener, LwipTCP } from "./sockets.js";

/** The C half of the SDK's `Net.resolve`. The rest of that module would link the Wi-Fi driver on every board. */
function lookUp(
  this: unknown,
  host: string,
  done: (host: string, address: string | undefined) => void,
): void {
  return native("xs_net_resolve").call(this, host, done);
}

/** All but the interface. */
export const STACK: NetworkPlatform = Object.freeze({
  TCP: LwipTCP,
  Listener: LwipListener,
  UDP,
  resolve: (host, done) => lookUp(host, (_, address) => done(address)),
  mac,
  random,
  sha256: (bytes) => new Digest("SHA256").process(bytes),
} satisfies NetworkPlatform);
