import type { Level, Timers } from "./io.js";
import { Line, type PinOptions } from "./line.js";
import { checkBoolean, checkChoice, checkInteger, unknownOption } from "./option-checks.js";
import { Resources } from "./resources.js";

export interface LineSelectorOptions {
  code: "binary" | "one-of-n";
  /** The address from its lowest bit, with 0 for input 1; or one line for each input. */
  lines: readonly PinOptions[];
  /** High lets the signal through. */
  enable?: PinOptions;
  /** For relays: the milliseconds that a contact takes to open, and the SDK's `Timer`. */
  breakMs?: number;
  timer?: Timers;
  /** Hears of a line that could not be written after such a wait. */
  onError?: (error: Error) => void;
}

export interface LineSelectorSettings {
  input?: number;
  mute?: boolean;
}

const MOST_LINES = 16;

/** A multiplexer or a bank of relays. It breaks before it makes, and starts muted on input 1 where it can. */
export default class LineSelector {
  readonly #options: LineSelectorOptions;
  readonly #resources = new Resources();
  readonly #enable: Line;
  readonly #lines: (Line | undefined)[];
  readonly #binary: boolean;
  #input = 1;
  #muted: boolean;
  /** The input that the lines point at, or 0 when that is not known. */
  #addressed: number;
  /** Undefined after a write that failed, and at first: a relay stays on through a restart. */
  #connected: boolean | undefined;
  #timer: unknown;

  constructor(options: LineSelectorOptions) {
    this.#binary = checkChoice("code", options.code, ["one-of-n", "binary"]) === 1;
    checkInteger("the number of lines", options.lines.length, 1, MOST_LINES);
    if (checkInteger("breakMs", options.breakMs ?? 0, 0, 10_000) && !options.timer)
      throw new RangeError("breakMs needs a timer");
    this.#options = options;
    this.#enable = this.#resources.add(() => new Line(options.enable, 0));
    // A GPIO keeps its level over a restart, and an address must not move before the enable is off.
    const waits = this.#binary && this.#enable.driven;
    this.#lines = options.lines.map((line) =>
      waits && !line.expander ? undefined : this.#resources.add(() => new Line(line, 0)),
    );
    this.#addressed = waits ? 0 : 1;
    this.#muted = this.canMute;
  }

  get canMute(): boolean {
    return !this.#binary || this.#enable.driven;
  }

  /** With relays it returns after the break, and a timer makes the new contact. */
  configure(settings: LineSelectorSettings): void {
    const inputs = this.#binary ? 2 ** this.#lines.length : this.#lines.length;
    let input = this.#input;
    let muted = this.#muted;
    for (const option of Object.keys(settings)) {
      if (option === "input") input = checkInteger(option, settings.input, 1, inputs);
      else if (option === "mute") muted = checkBoolean(option, settings.mute);
      else throw unknownOption(option);
    }
    if (muted && !this.canMute) throw new RangeError("mute needs an enable line");
    this.#input = input;
    this.#muted = muted;
    this.#advance();
  }

  close(): void {
    if (this.#timer !== undefined) this.#options.timer?.clear(this.#timer as never);
    this.#timer = undefined;
    this.#resources.close();
  }

  #advance(): void {
    if (this.#timer !== undefined) return;
    const moving = this.#addressed !== this.#input;
    if (this.canMute && this.#connected !== false && (moving || this.#muted || !this.#connected)) {
      this.#connect(0);
      if (this.#pause()) return;
    }
    if (moving) {
      this.#address(this.#input);
      if (this.#binary && this.canMute && this.#pause()) return;
    }
    if (this.canMute && !this.#muted && !this.#connected) this.#connect(1);
  }

  #connect(level: Level): void {
    this.#connected = undefined;
    if (!level) this.#enable.write(0, true);
    if (!this.#binary) this.#write(this.#addressed - 1, level);
    if (level) this.#enable.write(1, true);
    this.#connected = level === 1;
  }

  #address(input: number): void {
    if (this.#binary) {
      this.#addressed = 0;
      const write = (): void =>
        this.#lines.forEach((_, bit) => this.#write(bit, (((input - 1) >> bit) & 1) as Level));
      // In one transfer, since a multiplexer without an enable passes whatever lies on the way.
      const { expander } = this.#options.lines[0];
      if (expander) expander.batch(write);
      else write();
    }
    this.#addressed = input;
  }

  #write(index: number, level: Level): void {
    const line = this.#lines[index] ?? this.#resources.add(() => new Line(this.#options.lines[index], level));
    this.#lines[index] = line;
    line.write(level, true);
  }

  /** Returns whether there are contacts to wait for. */
  #pause(): boolean {
    const { breakMs, timer, onError } = this.#options;
    if (!breakMs) return false;
    // One more, because a timer may be up to a tick early.
    this.#timer = timer?.set(() => {
      this.#timer = undefined;
      try {
        this.#advance();
      } catch (error) {
        onError?.(error as Error);
      }
    }, breakMs + 1);
    return true;
  }
}
