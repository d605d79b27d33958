import { Refused, run } from "./api.js";
import { byId } from "./dom.js";

const GOOD_NEWS_MS = 3000;
const BAD_NEWS_MS = 8000;

let expiry: number | undefined;

export function announce(text: string, good: boolean): void {
  const notice = byId("notice");
  notice.textContent = text.charAt(0).toUpperCase() + text.slice(1);
  notice.className = good ? "good" : "";
  clearTimeout(expiry);
  expiry = setTimeout(() => notice.replaceChildren(), good ? GOOD_NEWS_MS : BAD_NEWS_MS);
}

export function causeOf(error: unknown): string {
  return error instanceof Refused ? error.message : "the unit did not answer";
}

/** Runs a line, says why if it fails, and gives whether it worked. What it changes comes with the next state. */
export async function command(line: string, success = ""): Promise<boolean> {
  try {
    await run(line);
    announce(success, true);
    return true;
  } catch (error) {
    announce(causeOf(error), false);
    return false;
  }
}
