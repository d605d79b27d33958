import { z } from "zod";
import { utf8 } from "../esp32/bytes.js";
import { MS } from "../esp32/world.js";
import { begin } from "../script/steps.js";
import type { Simulation } from "../simulation.js";
import { MAX_KEYS_A_MESSAGE, type FromPage } from "./messages.js";

/** A click is shorter than any finger could make it, and would be lost in the bounce. */
const SHORTEST_PRESS_US = 40 * MS;
const DETENT_MS = 8;
const MOST_PENDING_KEYS = 1024 * 1024;
/** Turns of the knob and keys of the remote are dropped while this much of them is still to come. */
const MOST_PENDING_US = 2000 * MS;

const fromPage: z.ZodType<FromPage> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("keys"), text: z.string().max(2 * MAX_KEYS_A_MESSAGE) }),
  z.object({ type: z.literal("button"), id: z.string(), down: z.boolean() }),
  z.object({ type: z.literal("turn"), direction: z.literal([1, -1]) }),
  z.object({ type: z.literal("remote"), command: z.int().min(0).max(255), down: z.boolean() }),
  z.object({ type: z.literal("source"), input: z.int(), on: z.boolean() }),
  z.object({ type: z.literal("power-cycle") }),
]);

/** One page's contacts on the board. */
export class BrowserSession {
  readonly #simulation: Simulation;
  /** The buttons that it holds, and when each may come up. */
  readonly #held = new Map<string, number>();
  #remoteKey: number | undefined;

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  /** Throws on anything that the page would not send. */
  act(json: string): void {
    const simulation = this.#simulation;
    const { board, contacts } = simulation;
    const message = fromPage.parse(JSON.parse(json));
    if (message.type === "keys") {
      if (simulation.cable("console").pending > MOST_PENDING_KEYS) throw new Error("too much typing");
      simulation.cable("console").send(utf8(message.text));
    } else if (message.type === "button") {
      if (message.id !== "knob" && !board.buttons.some(({ id }) => id === message.id))
        throw new Error("no such button");
      if (message.down) this.#press(message.id);
      else this.#release(message.id);
    } else if (message.type === "turn") {
      if (board.knob && contacts.turningFor < MOST_PENDING_US)
        contacts.turn(message.direction, board.knob.countsPerDetent, DETENT_MS);
    } else if (message.type === "remote") {
      if (!board.remote) throw new Error("no remote");
      this.#holdRemoteKey(message.down ? message.command : undefined);
    } else if (message.type === "source") {
      if (!board.inputs[message.input - 1]) throw new Error("no such input");
      begin(simulation, { do: "signal", input: message.input, state: message.on ? "on" : "off" });
    } else simulation.powerCycle();
  }

  leave(): void {
    for (const id of this.#held.keys()) this.#release(id);
    this.#holdRemoteKey(undefined);
  }

  /** A keyboard repeats its presses by itself, and those are not new ones. */
  #holdRemoteKey(command: number | undefined): void {
    const { remote } = this.#simulation;
    if (command === this.#remoteKey) return;
    this.#remoteKey = command;
    if (command === undefined) remote.release();
    else if (remote.busyFor < MOST_PENDING_US) remote.press({ protocol: "nec", address: 0, command });
  }

  #press(id: string): void {
    this.#held.set(id, this.#simulation.world.now + SHORTEST_PRESS_US);
    this.#simulation.contacts.setButton(id, true);
  }

  #release(id: string): void {
    const { world, contacts } = this.#simulation;
    const from = this.#held.get(id);
    this.#held.delete(id);
    if (from !== undefined)
      world.after(Math.max(0, from - world.now), () => this.#held.has(id) || contacts.setButton(id, false));
  }
}
