import { freeze } from "../../drivers/freeze.js";
import type { Unit } from "../unit.js";
import { CommandError } from "./command-error.js";
import type { Reply, Session } from "./command.js";
import { commandCalled, commandOf } from "./commands/index.js";
import { MAX_LONG_LINE_BYTES } from "./line.js";
import { mayHoldSecret } from "./secrets.js";
import { Words } from "./words.js";

export const MAX_LINE_BYTES = 160;

function lineLimit(unit: Unit, line: string): number {
  return commandOf(unit, line)?.long ? MAX_LONG_LINE_BYTES : MAX_LINE_BYTES;
}

export function tooLong(unit: Unit, line: string): string {
  return `line too long: the limit is ${lineLimit(unit, line)} bytes`;
}

/** The reply to one line. Whatever goes wrong, it throws a CommandError. */
export function* runLine(line: string, unit: Unit, session: Session): Reply {
  session.command = "";
  if (/^\s*(#|$)/.test(line)) return;
  try {
    if (unit.platform.encode(line).byteLength > lineLimit(unit, line))
      throw new CommandError(tooLong(unit, line), "bad-line");
    const words = new Words(line, unit);
    const command = commandCalled(unit, words.word("a command"));
    session.command = command.name;
    words.usage = command.usage;
    words.secret = command.secretFrom !== undefined;
    yield* command.run(words, unit, session);
  } catch (error) {
    if (error instanceof CommandError) throw error;
    unit.scheduler.record(error);
    throw new CommandError("internal error; see diagnose", "internal");
  } finally {
    session.previous = mayHoldSecret(unit, line) ? "" : line.trim().toLowerCase();
  }
}

freeze(runLine);
