import { freeze } from "../../drivers/freeze.js";
import { CommandError } from "../console/command-error.js";
import type { Command, Reply, Session } from "../console/command.js";
import { MODEL_COMMAND } from "../console/commands/ports.js";
import { must, takeTurns } from "../console/requests.js";
import type { Words } from "../console/words.js";
import { Topic } from "../events.js";
import type { Refusal } from "../refusal.js";
import { MODEL_NAMES, PROTOCOL_NAMES } from "../settings/setting-specs.js";
import type { Unit } from "../unit.js";
import { parseFixedAddress } from "./address.js";
import { HTTP_PORT, IDLE_SECONDS, isHostName, MOST_LISTENERS, type Listening } from "./config.js";
import { MQTT_COMMAND, mqttRow } from "./mqtt/command.js";
import type { Network } from "./network.js";
import { MAX_PASSWORD_BYTES } from "./password.js";
import { addressRow, idleRow, linkRow, listenerRow, nameRow, passwordRow } from "./rows.js";

const MAX_WIFI_NAME_BYTES = 32;
const MAX_WIFI_PASSWORD_BYTES = 64;
const LEAST_WPA_PASSWORD_BYTES = 8;

/** These commands are offered only once the network has started. */
export function networkOf(unit: Unit): Network {
  return unit.network as Network;
}

function badValue(message: string): CommandError {
  return new CommandError(message, "bad-value");
}

function checkSize({ platform }: Unit, what: string, text: string, least: number, most: number): Uint8Array {
  const bytes = new Uint8Array(platform.encode(text));
  if (bytes.length < least || bytes.length > most)
    throw badValue(`${what} must have ${least} to ${most} bytes`);
  return bytes;
}

function wholeNumber(words: Words, what: string, least: number, most: number): number {
  const word = words.word(what);
  if (/^\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
  throw badValue(`${what} must be a number from ${least} to ${most}`);
}

/** Puts a setting into effect, unless it could not be saved. */
function adopt(unit: Unit, session: Session, refusal: Refusal | undefined): void {
  must(unit, refusal);
  networkOf(unit).followSettings(session.connection);
  unit.events.notify(Topic.Setting, 0, session.connection);
}

const WIFI_COMMAND: Command = {
  name: "wifi",
  usage: ["wifi", "wifi <name> [<password>]", "wifi off"],
  summary: "join a Wi-Fi network",
  examples: ['wifi "Back Room" correct-horse'],
  secretFrom: 1,
  long: true,
  suits: (plan) => plan.network === "wifi",
  *run(words, unit, session) {
    const network = networkOf(unit);
    if (!network.platform.WiFi) throw new CommandError("this board has Ethernet, and no Wi-Fi", "no-wifi");
    if (words.done) return yield linkRow(network);
    if (words.isLast("off")) {
      adopt(unit, session, network.config.set("wifi", []));
      network.link.restart();
      return yield { type: "wifi", text: "wifi: off", wifi: null };
    }
    const name = words.word("the name");
    const password = words.done ? "" : words.word("the password");
    if (!words.done) throw words.misuse("put quotes round a name or a password that has spaces");
    checkSize(unit, "the name", name, 1, MAX_WIFI_NAME_BYTES);
    const { length } = checkSize(unit, "the password", password, 0, MAX_WIFI_PASSWORD_BYTES);
    adopt(unit, session, network.config.set("wifi", [name, password]));
    network.link.restart();
    const doubt =
      length && length < LEAST_WPA_PASSWORD_BYTES ? ", though that password is too short for WPA" : "";
    yield { type: "wifi", text: `wifi: saved${doubt}; joining`, wifi: name };
  },
};

const PASSWORD_COMMAND: Command = {
  name: "password",
  usage: ["password", "password <text>", "password off"],
  summary: "set the password, which turns on the page and the API",
  examples: ["password battery-staple"],
  secretFrom: 0,
  *run(words, unit, session) {
    const network = networkOf(unit);
    if (words.isLast("off")) adopt(unit, session, network.password.clear());
    else if (!words.done) {
      const steps = network.password.set(
        checkSize(unit, "the password", words.text("the password"), 1, MAX_PASSWORD_BYTES),
      );
      let step = steps.next();
      for (; !step.done; step = steps.next()) yield* takeTurns(session);
      adopt(unit, session, step.value);
    }
    yield passwordRow(network);
  },
};

function parseListening(words: Words, port: number, model = MODEL_NAMES[0] as string): Listening {
  const protocol = words.choice(PROTOCOL_NAMES);
  const listening = { port, protocol, login: protocol === "console", quiet: false, model, target: 1 };
  const isExtron = protocol.startsWith("sis");
  while (!words.done) {
    const option = words.choice(["login", "quiet", "output"]);
    if (option === "output") {
      if (protocol !== "sis-sw" && protocol !== "svs") throw badValue(`${protocol} acts on every output`);
      listening.target = words.named("output");
    } else if (isExtron || listening[option]) listening[option] = true;
    else throw badValue(`${protocol} has no ${option === "login" ? "login" : "verbose modes"}`);
  }
  return listening;
}

const LISTEN_COMMAND: Command = {
  name: "listen",
  usage: [
    "listen",
    "listen <tcp port> <protocol> [login] [quiet] [output <output>]",
    "listen [<tcp port>] off",
  ],
  summary: "offer a protocol on a TCP port",
  examples: ["listen 23 sis", "listen 2323 console"],
  completions: [["off"], [...PROTOCOL_NAMES, "off"], ["login", "quiet", "output"]],
  *run(words, unit, session) {
    const network = networkOf(unit);
    const { config } = network;
    if (words.isLast("off")) adopt(unit, session, config.set("listen", []));
    if (words.done) {
      if (!config.listeners.length) yield { text: "listen: no TCP port is on" };
      for (const listening of config.listeners) yield listenerRow(network, listening);
      return;
    }
    const port = wholeNumber(words, "the TCP port", 1, 65535);
    if (port === HTTP_PORT)
      throw badValue(`port ${HTTP_PORT} is the page's, and the password turns it on and off`);
    const last = config.listening(port);
    const listening = words.isLast("off") ? undefined : parseListening(words, port, last?.model);
    if (listening && !last && config.listeners.length >= MOST_LISTENERS)
      throw new CommandError(
        `${MOST_LISTENERS} TCP ports are on, which is the limit; turn one off first`,
        "no-room",
      );
    adopt(unit, session, config.setListening(port, listening));
    yield listening
      ? listenerRow(network, listening)
      : { type: "listener", text: `listen ${port} off`, port, open: false };
  },
};

/** The console's own, for TCP ports as well. */
const TCP_MODEL_COMMAND: Command = {
  ...MODEL_COMMAND,
  *run(words, unit, session) {
    const network = networkOf(unit);
    const last = network.config.listeners.find(({ port }) => words.skip(String(port)));
    if (!last) return yield* MODEL_COMMAND.run(words, unit, session);
    const listening = { ...last, model: words.done ? last.model : words.choice(MODEL_NAMES) };
    words.end();
    adopt(unit, session, network.config.setListening(last.port, listening));
    yield listenerRow(network, listening);
  },
};

function* setName(words: Words, unit: Unit, session: Session): Reply {
  const network = networkOf(unit);
  const name = words.isLast("default")
    ? undefined
    : words
        .word("the name")
        .toLowerCase()
        .replace(/\.local$/, "");
  words.end();
  if (name !== undefined && !isHostName(name))
    throw badValue("the name must be 1 to 32 letters, digits and hyphens, with no hyphen at either end");
  adopt(unit, session, network.config.set("name", name ? [name] : []));
  unit.events.notify(Topic.Network, 0, session.connection);
  yield nameRow(network);
}

function* setAddress(words: Words, unit: Unit, session: Session): Reply {
  const network = networkOf(unit);
  const before = network.config.address.join();
  const fields = words.isLast("dhcp")
    ? []
    : [words.word("the address"), words.done ? "" : words.word("the gateway")];
  words.end();
  const fixed = fields.length ? parseFixedAddress(fields[0], fields[1]) : undefined;
  if (typeof fixed === "string") throw badValue(fixed);
  adopt(unit, session, network.config.set("address", fields));
  if (fields.join() !== before) network.link.restart();
  yield addressRow(network);
}

function* setIdle(words: Words, unit: Unit, session: Session): Reply {
  const network = networkOf(unit);
  const seconds = wholeNumber(words, "the time in seconds", IDLE_SECONDS.least, IDLE_SECONDS.most);
  words.end();
  adopt(unit, session, network.config.set("idle", [String(seconds)]));
  yield idleRow(network);
}

const NETWORK_COMMAND: Command = {
  name: "network",
  usage: [
    "network",
    "network name <name>|default",
    "network address dhcp|<address>/<bits> [<gateway>]",
    "network idle <seconds>",
  ],
  summary: "show the network, or set the unit's name, address or idle time-out",
  examples: ["network name den", "network address 192.168.1.50/24 192.168.1.1"],
  completions: [
    ["name", "address", "idle"],
    ["default", "dhcp"],
  ],
  *run(words, unit, session) {
    if (!words.done) {
      const setting = words.choice(["name", "address", "idle"]);
      return yield* (setting === "name" ? setName : setting === "address" ? setAddress : setIdle)(
        words,
        unit,
        session,
      );
    }
    const network = networkOf(unit);
    for (const row of [linkRow, nameRow, addressRow, idleRow, passwordRow, mqttRow]) yield row(network);
    for (const listening of network.config.listeners) yield listenerRow(network, listening);
  },
};

export const NETWORK_COMMANDS: readonly Command[] = freeze([
  NETWORK_COMMAND,
  WIFI_COMMAND,
  PASSWORD_COMMAND,
  LISTEN_COMMAND,
  MQTT_COMMAND,
  TCP_MODEL_COMMAND,
]);

freeze([setName, setAddress, setIdle]);
