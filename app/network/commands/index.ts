import { freeze } from "../../../drivers/freeze.js";
import type { Command } from "../../console/command.js";
import { MQTT_COMMAND } from "../mqtt/command.js";
import { LISTEN_COMMAND, TCP_MODEL_COMMAND } from "./listen.js";
import { NETWORK_COMMAND } from "./network.js";
import { PASSWORD_COMMAND } from "./password.js";
import { WIFI_COMMAND } from "./wifi.js";

export const NETWORK_COMMANDS: readonly Command[] = freeze([
  NETWORK_COMMAND,
  WIFI_COMMAND,
  PASSWORD_COMMAND,
  LISTEN_COMMAND,
  MQTT_COMMAND,
  TCP_MODEL_COMMAND,
]);
