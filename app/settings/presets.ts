import { Topic, type Events, type Origin } from "../events.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { checkChange } from "../routing/change-planner.js";
import { checkTie, isForSound, type Tie } from "../routing/change.js";
import type { Outcome, Switcher } from "../routing/switcher.js";
import { range } from "../text.js";
import { decodeScene, encodeScene } from "./scene-record.js";
import {
  ABSENT,
  changeTo,
  emptyScene,
  hasOwnSound,
  sceneOf,
  soundInScene,
  tieInScene,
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
    if ("refused" in scene) return scene;
    const inputs = level
      ? scene.sounds.map((_, output) => soundInScene(this.#plan, scene, output))
      : scene.routes;
    return inputs.map((input) => (input === ABSENT ? 0 : input));
  }

  recall(preset: number, origin: Origin, onMade?: () => void): Outcome {
    const scene = this.read(preset);
    if ("refused" in scene) return scene;
    return this.#switcher.apply({ ...changeTo(this.#plan, scene), preset }, origin, onMade);
  }

  save(preset: number, origin: Origin): Refusal | undefined {
    return this.#write(preset, sceneOf(this.#plan, this.#switcher.state), origin);
  }

  /** Stores a preset that unties whatever can be untied. */
  empty(preset: number, origin: Origin): Refusal | undefined {
    const scene = emptyScene(this.#plan);
    this.#plan.outputs.forEach(({ canMute }, index) => canMute && (scene.routes[index + 1] = 0));
    return this.#write(preset, scene, origin);
  }

  /** Lets `alter` change a preset without touching the picture. One that could never be recalled is refused. */
  alter(preset: number, alter: (scene: Scene) => Refusal | undefined, origin: Origin): Refusal | undefined {
    const stored = this.read(preset);
    const scene = "refused" in stored ? emptyScene(this.#plan) : stored;
    return (
      alter(scene) ??
      checkChange(this.#plan, changeTo(this.#plan, scene)) ??
      this.#write(preset, scene, origin)
    );
  }

  /** Writes ties into a preset, and keeps its other entries. */
  tie(preset: number, ties: readonly Tie[], origin: Origin): Refusal | undefined {
    const alter = (scene: Scene): Refusal | undefined => {
      for (const tie of ties) {
        const { input, output, level } = tie;
        const refusal = checkTie(this.#plan, input, output, level);
        if (refusal) return refusal;
        const target = this.#plan.outputs[output - 1];
        if (!isForSound(target, level)) scene.mutes[output] = 0;
        else if (!hasOwnSound(target) && scene.routes[output] !== input)
          return { refused: "no-breakaway", output };
        tieInScene(this.#plan, scene, tie);
      }
      return undefined;
    };
    return this.alter(preset, alter, origin);
  }

  /** Its name goes with it. */
  delete(preset: number, origin: Origin): Refusal | undefined {
    const refusal = checkPreset(preset) ?? this.#store.save(KEY_PREFIX + preset);
    if (refusal) return refusal;
    this.#saved &= ~(1 << (preset - 1));
    this.#events.notify(Topic.Setting, preset, origin);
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
