import WiFi from "embedded:network/interface/wifi";
import type { NetworkPlatform } from "../../app/network-platform.js";
import { STACK } from "./stack.js";

export const network: NetworkPlatform = Object.freeze({ ...STACK, WiFi });
