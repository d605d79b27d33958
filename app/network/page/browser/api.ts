export interface Gain {
  readonly value: number;
  readonly choices: readonly number[];
}

export interface Input {
  readonly input: number;
  readonly name: string;
  readonly signal: "present" | "absent" | "unknown";
}

export interface Audio {
  readonly input: number;
  readonly inputs: readonly number[];
  readonly follows: boolean;
  readonly canBreakAway: boolean;
  readonly muted: boolean;
  readonly canMute: boolean;
  readonly gain: Gain | null;
}

export interface Output {
  readonly output: number;
  readonly name: string;
  readonly input: number;
  readonly inputs: readonly number[];
  readonly showing: number | null;
  readonly muted: boolean;
  readonly canMute: boolean;
  readonly auto: string;
  readonly canAuto: boolean;
  readonly gain: Gain | null;
  readonly audio: Audio | null;
}

/** As much of `/api/state` as the page uses. */
export interface State {
  readonly revision: number;
  readonly product: string;
  readonly version: string;
  readonly board: string;
  readonly name: string;
  readonly standby: boolean;
  readonly canStandby: boolean;
  readonly faults: readonly string[];
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  readonly presets: readonly { readonly preset: number; readonly name: string }[];
  readonly presetCount: number;
}

interface Reply {
  readonly rows: readonly { readonly text: string }[];
  readonly error?: { readonly message: string };
}

/** The unit answered, and said no. */
export class Refused extends Error {
  /** Asking again would not help. */
  readonly shutOut: boolean;

  constructor(message: string, shutOut = false) {
    super(message);
    this.shutOut = shutOut;
  }
}

/** The unit answers a wait for a change within 25 s. */
const PATIENCE_MS = 30_000;

async function request<T>(path: string, options: RequestInit): Promise<T> {
  // A relative URL would take over any password in the page's own, which fetch refuses.
  const response = await fetch(location.origin + path, {
    signal: AbortSignal.timeout(PATIENCE_MS),
    ...options,
  });
  const body = (await response.json()) as T & Partial<Reply>;
  if (body.error) throw new Refused(body.error.message, [401, 403].includes(response.status));
  return body;
}

/** With a revision, it waits until the state is another. */
export function fetchState(since: number | undefined): Promise<State> {
  return request(`/api/state${since === undefined ? "" : `?since=${since}`}`, {});
}

let lastCommand: Promise<unknown> = Promise.resolve();

/** Runs a console line after all that were asked for before it, and gives the lines of its reply. */
export async function run(line: string): Promise<string[]> {
  const reply = lastCommand.then(() => request<Reply>("/api/command", { method: "POST", body: line }));
  lastCommand = reply.catch(() => undefined);
  return (await reply).rows.map(({ text }) => text);
}

/** Makes any text one word of a console line. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}
