import { freeze } from "../../../drivers/freeze.js";
import type { MODEL_NAMES } from "../../settings/setting-specs.js";

/** How one line of Extron's products words its replies. */
export interface Model {
  /** How many digits an input or output is padded to. */
  readonly digits: number;
  readonly nameLength: number;
  /** The highest value that a video mute takes. On a DXP, 2 mutes sync as well. */
  readonly highestMute: number;
  /** The volume that means 0 dB. */
  readonly unityVolume: number;
  readonly reportsSignals: boolean;
  /** What comes before the list of signals in verbose 2 and 3, and in a report. */
  readonly signalsTag: string;
  /** What stands between the preset and the first output in the tag of a list of ties. */
  readonly tiesTagGap: string;
  /** In verbose 2 and 3, its names and identity come with their tags too. */
  readonly tagsIdentity: boolean;
}

export const MODELS: Readonly<Record<(typeof MODEL_NAMES)[number], Model>> = freeze({
  crosspoint: {
    digits: 2,
    nameLength: 12,
    highestMute: 1,
    unityVolume: 64,
    reportsSignals: false,
    signalsTag: "In00 ",
    tiesTagGap: " ",
    tagsIdentity: false,
  },
  dxp: {
    digits: 1,
    nameLength: 16,
    highestMute: 2,
    unityVolume: 100,
    reportsSignals: true,
    signalsTag: "Frq00 ",
    tiesTagGap: "*",
    tagsIdentity: true,
  },
});
