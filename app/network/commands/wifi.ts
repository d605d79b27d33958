import { freeze } from "../../../drivers/freeze.js";
import { CommandError } from "../../console/command-error.js";
import type { Command } from "../../console/command.js";
import { linkRow } from "../rows.js";
import { adopt, checkSize, networkOf } from "./requests.js";

const MAX_WIFI_NAME_BYTES = 32;
const MAX_WIFI_PASSWORD_BYTES = 64;
const LEAST_WPA_PASSWORD_BYTES = 8;

export const WIFI_COMMAND: Command = freeze({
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
} satisfies Command);
