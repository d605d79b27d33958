import { DELETE, ESCAPE, isPadding, SPACE } from "../ports/ascii.js";

const BRACKET = 0x5b;
/** The lowest byte that ends a terminal's control sequence. */
const FINAL = 0x40;
const TELNET_COMMAND = 0xff;
const TELNET_WILL = 0xfb;
const BYTE_ORDER_MARK = 0xef;
const BYTE_ORDER_MARK_SECOND = 0xbb;

/**
 * Keeps from a protocol what terminals send unasked: padding, control sequences such as those for focus and
 * pasting, Telnet's options, and a byte order mark.
 */
export abstract class TextProtocol {
  /** A byte that may begin one of those, held until the next one shows whether it does. */
  #lead = 0;
  #skipping: "sequence" | "byte" | undefined;

  /** Takes a byte that counts. Returns true after a command. */
  protected abstract take(byte: number): boolean;
  protected abstract endBurst(): void;

  receive(byte: number): boolean {
    if (this.#skipping && this.#skips(byte)) return false;
    if (isPadding(byte)) return false;
    if (this.#lead && this.#follows(byte)) return false;
    if (byte !== ESCAPE && byte !== TELNET_COMMAND && byte !== BYTE_ORDER_MARK) return this.take(byte);
    this.#lead = byte;
    return false;
  }

  pause(): void {
    if (this.#lead) this.take(this.#lead);
    this.#lead = 0;
    this.#skipping = undefined;
    this.endBurst();
  }

  #follows(byte: number): boolean {
    const lead = this.#lead;
    this.#lead = 0;
    if (lead === ESCAPE) this.#skipping = byte === BRACKET ? "sequence" : undefined;
    else if (lead === TELNET_COMMAND ? byte >= TELNET_WILL && byte !== lead : byte === BYTE_ORDER_MARK_SECOND)
      this.#skipping = "byte";
    if (!this.#skipping) this.take(lead);
    return this.#skipping !== undefined;
  }

  #skips(byte: number): boolean {
    const belongs = this.#skipping === "byte" || (byte >= SPACE && byte < DELETE);
    if (!belongs || this.#skipping === "byte" || byte >= FINAL) this.#skipping = undefined;
    return belongs;
  }
}
