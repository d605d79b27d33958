import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import type { Switcher } from "../routing/switcher.js";
import { AWAKE } from "../state.js";
import { Presets } from "./presets.js";
import { RemoteKeys } from "./remote-keys.js";
import { restoreState } from "./restore-state.js";
import { decodeScene, encodeScene } from "./scene-record.js";
import { changeTo } from "./scene.js";
import { Settings } from "./settings.js";
import { StateSaver } from "./state-saver.js";
import { Store, type StoreContext } from "./store.js";
import { STATE_KEY } from "./wear.js";

export interface SettingsContext extends StoreContext {
  readonly plan: Plan;
  readonly switcher: Switcher;
}

export interface Records {
  readonly store: Store;
  readonly settings: Settings;
  readonly presets: Presets;
  /** On a board with a receiver. */
  readonly remoteKeys: RemoteKeys | undefined;
}

export interface Stored extends Records {
  readonly stateSaver: StateSaver;
}

function emptyRecords(context: SettingsContext, store: Store): Records {
  const { plan, platform, events, switcher } = context;
  const settings = new Settings(plan, platform, store, events);
  const presets = new Presets(plan, store, settings, switcher, events);
  return { store, settings, presets, remoteKeys: plan.remote && new RemoteKeys(context, store) };
}

/** Gives a record to its owner, who tells `drop` of what it cannot use. False if it has no owner. */
function load(
  plan: Plan,
  records: Records,
  key: string,
  payload: Uint8Array,
  drop: (what: string) => void,
): boolean {
  if (key.startsWith("net.")) return !!plan.network;
  return (
    records.settings.load(key, payload, drop) ||
    records.presets.load(key, payload, drop) ||
    !!records.remoteKeys?.knows(key)
  );
}

/** The settings, presets and keys that are in the store. */
export function readRecords(context: SettingsContext, store: Store): Records {
  const records = emptyRecords(context, store);
  for (const key of store.keys()) {
    const payload = key === STATE_KEY ? undefined : store.read(key);
    if (payload && !load(context.plan, records, key, payload, (what) => store.note(`dropped ${what}`)))
      store.note(`ignored ${key}: it is not known`);
  }
  return records;
}

/** Erases from one record whatever a boot would drop or ignore. */
export function tidyRecord(unit: SettingsContext & Stored, key: string): Refusal | undefined {
  const { plan, store } = unit;
  if (key === STATE_KEY) return store.save(key, unit.stateSaver.encode());
  const payload = store.read(key);
  const dropped: string[] = [];
  if (!payload || !load(plan, unit, key, payload, (what) => dropped.push(what))) return store.save(key);
  if (!dropped.length) return undefined;
  return store.save(
    key,
    key.startsWith("scene.") ? encodeScene(plan, decodeScene(plan, payload)) : undefined,
  );
}

/** A restart in the midst of use keeps the picture that it had. */
function recallStartPreset(
  { plan, platform, switcher }: SettingsContext,
  { settings, presets, store }: Records,
): void {
  const preset = settings.number("start");
  if (!preset || !/^(Power-On|Brownout)$/.test(platform.restartReason)) return;
  const scene = presets.read(preset);
  if ("refused" in scene || switcher.apply({ ...changeTo(plan, scene), standby: AWAKE }, "firmware").refused)
    store.note(`preset ${preset}, which is set to start with, cannot be recalled`);
}

/** Reads all that is in flash, and brings the switcher's state back. Safe mode reads nothing. */
export function openSettings(context: SettingsContext): Stored {
  const { plan, switcher, safeMode } = context;
  const store = new Store(context);
  const records = safeMode ? emptyRecords(context, store) : readRecords(context, store);
  const held = restoreState(plan, switcher, safeMode ? undefined : store.read(STATE_KEY), (what) =>
    store.note(`dropped ${what}: it does not apply to this board`),
  );
  const stateSaver = new StateSaver(context, store, held);
  recallStartPreset(context, records);
  return { ...records, stateSaver };
}
