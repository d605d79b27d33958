import { DELETE, isLineEnd, LF } from "../ports/ascii.js";
import type { Connection } from "../ports/connection.js";
import { IDLE, WAITING, type Progress, type Protocol } from "../ports/protocol.js";
import { decodePlainText } from "../text.js";
import { TextProtocol } from "./text-protocol.js";

const BACKSPACE = 0x08;
const MAX_PASSWORD_BYTES = 64;
const TRIES = 3;
const PROMPT = "Password:";

/** Says whether a password is right, now or later. */
export type PasswordCheck = (password: string, done: (right: boolean) => void) => void;

/** Asks for the password as an Extron unit does. It echoes nothing, and tells nothing of the unit. */
export class Login extends TextProtocol implements Protocol {
  readonly #connection: Connection;
  readonly #check: PasswordCheck;
  readonly #finish: (right: boolean) => void;
  readonly #typed = new Uint8Array(MAX_PASSWORD_BYTES);
  /** It counts on past what is kept, so that a longer text is never taken for its beginning. */
  #length = 0;
  #waiting = false;
  #tries = 0;

  /** `finish` is called after the right password, or the last wrong one. */
  constructor(connection: Connection, check: PasswordCheck, finish: (right: boolean) => void) {
    super();
    this.#connection = connection;
    this.#check = check;
    this.#finish = finish;
    connection.send(PROMPT);
  }

  resume(): Progress {
    return this.#waiting ? WAITING : IDLE;
  }

  report(): void {
    // Changes are for those who have logged in.
  }

  gap(): void {
    this.#length = 0;
  }

  close(): void {
    this.#waiting = false;
  }

  protected take(byte: number): boolean {
    const length = this.#length;
    if (byte === BACKSPACE || byte === DELETE) this.#length = Math.max(0, length - 1);
    else if (!isLineEnd(byte)) {
      if (length < MAX_PASSWORD_BYTES) this.#typed[length] = byte;
      this.#length++;
    } else if (length) {
      const guess = length <= MAX_PASSWORD_BYTES ? decodePlainText(this.#typed.subarray(0, length)) : "";
      this.#length = 0;
      this.#waiting = true;
      this.#check(guess ?? "", (right) => this.#checked(right));
      return true;
    }
    return false;
  }

  protected endBurst(): void {
    // A password may be typed slowly.
  }

  #checked(right: boolean): void {
    if (!this.#waiting) return;
    const connection = this.#connection;
    connection.wake();
    if (!right && ++this.#tries === TRIES) return this.#finish(false);
    this.#waiting = false;
    connection.takeIf(LF);
    if (right) this.#finish(true);
    else connection.send(`\r\n${PROMPT}`);
  }
}
