/** A refusal in words for people, with a code for programs. */
export class CommandError extends Error {
  readonly code: string;

  constructor(message: string, code = "usage") {
    super(message);
    this.code = code;
  }
}
