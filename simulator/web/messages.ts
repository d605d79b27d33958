/** What passes between the simulator and its page, as JSON over a WebSocket. */

export interface Layout {
  readonly name: string;
  readonly inputs: readonly { readonly name: string; readonly kind: string }[];
  readonly outputs: readonly { readonly name: string; readonly kind: string }[];
  readonly buttons: readonly string[];
  /** An LED with a button's id is that button's. */
  readonly leds: readonly string[];
  readonly knob: boolean;
  readonly remote: boolean;
  readonly display: boolean;
}

export interface Monitor {
  readonly input: number | null;
  /** The kind that it shows, if it takes several. */
  readonly kind?: string;
  /** The input that is heard. Absent on an output without audio. */
  readonly sound?: number | null;
  readonly overlay?: {
    readonly colour: string;
    readonly on: boolean;
    readonly invertY: boolean;
    readonly invertC: boolean;
  };
}

export interface Snapshot {
  readonly monitors: readonly Monitor[];
  readonly sources: readonly boolean[];
  readonly leds: readonly boolean[];
  /** The AUX lines and those that follow an output, by name. */
  readonly lines: Readonly<Record<string, string>>;
}

export interface BusRow {
  readonly text: string;
  /** A rewrite, a scan or the display, as opposed to something that a person did. */
  readonly routine: boolean;
}

export type ToPage =
  | ({ readonly type: "layout" } & Layout)
  | ({ readonly type: "snapshot" } & Snapshot)
  /** One digit for each pixel, row by row. */
  | { readonly type: "screen"; readonly pixels: string; readonly contrast: number }
  /** One character for each byte. */
  | { readonly type: "console"; readonly bytes: string }
  | { readonly type: "bus"; readonly rows: readonly BusRow[] };

export type FromPage =
  | { readonly type: "keys"; readonly text: string }
  | { readonly type: "button"; readonly id: string; readonly down: boolean }
  | { readonly type: "turn"; readonly direction: 1 | -1 }
  | { readonly type: "remote"; readonly command: number; readonly down: boolean }
  | { readonly type: "source"; readonly input: number; readonly on: boolean }
  | { readonly type: "power-cycle" };

export const MAX_KEYS_A_MESSAGE = 1024;
