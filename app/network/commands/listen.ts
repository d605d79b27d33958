import { freeze } from "../../../drivers/freeze.js";
import { CommandError } from "../../console/command-error.js";
import type { Command } from "../../console/command.js";
import { MODEL_COMMAND } from "../../console/commands/ports.js";
import type { Words } from "../../console/words.js";
import { MODEL_NAMES, PROTOCOL_NAMES } from "../../settings/setting-specs.js";
import { HTTP_PORT, MOST_LISTENERS, type Listening } from "../config.js";
import { listenerRow } from "../rows.js";
import { adopt, badValue, networkOf, wholeNumber } from "./requests.js";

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

export const LISTEN_COMMAND: Command = freeze({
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
} satisfies Command);

/** The console's own, for TCP ports as well. */
export const TCP_MODEL_COMMAND: Command = freeze({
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
} satisfies Command);
