import { freeze } from "../../drivers/freeze.js";
import type { Unit } from "../unit.js";
import type { CommandError } from "./command-error.js";
import type { Session } from "./command.js";
import { runLine } from "./run-line.js";

/** A reply in JSON is this, its rows with commas between, and `replyClosing`. */
export function replyOpening(command: string): string {
  return `{"type":"reply","command":"${command}","rows":[`;
}

export function replyClosing(error?: CommandError): string {
  if (!error) return '],"ok":true}';
  return `],"ok":false,"error":${JSON.stringify({ code: error.code, message: error.message })}}`;
}

/** The reply object to one line, in pieces. After giving none, it sleeps as a `Reply` does. */
export function* jsonReply(line: string, unit: Unit, session: Session): Generator<string | undefined, void> {
  let begun = false;
  let error: CommandError | undefined;
  try {
    for (const row of runLine(line, unit, session)) {
      yield row && (begun ? "," : replyOpening(session.command)) + JSON.stringify(row);
      begun ||= !!row;
    }
  } catch (thrown) {
    error = thrown as CommandError;
  }
  yield (begun ? "" : replyOpening(session.command)) + replyClosing(error);
}

freeze(jsonReply);
