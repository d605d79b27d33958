import { freeze } from "../../drivers/freeze.js";

const IAC = 0xff;
const WILL = 0xfb;
const BEGIN_DETAILS = 0xfa;
const END_DETAILS = 0xf0;
const ECHO = 1;
const SUPPRESS_GO_AHEAD = 3;
/** Details that never end must not swallow every command after them. */
const MOST_DETAIL_BYTES = 256;

/** Makes a Telnet client send each key at once, and leave the echo to the unit. */
export const CHARACTER_MODE = freeze([IAC, WILL, ECHO, IAC, WILL, SUPPRESS_GO_AHEAD]);

/** Takes Telnet's commands and negotiation (RFC 854) out of a stream. */
export class TelnetFilter {
  /** The peer has negotiated, so it is a Telnet client and not a bare socket. */
  negotiated = false;
  #state: "data" | "command" | "option" | "details" | "details-command" = "data";
  #detailBytes = 0;

  strip(bytes: Uint8Array): Uint8Array {
    if (this.#state === "data" && !bytes.includes(IAC)) return bytes;
    return bytes.filter((byte) => this.#isData(byte));
  }

  #isData(byte: number): boolean {
    switch (this.#state) {
      case "data":
        if (byte === IAC) this.#state = "command";
        return byte !== IAC;
      case "command":
        this.#state = byte === BEGIN_DETAILS ? "details" : byte >= WILL && byte !== IAC ? "option" : "data";
        this.#detailBytes = 0;
        return byte === IAC;
      case "option":
        this.negotiated = true;
        this.#state = "data";
        return false;
      default: {
        const afterIAC = this.#state === "details-command";
        if ((afterIAC && byte === END_DETAILS) || ++this.#detailBytes > MOST_DETAIL_BYTES)
          this.#state = "data";
        else this.#state = byte === IAC && !afterIAC ? "details-command" : "details";
        return false;
      }
    }
  }
}
