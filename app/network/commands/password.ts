import { freeze } from "../../../drivers/freeze.js";
import type { Command } from "../../console/command.js";
import { takeTurns } from "../../console/requests.js";
import { MAX_PASSWORD_BYTES } from "../password.js";
import { passwordRow } from "../rows.js";
import { adopt, checkSize, networkOf } from "./requests.js";

export const PASSWORD_COMMAND: Command = freeze({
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
} satisfies Command);
