import { MS, type World } from "../esp32/world.js";
import type { Surroundings } from "./surroundings.js";

export interface RemoteKey {
  readonly protocol: "nec" | "rc5";
  readonly address: number;
  readonly command: number;
}

const NEC_UNIT_US = 562.5;
const NEC_PERIOD_US = 108 * MS;
const RC5_HALF_BIT_US = 889;
const RC5_PERIOD_US = 128 * RC5_HALF_BIT_US;
/** A receiver lets go of a mark late, by a few cycles of the carrier. */
const MOST_STRETCH_US = 100;
const LONGEST_NOISE_MARK_US = 3 * MS;
const LONGEST_NOISE_SPACE_US = 16 * MS;

/** In microseconds: a mark, a space, and so on. An address above 255 takes the place of its inverse too. */
function necFrame({ address, command }: RemoteKey): number[] {
  const bytes = [address & 0xff, address > 0xff ? address >> 8 : 0xff - address, command, 0xff - command];
  const units = bytes.flatMap((byte) =>
    [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit) => [1, (byte >> bit) & 1 ? 3 : 1]),
  );
  return [16, 8, ...units, 1].map((count) => count * NEC_UNIT_US);
}

function necRepeat(): number[] {
  return [16, 4, 1].map((count) => count * NEC_UNIT_US);
}

/** Manchester code, highest bit first: a 1 is a space and then a mark. The second bit is 0 for commands from 64. */
function rc5Frame({ address, command }: RemoteKey, toggle: boolean): number[] {
  const field = (value: number, width: number): string => value.toString(2).padStart(width, "0");
  const code = `1${command < 64 ? 1 : 0}${toggle ? 1 : 0}${field(address, 5)}${field(command % 64, 6)}`;
  const halves = [...code].map((bit) => (bit === "1" ? " #" : "# ")).join("");
  return (halves.trim().match(/#+| +/g) ?? []).map((run) => run.length * RC5_HALF_BIT_US);
}

/** An infrared remote, as the board's receiver sees it. */
export class RemoteControl {
  readonly #world: World;
  readonly #surroundings: Surroundings;
  readonly #changed: () => void;
  /** Stands for the press that is going on. */
  #held: object | undefined;
  #toggle = false;
  #freeAt = 0;

  constructor(world: World, surroundings: Surroundings, changed: () => void) {
    this.#world = world;
    this.#surroundings = surroundings;
    this.#changed = changed;
  }

  /** Microseconds until it can begin another frame. */
  get busyFor(): number {
    return Math.max(0, this.#freeAt - this.#world.now);
  }

  /** Sends one whole frame, after any that is under way, and then repeats until `release`. */
  press(key: RemoteKey): void {
    const press = (this.#held = {});
    const isNec = key.protocol === "nec";
    if (!isNec) this.#toggle = !this.#toggle;
    const first = isNec ? necFrame(key) : rc5Frame(key, this.#toggle);
    const send = (frame: readonly number[]): void => {
      this.send(frame, isNec ? NEC_PERIOD_US : RC5_PERIOD_US);
      this.#world.after(this.busyFor, () => this.#held === press && send(isNec ? necRepeat() : first));
    };
    send(first);
  }

  release(): void {
    this.#held = undefined;
  }

  /** What a lamp or the sun makes of a receiver. */
  noise(ms: number): void {
    const world = this.#world;
    const end = world.now + ms * MS;
    const flash = (): void => {
      const mark = world.random() * LONGEST_NOISE_MARK_US;
      this.send([mark], mark + MOST_STRETCH_US + world.random() ** 3 * LONGEST_NOISE_SPACE_US);
      if (this.#freeAt < end) world.after(this.busyFor, flash);
    };
    flash();
  }

  /** Microseconds of marks and spaces in turn, after whatever is under way. The next frame waits for `period`. */
  send(frame: readonly number[], period = frame.reduce((sum, time) => sum + time, MOST_STRETCH_US)): void {
    const world = this.#world;
    let at = this.busyFor;
    this.#freeAt = world.now + at + period;
    frame.forEach((duration, index) => {
      if (index % 2 === 0) {
        world.after(at, () => this.#shine(true));
        world.after(at + duration + world.random() * MOST_STRETCH_US, () => this.#shine(false));
      }
      at += duration;
    });
  }

  #shine(on: boolean): void {
    this.#surroundings.infrared = on;
    this.#changed();
  }
}
