import type { NetworkPlatform } from "../network-platform.js";
import type { Connections } from "../ports/connections.js";
import type { Unit } from "../unit.js";
import type { Config } from "./config.js";
import type { Floor } from "./floor.js";
import type { Gate } from "./gate.js";
import type { Link } from "./link.js";
import type { Password } from "./password.js";

/** What each of the network's services works with. */
export interface NetworkContext {
  readonly unit: Unit;
  readonly platform: NetworkPlatform;
  /** All network work takes its turn here, with the serial ports'. */
  readonly connections: Connections;
  readonly config: Config;
  readonly link: Link;
  readonly password: Password;
  readonly gate: Gate;
  readonly floor: Floor;
}
