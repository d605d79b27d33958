import { freeze } from "../../../drivers/freeze.js";
import { CommandError } from "../../console/command-error.js";
import type { Command, Row } from "../../console/command.js";
import { must } from "../../console/requests.js";
import type { Words } from "../../console/words.js";
import type { Unit } from "../../unit.js";
import type { Network } from "../network.js";
import type { Broker } from "./client.js";
import { rootTopic } from "./discovery.js";
import type { MqttState } from "./service.js";

const USUAL_PORT = 1883;
const MAX_HOST_LENGTH = 64;
const MAX_USER_BYTES = 64;
const MAX_PASSWORD_BYTES = 128;

/** `@` stands for the broker. */
const STATES: Readonly<Record<MqttState, string>> = freeze({
  off: "off",
  "no-network": "waiting for the network, to reach @",
  connecting: "connecting to @",
  connected: "connected to @",
  "unknown-host": "cannot look up @; trying again",
  unreachable: "@ does not answer; trying again",
  "bad-login": "@ refused the user name or password; trying again",
  refused: "@ refused the connection; trying again",
  "no-subscription": "@ does not let this user subscribe; trying again",
  lost: "lost @; trying again",
});

function placeOf({ host, port }: Broker): string {
  return `${host}:${port}`;
}

export function mqttRow(network: Network): Row {
  const { state, broker } = network.mqtt;
  const place = broker ? placeOf(broker) : null;
  const topic = rootTopic(network);
  const text = STATES[state].replace("@", place ?? "") + (state === "connected" ? `, under ${topic}/` : "");
  return { type: "mqtt", text: `mqtt: ${text}`, state, broker: place, topic };
}

export function mqttLines({ mqtt: { broker } }: Network, exact: boolean): string[] {
  if (!broker) return exact ? ["mqtt off"] : [];
  return [
    broker.login
      ? `# not exported: the login of the MQTT broker ${placeOf(broker)}`
      : `mqtt ${placeOf(broker)}`,
  ];
}

function parseBroker(words: Words, { platform }: Unit): Broker {
  const [, host = "", digits = USUAL_PORT] = /^([\w.-]+)(?::(\d+))?$/.exec(words.word("the broker")) ?? [];
  const port = Number(digits);
  if (!host || host.length > MAX_HOST_LENGTH || port < 1 || port > 65535)
    throw new CommandError(
      `the broker must be an address or a name of up to ${MAX_HOST_LENGTH} characters, without mqtt://, and its port 1 to 65535`,
      "bad-value",
    );
  if (words.done) return { host, port };
  const login = { user: words.word("the user"), password: words.word("the password") };
  if (!words.done) throw words.misuse("put quotes round a user name or a password that has spaces");
  const fits = (text: string, most: number): boolean => platform.encode(text).byteLength <= most;
  if (login.user && fits(login.user, MAX_USER_BYTES) && fits(login.password, MAX_PASSWORD_BYTES))
    return { host, port, login };
  throw new CommandError(
    `the user name must have 1 to ${MAX_USER_BYTES} bytes, and the password up to ${MAX_PASSWORD_BYTES}`,
    "bad-value",
  );
}

export const MQTT_COMMAND: Command = freeze({
  name: "mqtt",
  usage: ["mqtt", "mqtt <host>[:<port>] [<user> <password>]", "mqtt off"],
  summary: "connect to an MQTT broker, and announce the unit to Home Assistant",
  examples: ["mqtt homeassistant.local switchyard battery-staple"],
  secretFrom: 2,
  long: true,
  *run(words, unit) {
    const network = unit.network as Network;
    if (!words.done)
      must(unit, network.mqtt.setBroker(words.isLast("off") ? undefined : parseBroker(words, unit)));
    yield mqttRow(network);
  },
} satisfies Command);
