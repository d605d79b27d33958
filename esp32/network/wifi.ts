import SdkWiFi from "embedded:network/interface/wifi";
import type { NetworkPlatform } from "../../app/network-platform.js";
import { STACK } from "./stack.js";

function stayAwake(this: unknown): void {
  return native("wifi_stay_awake").call(this);
}

/** A radio that dozes between beacons hears a command 100 ms or more late, when some programs have given up. */
class WiFi extends SdkWiFi {
  constructor(options: { onChanged(): void }) {
    super(options);
    stayAwake();
  }
}

export const network: NetworkPlatform = Object.freeze({ ...STACK, WiFi });
