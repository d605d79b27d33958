import { freeze } from "../../drivers/freeze.js";
import type { Deadline } from "../deadline.js";
import { Topic } from "../events.js";
import { ACTIONS, type Action } from "../panel-plan.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { checkTie } from "../routing/change.js";
import { decodePlainText } from "../text.js";
import { checkIndex } from "./setting-specs.js";
import type { Store, StoreContext } from "./store.js";

export const MAX_REMOTE_KEYS = 48;
export const LEARNING_MS = 30_000;
export const ACTION_NAMES = freeze(Object.keys(ACTIONS) as Action["type"][]);
export const REMOTE_PROTOCOLS = freeze(["nec", "rc5"] as const);

export interface RemoteKey {
  readonly protocol: (typeof REMOTE_PROTOCOLS)[number];
  readonly address: number;
  readonly command: number;
}

/** How learning ended. Without a key, none came in time. */
export interface Lesson {
  readonly action: Action;
  readonly key?: RemoteKey;
  readonly refusal?: Refusal;
}

/** As the console takes it, and as it is stored. */
export function actionText({ type, value, output }: Action): string {
  const argument = ACTIONS[type];
  return argument === "nothing"
    ? type
    : argument === "route"
      ? `${type} ${value} ${output}`
      : `${type} ${value}`;
}

export function checkAction(plan: Plan, { type, value, output = 0 }: Action): Refusal | undefined {
  const argument = ACTIONS[type];
  if (argument === "nothing") return undefined;
  return argument === "route" ? checkTie(plan, value, output) : checkIndex(plan, argument, value);
}

function recordKey({ protocol, address, command }: RemoteKey): string {
  return `ir.${protocol}.${address.toString(16)}.${command.toString(16)}`;
}

function parseRecordKey(key: string): RemoteKey | undefined {
  const [, protocol, address, command] = /^ir\.(nec|rc5)\.([\da-f]{1,4})\.([\da-f]{1,2})$/.exec(key) ?? [];
  if (!protocol) return undefined;
  return {
    protocol: protocol as RemoteKey["protocol"],
    address: parseInt(address, 16),
    command: parseInt(command, 16),
  };
}

/** What the keys of remote controls do. They live in flash and are read when pressed, so that they cost no RAM. */
export class RemoteKeys {
  /** The action that the next key will get. */
  learning: Action | undefined;
  lesson: Lesson | undefined;
  readonly #context: StoreContext & { readonly plan: Plan };
  readonly #store: Store;
  readonly #patience: Deadline;

  constructor(context: StoreContext & { readonly plan: Plan }, store: Store) {
    this.#context = context;
    this.#store = store;
    this.#patience = context.scheduler.deadline(() => this.#endLesson());
  }

  /** Whether a stored record is a key with an action that this board has. */
  knows(record: string): boolean {
    const key = parseRecordKey(record);
    return !!key && !!this.#actionOf(key);
  }

  /** For each new press. A key that is being learnt does nothing else. */
  press(key: RemoteKey): Action | undefined {
    if (!this.learning) return this.#actionOf(key);
    this.#endLesson(key, this.assign(key, this.learning));
    return undefined;
  }

  learn(action: Action): void {
    this.learning = action;
    this.#patience.after(LEARNING_MS);
  }

  cancel(): void {
    this.learning = undefined;
    this.#patience.cancel();
  }

  assign(key: RemoteKey, action: Action): Refusal | undefined {
    const { plan, platform } = this.#context;
    if (!this.#actionOf(key) && this.#records().length >= MAX_REMOTE_KEYS)
      return { refused: "flash", cause: `${MAX_REMOTE_KEYS} keys are learnt already; forget one first` };
    return (
      checkAction(plan, action) ??
      this.#store.save(recordKey(key), new Uint8Array(platform.encode(actionText(action))))
    );
  }

  forget(key: RemoteKey): Refusal | undefined {
    return this.#store.save(recordKey(key));
  }

  /** Reads one key at a time. */
  *list(): Generator<{ key: RemoteKey; action: Action }, void> {
    for (const record of this.#records().sort()) {
      const key = parseRecordKey(record);
      const action = key && this.#actionOf(key);
      if (key && action) yield { key, action };
    }
  }

  #records(): string[] {
    return this.#store.keys().filter((record) => record.startsWith("ir."));
  }

  #actionOf(key: RemoteKey): Action | undefined {
    const payload = this.#store.read(recordKey(key));
    const [name, value = "0", output] = (payload && decodePlainText(payload))?.split(" ") ?? [];
    const type = ACTION_NAMES.find((each) => each === name);
    if (!type) return undefined;
    const action = { type, value: Number(value), ...(output && { output: Number(output) }) };
    return checkAction(this.#context.plan, action) ? undefined : action;
  }

  #endLesson(key?: RemoteKey, refusal?: Refusal): void {
    this.lesson = this.learning && { action: this.learning, key, refusal };
    this.cancel();
    this.#context.events.notify(Topic.Learnt);
  }
}

freeze(RemoteKeys);
