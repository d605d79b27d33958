import { Topic, type Events, type Origin } from "../events.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { checkChange } from "../routing/change-planner.js";
import { checkMute, checkTie, type ControlValue, type Tie } from "../routing/change.js";
import type { Outcome, Switcher } from "../routing/switcher.js";
import { range } from "../text.js";
import {
  ABSENT,
  changeTo,
  decodeScene,
  emptyScene,
  encodeScene,
  factoryControls,
  sceneOf,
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
  load(key: string, payload: Uint8Array, drop: (what: string) => void): boolean {
    const preset = key.startsWith(KEY_PREFIX) ? Number(key.slice(KEY_PREFIX.length)) : 0;
    if (checkPreset(preset)) return false;
    this.#saved |= 1 << (preset - 1);
    decodeScene(this.#plan, payload, (what) => drop(`${what} from preset ${preset}`));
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
  routes(preset: number, level?: "audio"): Uint8Array | Refusal {
    if (!preset) return this.#switcher.state[level ? "sounds" : "routes"];
    const scene = this.read(preset);
    return "refused" in scene ? scene : scene.routes.map((input) => (input === ABSENT ? 0 : input));
  }

  recall(preset: number, origin: Origin): Outcome {
    const scene = this.read(preset);
    if ("refused" in scene) return scene;
    return this.#switcher.apply({ ...changeTo(this.#plan, scene), preset }, origin);
  }

  save(preset: number, origin: Origin): Refusal | undefined {
    return this.#write(preset, sceneOf(this.#switcher.state), origin);
  }

  /** Stores a preset that unties whatever can be untied. */
  empty(preset: number, origin: Origin): Refusal | undefined {
    const scene = emptyScene(this.#plan);
    this.#plan.outputs.forEach(({ canMute }, index) => canMute && (scene.routes[index + 1] = 0));
    return this.#write(preset, scene, origin);
  }

  /** Writes entries into a preset without touching the picture, and keeps its other entries. */
  edit(
    preset: number,
    ties: readonly (Tie & { muted?: boolean })[],
    controls: readonly ControlValue[],
    origin: Origin,
  ): Refusal | undefined {
    const stored = this.read(preset);
    const scene = "refused" in stored ? emptyScene(this.#plan) : stored;
    for (const { input, output, muted = false } of ties) {
      const refusal = checkTie(this.#plan, input, output) ?? checkMute(this.#plan, { output, muted });
      if (refusal) return refusal;
      scene.routes[output] = input;
      scene.mutes[output] = muted ? 1 : 0;
    }
    for (const { control, value } of controls)
      (scene.controls ??= factoryControls(this.#plan))[control] = value;
    return checkChange(this.#plan, changeTo(this.#plan, scene)) ?? this.#write(preset, scene, origin);
  }

  /** Its name goes with it. */
  delete(preset: number, origin: Origin): Refusal | undefined {
    const refusal = checkPreset(preset) ?? this.#store.save(KEY_PREFIX + preset);
    if (refusal) return refusal;
    this.#saved &= ~(1 << (preset - 1));
    return this.#settings.set("preset", preset, undefined, origin);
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
