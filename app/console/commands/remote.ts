import { freeze } from "../../../drivers/freeze.js";
import { ACTIONS, type Action } from "../../panel-plan.js";
import {
  ACTION_NAMES,
  actionText,
  checkAction,
  LEARNING_MS,
  REMOTE_PROTOCOLS,
  type RemoteKey,
  type RemoteKeys,
} from "../../settings/remote-keys.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command } from "../command.js";
import { refuse } from "../explain.js";
import { keyRow, keyText } from "../key-rows.js";
import { must, takeTurns } from "../requests.js";
import type { Words } from "../words.js";

function keysOf({ remoteKeys }: Unit): RemoteKeys {
  if (!remoteKeys) throw new CommandError("this board has no infrared receiver", "no-remote");
  return remoteKeys;
}

function takeAction(words: Words, unit: Unit): Action {
  const type = words.choice(ACTION_NAMES);
  const argument = ACTIONS[type];
  if (argument === "nothing") return { type, value: 0 };
  if (argument !== "route") return { type, value: words.named(argument) };
  const value = words.inputOrNone();
  words.skip("to");
  const action = { type, value, output: words.named("output") };
  must(unit, checkAction(unit.plan, action));
  return action;
}

/** A key by its code, if that comes next. */
function takeKey(words: Words): RemoteKey | undefined {
  const protocol = REMOTE_PROTOCOLS.find((each) => words.skip(each));
  if (!protocol) return undefined;
  const address = words.number("the address", protocol === "nec" ? 0xffff : 31);
  return { protocol, address, command: words.number("the command", protocol === "nec" ? 0xff : 127) };
}

/** The text of a key's code or of an action. Undefined for all. */
function takeWhatToForget(words: Words, unit: Unit): string | undefined {
  if (words.skip("all")) return undefined;
  const key = takeKey(words);
  return key ? keyText(key) : actionText(takeAction(words, unit));
}

export const REMOTE_COMMANDS: readonly Command[] = freeze([
  {
    name: "learn",
    usage: ["learn", "learn <action> [nec|rc5 <address> <command>]", "learn cancel"],
    summary: "make the remote's next key, or the one given, do an action; or list the keys",
    examples: ["learn input 2", "learn standby", "learn route 3 to 1 nec 4 8"],
    completions: [ACTION_NAMES, []],
    suits: ({ remote }) => !!remote,
    *run(words, unit) {
      const keys = keysOf(unit);
      if (words.done) {
        let count = 0;
        for (const { key, action } of keys.list()) {
          count++;
          yield keyRow(key, action);
        }
        if (!count) yield { text: `no keys are learnt; the actions are ${ACTION_NAMES.join(", ")}` };
        return;
      }
      if (words.isLast("cancel")) {
        keys.cancel();
        return yield { text: "not waiting for a key" };
      }
      const action = takeAction(words, unit);
      const key = takeKey(words);
      words.end();
      if (key) {
        must(unit, keys.assign(key, action));
        return yield keyRow(key, action);
      }
      if (unit.safeMode) throw refuse(unit, { refused: "safe-mode" });
      keys.learn(action);
      yield { text: `press the key for ${actionText(action)} within ${LEARNING_MS / 1000} s` };
    },
  },
  {
    name: "forget",
    usage: ["forget <action>|all", "forget nec|rc5 <address> <command>"],
    summary: "forget the remote's keys for an action, or one key",
    examples: ["forget standby", "forget all"],
    completions: [[...ACTION_NAMES, "all"], []],
    suits: ({ remote }) => !!remote,
    *run(words, unit, session) {
      const keys = keysOf(unit);
      const wanted = takeWhatToForget(words, unit);
      words.end();
      let count = 0;
      for (const { key, action } of keys.list()) {
        if (!wanted || wanted === keyText(key) || wanted === actionText(action)) {
          must(unit, keys.forget(key));
          count++;
        }
        yield* takeTurns(session);
      }
      yield { type: "forgotten", text: `keys forgotten: ${count}`, count };
    },
  },
] satisfies Command[]);
