import { MS, type World } from "../esp32/world.js";
import type { Surroundings } from "./surroundings.js";

const BUTTON_BOUNCE_US = 4 * MS;
const KNOB_BOUNCE_US = 1.5 * MS;
const MOST_BOUNCES = 3;

/** Works the panel as a person does, through contacts that bounce. */
export class PanelContacts {
  readonly #world: World;
  readonly #surroundings: Surroundings;
  readonly #moved: () => void;
  /** When the knob has finished all that it has been asked to do. */
  #knobFreeAt = 0;

  constructor(world: World, surroundings: Surroundings, moved: () => void) {
    this.#world = world;
    this.#surroundings = surroundings;
    this.#moved = moved;
  }

  /** Microseconds until the knob is at rest. */
  get turningFor(): number {
    return Math.max(0, this.#knobFreeAt - this.#world.now);
  }

  setButton(id: string, down: boolean, withinMs = Infinity): void {
    const { closed } = this.#surroundings;
    this.#bounce(Math.min(BUTTON_BOUNCE_US, (withinMs * MS) / 2), (made) =>
      made === down ? closed.add(id) : closed.delete(id),
    );
  }

  /** Interference that looks like a press, and does not bounce. */
  spike(id: string, microseconds: number): void {
    const { closed } = this.#surroundings;
    closed.add(id);
    this.#moved();
    this.#world.after(microseconds, () => {
      closed.delete(id);
      this.#moved();
    });
  }

  /** One detent, taking `ms`, after any that are under way. */
  turn(direction: number, countsPerDetent: number, ms: number): void {
    const world = this.#world;
    const surroundings = this.#surroundings;
    const start = Math.max(world.now, this.#knobFreeAt);
    const spacing = (ms * MS) / countsPerDetent;
    this.#knobFreeAt = start + ms * MS;
    for (let count = 0; count < countsPerDetent; count++)
      world.after(start + count * spacing - world.now, () => {
        const from = surroundings.knobPhase;
        this.#bounce(
          Math.min(KNOB_BOUNCE_US, 0.8 * spacing),
          (made) => (surroundings.knobPhase = made ? from + direction : from),
        );
      });
  }

  /** Makes the change now, then breaks and remakes it a few times within `duration`. */
  #bounce(duration: number, set: (made: boolean) => void): void {
    const world = this.#world;
    const edges = 2 * (1 + Math.floor(world.random() * MOST_BOUNCES));
    const move = (made: boolean): void => {
      set(made);
      this.#moved();
    };
    move(true);
    for (let edge = 0; edge < edges; edge++)
      world.after(((edge + world.random()) * duration) / edges, () => move(edge % 2 === 1));
  }
}
