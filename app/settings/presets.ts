import { freeze } from "../../drivers/freeze.js";
import { Topic, type Events, type Origin } from "../events.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { checkTie, type Tie } from "../routing/router.js";
import type { ControlValue, Outcome, Switcher } from "../routing/switcher.js";
import type { Job } from "../scheduler.js";
import { range } from "../text.js";
import {
  ABSENT,
  changeTo,
  decodeScene,
  emptyScene,
  encodeScene,
  factoryControls,
  type Scene,
} from "./scene.js";
import type { Settings } from "./settings.js";
import { checkPreset, PRESET_COUNT } from "./setting-specs.js";
import type { Store } from "./store.js";

const KEY_PREFIX = "scene.";

/** Presets live in flash and are read when wanted, so that they cost no RAM. */
export class Presets {
  readonly #plan: Plan;
  readonly #store: Store;
  readonly #settings: Settings;
  readonly #switcher: Switcher;
  readonly #events: Events;
  /** One bit for each. */
  #saved = 0;

  constructor(plan: Plan, store: Store, settings: Settings, switcher: Switcher, events: Events) {
    this.#plan = plan;
    this.#store = store;
    this.#settings = settings;
    this.#switcher = switcher;
    this.#events = events;
  }

  /** Takes in a stored record, and returns whether the key is that of a preset at all. */
  load(key: string, payload: Uint8Array): boolean {
    const preset = key.startsWith(KEY_PREFIX) ? Number(key.slice(KEY_PREFIX.length)) : 0;
    if (checkPreset(preset)) return false;
    this.#saved |= 1 << (preset - 1);
    decodeScene(this.#plan, payload, (what) => this.#store.note(`dropped ${what} from preset ${preset}`));
    return true;
  }

  has(preset: number): boolean {
    return !checkPreset(preset) && (this.#saved & (1 << (preset - 1))) !== 0;
  }

  list(): number[] {
    return range(1, PRESET_COUNT).filter((preset) => this.has(preset));
  }

  read(preset: number): Scene | Refusal {
    const payload = this.has(preset) ? this.#store.read(KEY_PREFIX + preset) : undefined;
    if (!payload) return checkPreset(preset) ?? { refused: "empty-preset", preset };
    return decodeScene(this.#plan, payload);
  }

  /** By output: the input in a preset, with 0 where it has none. Preset 0 is the routing in force. */
  routes(preset: number): Uint8Array | Refusal {
    if (!preset) return this.#switcher.state.routes;
    const scene = this.read(preset);
    return "refused" in scene ? scene : scene.routes.map((input) => (input === ABSENT ? 0 : input));
  }

  *recall(preset: number, origin: Origin): Job<Outcome> {
    const scene = this.read(preset);
    if ("refused" in scene) return scene;
    yield;
    const change = changeTo(this.#plan, scene);
    const outcome = yield* this.#switcher.applyInSlices(change, origin);
    if (!outcome.refused) this.#events.notify(Topic.Recalled, preset, origin);
    return outcome;
  }

  save(preset: number, origin: Origin): Refusal | undefined {
    const { routes, mutes, controls } = this.#switcher.state;
    return this.#write(preset, { routes, mutes, controls }, origin);
  }

  /** Stores a preset that unties whatever can be untied. */
  empty(preset: number, origin: Origin): Refusal | undefined {
    const scene = emptyScene(this.#plan);
    this.#plan.outputs.forEach(({ canMute }, index) => canMute && (scene.routes[index + 1] = 0));
    return this.#write(preset, scene, origin);
  }

  /** Writes entries into a preset without touching the picture, and keeps its other entries. */
  *edit(
    preset: number,
    ties: readonly (Tie & { muted?: boolean })[],
    controls: readonly ControlValue[],
    origin: Origin,
  ): Job<Refusal | undefined> {
    const stored = this.read(preset);
    const scene = "refused" in stored ? emptyScene(this.#plan) : stored;
    yield;
    for (const { input, output, muted = false } of ties) {
      const refusal =
        checkTie(this.#plan, input, output) ?? (muted ? checkTie(this.#plan, 0, output) : undefined);
      if (refusal) return refusal;
      scene.routes[output] = input;
      scene.mutes[output] = muted ? 1 : 0;
    }
    for (const { control, value } of controls)
      (scene.controls ??= factoryControls(this.#plan))[control] = value;
    yield;
    return this.#write(preset, scene, origin);
  }

  /** Its name goes with it. */
  delete(preset: number, origin: Origin): Refusal | undefined {
    const refusal = checkPreset(preset) ?? this.#store.save(KEY_PREFIX + preset);
    if (refusal) return refusal;
    this.#saved &= ~(1 << (preset - 1));
    return this.#settings.clear("preset", preset, origin);
  }

  /** Follows an erase of the store. */
  forget(): void {
    this.#saved = 0;
  }

  #write(preset: number, scene: Scene, origin: Origin): Refusal | undefined {
    const refusal =
      checkPreset(preset) ?? this.#store.save(KEY_PREFIX + preset, encodeScene(this.#plan, scene));
    if (refusal) return refusal;
    this.#saved |= 1 << (preset - 1);
    this.#events.notify(Topic.Saved, preset, origin);
    return undefined;
  }
}

freeze(Presets);
