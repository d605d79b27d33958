export interface ChipRefusal {
  readonly refused: "chip";
  readonly chip: number;
}

/** Why a request changed nothing. Each front end has its own words for these. */
export type Refusal =
  | { readonly refused: "no-input"; readonly input: number }
  | { readonly refused: "no-output"; readonly output: number }
  | { readonly refused: "no-preset" | "empty-preset"; readonly preset: number }
  | {
      readonly refused: "no-path" | "no-link" | "no-audio-path";
      readonly input: number;
      readonly output: number;
    }
  | { readonly refused: "shared"; readonly output: number; readonly other: number }
  | { readonly refused: "no-mute" | "no-detector" | "no-signal"; readonly output: number }
  | { readonly refused: "no-audio" | "no-audio-mute" | "no-breakaway"; readonly output: number }
  | { readonly refused: "no-standby" | "busy" | "newer-settings" | "safe-mode" }
  | { readonly refused: "follows"; readonly control: number }
  | ChipRefusal
  | { readonly refused: "bad-value"; readonly expected: string }
  | { readonly refused: "flash"; readonly cause: string };
