import Ethernet from "embedded:network/interface/ethernet";
import type { NetworkPlatform } from "../../app/network-platform.js";
import { STACK } from "./stack.js";

export const network: NetworkPlatform = Object.freeze({ ...STACK, Ethernet });
