const BELL = 0x07;
const ESCAPE = 0x1b;
/** A terminal's list of its features is the longest. */
const LONGEST_CONTROL = 80;
const LONGEST_STRING = 200;

/** Follows one escape sequence: a key, or a report that a terminal sends by itself. */
export class EscapeSequence {
  /** What has come of it, from its ESC. Empty outside one. */
  text = "";

  begin(): void {
    this.text = "\x1b";
  }

  /** When it is complete, returns what followed the ESC and its bracket. False if it is no sequence at all. */
  next(byte: number): string | false | undefined {
    const text = (this.text += String.fromCharCode(byte));
    const verdict = judge(text, byte);
    if (verdict === undefined) return undefined;
    this.text = "";
    return verdict && text.slice(2);
  }
}

/** True when the sequence ends here, and false when it is broken. */
function judge(text: string, byte: number): boolean | undefined {
  const opener = text[1];
  if (text.length === 2) return "[O]P_".includes(opener) ? undefined : false;
  if (opener !== "[" && opener !== "O") {
    if (byte === BELL || text.endsWith("\x1b\\")) return true;
    return text.length > LONGEST_STRING || (byte < 0x20 && byte !== ESCAPE) ? false : undefined;
  }
  // An old mouse report has three bytes after its M, and a Linux function key one after a second bracket.
  if (opener === "[" && text[2] === "M") return text.length === 6 || undefined;
  if (opener === "[" && text[2] === "[") return text.length === 4 || undefined;
  if (byte < 0x20 || byte > 0x7e || text.length > LONGEST_CONTROL) return false;
  return byte >= 0x40 || undefined;
}
