import { ChipModel } from "./model.js";

type Levels = readonly [name: string, y: number, rMinusY: number, bMinusY: number];

/** By the R, G and B pins: the typical character levels in mV, from the electrical tables. */
function characterLevels(rgb: string): Levels {
  const table: Record<string, Levels> = {
    "111": ["white", 700, 0, 0],
    "110": ["yellow", 525, 33, -146],
    "011": ["cyan", 455, -209, 50],
    "010": ["green", 280, -176, -97],
    "101": ["magenta", 420, 176, 97],
    "100": ["red", 245, 209, -50],
    "001": ["blue", 175, -33, 146],
    "000": ["black", 0, 0, 0],
  };
  return table[rgb];
}

const BURST_MV = 150;
const LINES = Object.freeze(["r", "g", "b", "gate", "yinv", "cinv", "ntsc"]);

export interface Overlay {
  readonly colour: string;
  readonly on: boolean;
  readonly invertY: boolean;
  readonly invertC: boolean;
  readonly standard: string;
}

export class NJM2256Model extends ChipModel {
  #reported: number | undefined;

  get overlay(): Overlay {
    const { socket } = this;
    return {
      colour: this.#character[0],
      // Without a gate, the character pulse always gets through.
      on: socket.level("gate") !== 0,
      invertY: socket.level("yinv") === 1,
      invertC: socket.level("cinv") === 1,
      standard: socket.level("ntsc") ? "ntsc" : "pal",
    };
  }

  /** In mV. C inversion turns the burst round, and the character with it, so that its colour stays. */
  get levels(): { character: number[]; burst: number[] } {
    const [, y, rMinusY, bMinusY] = this.#character;
    const { invertC, standard } = this.overlay;
    const turn = (level: number): number => (invertC ? 0 - level : level);
    return {
      character: [y, turn(rMinusY), turn(bMinusY)],
      burst: [turn(standard === "pal" ? BURST_MV : 0), turn(-BURST_MV)],
    };
  }

  get #character(): Levels {
    return characterLevels(["r", "g", "b"].map((line) => this.socket.level(line)).join(""));
  }

  reset(): void {
    // It has no registers to lose.
  }

  override linesChanged(): void {
    const { socket } = this;
    const levels = LINES.reduce((all, line) => 2 * all + (socket.level(line) ?? 0), 0);
    if (levels !== this.#reported)
      socket.world.emit({ type: "overlay", chip: socket.chip.id, ...this.overlay });
    this.#reported = levels;
  }
}
