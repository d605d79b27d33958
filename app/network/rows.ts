import { freeze } from "../../drivers/freeze.js";
import type { Row } from "../console/command.js";
import { quote } from "../console/words.js";
import { HTTP_PORT, IDLE_SECONDS, type Listening } from "./config.js";
import { MOST_EXCHANGES } from "./http/server.js";
import type { LinkState } from "./link.js";
import { mqttLines, mqttRow } from "./mqtt/command.js";
import { MOST_SESSIONS, type Network } from "./network.js";

/** `@` stands for the name of the Wi-Fi network. */
const PROBLEMS: Readonly<Record<Exclude<LinkState, "up">, string>> = freeze({
  off: "Wi-Fi is not set; use wifi <name> <password>",
  connecting: "connecting",
  lost: "lost @; trying again",
  "not-found": "cannot find @; trying again",
  refused: "@ refused to join; check its password; trying again",
  "no-address": "linked, but DHCP gives no address; trying again",
  "no-cable": "no link; check the cable",
  "no-chip": "the Ethernet chip does not answer",
});

export function linkRow({ link, config, localName }: Network): Row {
  const { state, address = null } = link;
  const wifi = config.wifi?.name ?? null;
  const name = `${config.name}.local`;
  const text =
    state === "up"
      ? `${address}${wifi ? ` on ${quote(wifi)}` : ""}, ${localName.taken ? "but another device is " : ""}${name}`
      : PROBLEMS[state].split("@").join(quote(wifi ?? ""));
  return {
    type: "network",
    text: `network: ${text}`,
    state,
    address,
    name,
    nameTaken: localName.taken,
    wifi,
  };
}

/** As the `listen` command takes it. */
function listeningWords({ port, protocol, login, quiet, target }: Listening): string {
  const options = [
    login && protocol !== "console" && "login",
    quiet && "quiet",
    target > 1 && `output ${target}`,
  ];
  return [port, protocol, ...options].filter(Boolean).join(" ");
}

export function listenerRow({ sessions, password }: Network, listening: Listening): Row {
  const clients = sessions.open.filter((session) => session.listening.port === listening.port).length;
  const model = listening.protocol === "sis" ? `, model ${listening.model}` : "";
  const open = !listening.login || password.isSet;
  const use = open ? `${clients} connected` : "closed until a password is set";
  return {
    type: "listener",
    text: `listen ${listeningWords(listening)}${model}: ${use}`,
    ...listening,
    open,
    clients,
  };
}

export function passwordRow({ password: { isSet } }: Network): Row {
  const text = isSet
    ? `set; the page is on port ${HTTP_PORT}, for the user admin`
    : "not set, so the page and the API are off";
  return { type: "password", text: `password: ${text}`, set: isSet };
}

export function addressRow({ config }: Network): Row {
  const [address = "dhcp", gateway = ""] = config.address;
  return { type: "address", text: `network address ${address} ${gateway}`.trim(), address, gateway };
}

export function nameRow({ config: { name } }: Network): Row {
  return { type: "name", text: `network name ${name}`, name };
}

export function idleRow({ config: { idleSeconds } }: Network): Row {
  return { type: "idle", text: `network idle ${idleSeconds}`, seconds: idleSeconds };
}

export function statusRows(network: Network): Row[] {
  return network.mqtt.broker ? [linkRow(network), mqttRow(network)] : [linkRow(network)];
}

export function diagnosisRows(network: Network): Row[] {
  const { sessions, http, gate, link, config } = network;
  const { strength = null } = link;
  const figures = {
    id: config.id,
    strength,
    sessions: sessions.open.length,
    requests: http.clients.open.length,
    refused: sessions.refused + http.clients.refused,
    wrongPasswords: gate.wrongGuesses,
  };
  const text =
    `network use: ${figures.sessions} of ${MOST_SESSIONS} sessions, ${figures.requests} of ${MOST_EXCHANGES} requests, ` +
    `${figures.refused} turned away, ${figures.wrongPasswords} wrong passwords${strength ? `, signal ${strength} dBm` : ""}`;
  return [...statusRows(network), { type: "network-use", text, ...figures }];
}

/** With `exact`, they also undo what another unit has and this one does not. */
export function exportedLines(network: Network, exact: boolean): string[] {
  const { config, password } = network;
  const lines = exact ? ["listen off"] : [];
  if (config.wifi) lines.push(`# not exported: the password of the Wi-Fi network ${quote(config.wifi.name)}`);
  if (password.isSet) lines.push("# not exported: the unit's password");
  for (const listening of config.listeners) {
    lines.push(`listen ${listeningWords(listening)}`);
    if (listening.protocol === "sis") lines.push(`model ${listening.port} ${listening.model}`);
  }
  lines.push(...mqttLines(network, exact));
  if (exact || config.idleSeconds !== IDLE_SECONDS.initial) lines.push(idleRow(network).text);
  if (config.name !== config.defaultName) lines.push(nameRow(network).text);
  if (config.address.length) lines.push(addressRow(network).text);
  return lines;
}
