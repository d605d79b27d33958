import { Topic, type Events, type Origin } from "../events.js";
import type { Plan } from "../plan.js";
import type { Refusal } from "../refusal.js";
import { checkTie, type Tie } from "../routing/router.js";
import type { ControlValue, Outcome, Switcher } from "../routing/switcher.js";
import { range } from "../text.js";
import { captureScene, decodeScene, encodeScene, storedControls, type Scene } from "./scene.js";
import { PRESET_COUNT } from "./specs.js";
import type { Store } from "./store.js";

const KEY_PREFIX = "scene.";

export function checkPreset(preset: number): Refusal | undefined {
  return preset >= 1 && preset <= PRESET_COUNT ? undefined : { refused: "no-preset", preset };
}

/** Presets live in flash and are read when wanted, so that they cost no RAM. */
export class Presets {
  readonly #plan: Plan;
  readonly #store: Store;
  readonly #switcher: Switcher;
  readonly #events: Events;
  /** One bit for each. */
  #saved = 0;

  constructor(plan: Plan, store: Store, switcher: Switcher, events: Events) {
    this.#plan = plan;
    this.#store = store;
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
    return range(1, PRESET_COUNT).filter((preset) => this.#saved & (1 << (preset - 1)));
  }

  read(preset: number): Scene | Refusal {
    const payload = this.has(preset) ? this.#store.read(KEY_PREFIX + preset) : undefined;
    if (!payload) return checkPreset(preset) ?? { refused: "empty-preset", preset };
    return decodeScene(this.#plan, payload, () => undefined);
  }

  /** By output: the input in a preset, with 0 where it has none. Preset 0 is the routing in force. */
  routes(preset: number): Uint8Array | Refusal {
    if (!preset) return this.#switcher.state.routes;
    const scene = this.read(preset);
    if ("refused" in scene) return scene;
    const routes = new Uint8Array(this.#plan.outputs.length + 1);
    for (const { input, output } of scene.ties) routes[output] = input;
    return routes;
  }

  recall(preset: number, origin: Origin): Outcome {
    const scene = this.read(preset);
    return "refused" in scene ? scene : this.recallScene(preset, scene, origin);
  }

  /** The second half of `recall`, for callers that read the preset in an earlier callback. */
  recallScene(preset: number, scene: Scene, origin: Origin): Outcome {
    const outcome = this.#switcher.apply(scene, origin);
    if (!outcome.refused) this.#events.notify(Topic.Recalled, preset, origin);
    return outcome;
  }

  save(preset: number, origin: Origin): Refusal | undefined {
    return this.#write(preset, captureScene(this.#plan, this.#switcher.state), origin);
  }

  /** Stores a preset that unties whatever can be untied. */
  empty(preset: number, origin: Origin): Refusal | undefined {
    const ties = this.#switcher.tiesToAll(0).filter(({ output }) => this.#plan.outputs[output - 1].canMute);
    return this.#write(preset, { ties, mutes: ties.map(({ output }) => ({ output, muted: false })) }, origin);
  }

  /** Writes entries into a preset without touching the picture, and keeps its other entries. */
  edit(
    preset: number,
    ties: readonly (Tie & { muted?: boolean })[],
    controls: readonly ControlValue[],
    origin: Origin,
  ): Refusal | undefined {
    const stored = this.read(preset);
    const scene: Scene = "refused" in stored ? { ties: [], mutes: [] } : stored;
    for (const { input, output, muted = false } of ties) {
      const refusal =
        checkTie(this.#plan, input, output) ?? (muted ? checkTie(this.#plan, 0, output) : undefined);
      if (refusal) return refusal;
      let place = scene.ties.findIndex((tie) => tie.output === output);
      if (place < 0) place = scene.ties.length;
      scene.ties[place] = { input, output };
      scene.mutes[place] = { output, muted };
    }
    for (const given of controls) {
      scene.controls ??= storedControls(this.#plan);
      scene.controls[scene.controls.findIndex(({ control }) => control === given.control)] = given;
    }
    return this.#write(preset, scene, origin);
  }

  delete(preset: number): Refusal | undefined {
    const refusal = checkPreset(preset) ?? this.#store.save(KEY_PREFIX + preset);
    if (!refusal) this.#saved &= ~(1 << (preset - 1));
    return refusal;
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
