import { freeze } from "../../../drivers/freeze.js";
import type { Command, Reply, Session } from "../../console/command.js";
import type { Words } from "../../console/words.js";
import { Topic } from "../../events.js";
import type { Unit } from "../../unit.js";
import { parseFixedAddress } from "../address.js";
import { IDLE_SECONDS, isHostName } from "../config.js";
import { mqttRow } from "../mqtt/command.js";
import { addressRow, idleRow, linkRow, listenerRow, nameRow, passwordRow } from "../rows.js";
import { adopt, badValue, networkOf, wholeNumber } from "./requests.js";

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

export const NETWORK_COMMAND: Command = freeze({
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
} satisfies Command);

freeze([setName, setAddress, setIdle]);
