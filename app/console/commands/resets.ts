import { freeze } from "../../../drivers/freeze.js";
import { resetUnit } from "../../reset-unit.js";
import { tidyRecord } from "../../settings/open-settings.js";
import { ERASE_ALL } from "../../settings/store.js";
import { CommandError } from "../command-error.js";
import type { Command } from "../command.js";
import { refuse } from "../explain.js";
import { must, takeTurns } from "../requests.js";

export const RESET_COMMANDS: readonly Command[] = freeze([
  {
    name: "factory-reset",
    usage: ["factory-reset", "factory-reset confirm"],
    summary: "erase every preset, name and setting; it asks first",
    examples: ["factory-reset"],
    *run(words, unit, session) {
      const confirmed = words.skip("confirm");
      words.end();
      if (!confirmed)
        return yield {
          text: "this erases every preset, name and setting; to go on, type: factory-reset confirm",
        };
      if (session.previous !== "factory-reset")
        throw new CommandError("nothing to confirm; type factory-reset first", "unconfirmed");
      yield* takeTurns(session);
      must(unit, resetUnit(unit, ERASE_ALL, session.connection));
      yield { text: "back to factory settings" };
      if (unit.safeMode) yield { text: "type restart to leave safe mode" };
    },
  },
  {
    name: "tidy",
    usage: ["tidy"],
    summary: "erase the stored settings that are damaged, or that this board cannot use",
    examples: ["tidy"],
    *run(words, unit, session) {
      words.end();
      if (unit.safeMode) throw refuse(unit, { refused: "safe-mode" });
      for (const key of unit.store.keys()) {
        must(unit, tidyRecord(unit, key));
        yield* takeTurns(session);
      }
      unit.store.notes.length = 0;
      yield { text: "flash holds only what this board uses" };
    },
  },
  {
    name: "restart",
    usage: ["restart"],
    summary: "save all that waits, and restart the controller; this leaves safe mode",
    examples: ["restart"],
    *run(words, unit) {
      words.end();
      unit.restarts.restart();
      yield { text: "restarting" };
    },
  },
] satisfies Command[]);
