import { explain } from "../../console/explain.js";
import { Topic, type Applied, type Notice } from "../../events.js";
import { indexesOf } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import type { NetworkContext } from "../context.js";
import type { Traffic } from "./client.js";
import { availabilityTopic, DISCOVERY_PREFIX, discoveryMessage, rootTopic, stateTopic } from "./discovery.js";
import { countOf, ENTITIES, parseChoice, type Subject } from "./entities.js";
import type { Message } from "./packets.js";

/** In place of the state that was last published. */
const UNANNOUNCED = 0xffff;
const UNTOLD = 0xfffe;
const LOOKS_A_TURN = 12;
const HOME_ASSISTANT_STATUS = `${DISCOVERY_PREFIX}/status`;

/** Keeps a broker told of the unit, and does what it is asked. It holds states and not messages, so nothing queues. */
export class Bridge implements Traffic, Subject {
  readonly unit: Unit;
  preset = 0;
  readonly #context: NetworkContext;
  /** For every entity in turn: its place in `ENTITIES`, its number, and what the broker was last told. */
  readonly #kinds: Uint8Array;
  readonly #indexes: Uint8Array;
  readonly #told: Uint16Array;
  #cursor = 0;
  #unchecked = 0;
  #online = false;
  /** A digest of all that is in the discovery payloads, and whether that needs another look. */
  #names = 0;
  #namesInDoubt = true;
  #error: string | undefined;

  constructor(context: NetworkContext) {
    const { unit } = context;
    const kinds: number[] = [];
    const indexes: number[] = [];
    ENTITIES.forEach((entity, kind) => {
      for (let index = 1; index <= countOf(unit, entity); index++) {
        if (entity.exists?.(unit, index) === false) continue;
        kinds.push(kind);
        indexes.push(index);
      }
    });
    this.unit = unit;
    this.#context = context;
    this.#kinds = new Uint8Array(kinds);
    this.#indexes = new Uint8Array(indexes);
    this.#told = new Uint16Array(kinds.length);
  }

  get id(): string {
    return `switchyard-${this.#context.config.id}`;
  }

  get will(): Message {
    return { topic: availabilityTopic(this.#context), payload: "offline", retain: true };
  }

  get filters(): string[] {
    const root = rootTopic(this.#context);
    return [`${root}/+/set`, `${root}/output/+/+/set`, HOME_ASSISTANT_STATUS];
  }

  announce(): void {
    this.#told.fill(UNANNOUNCED);
    this.#unchecked = this.#told.length;
    this.#online = false;
  }

  hear(event: Applied | Notice): void {
    if (event.topic === undefined) this.preset = event.preset ?? 0;
    else if (event.topic !== Topic.Signal && event.topic !== Topic.Search) this.#namesInDoubt = true;
    this.#unchecked = this.#told.length;
  }

  next(): Message | "more" | undefined {
    const error = this.#error;
    this.#error = undefined;
    if (error) return { topic: `${rootTopic(this.#context)}/error`, payload: error, retain: false };
    if (this.#namesInDoubt) this.#checkNames();
    for (let looks = 0; this.#unchecked; looks++) {
      const message = looks < LOOKS_A_TURN ? this.#look() : "more";
      if (message) return message;
    }
    if (this.#online) return undefined;
    // Last, so that no state from before is shown as live.
    this.#online = true;
    return { ...this.will, payload: "online" };
  }

  receive({ topic, payload, retain }: Message): void {
    // The broker kept it from some time before, and it must not undo a later choice.
    if (retain) return;
    if (topic === HOME_ASSISTANT_STATUS) return payload === "online" ? this.announce() : undefined;
    const path = topic.slice(rootTopic(this.#context).length + 1, -"/set".length);
    const problem = this.#obey(path, payload);
    if (problem) this.#error = `${path}: ${problem}`;
  }

  /** Returns what is wrong, if anything is. */
  #obey(path: string, payload: string): string | undefined {
    const { unit } = this;
    const [, number, key] = /^(?:output\/(\d+)\/)?(.*)$/.exec(path) ?? [];
    const index = Number(number ?? 1);
    const entity = ENTITIES.find((each) => each.key === key && each.scope === (number ? "output" : "unit"));
    if (!entity?.set || index < 1 || index > countOf(unit, entity) || entity.exists?.(unit, index) === false)
      return "this unit has no such control";
    const value = parseChoice(unit, entity, index, payload);
    if (value === undefined) return `${JSON.stringify(payload)} is not one of its choices`;
    const outcome = entity.set(unit, index, value, this);
    return outcome?.refused && explain(unit, outcome);
  }

  /** What the entity at the cursor has to tell. The cursor goes round, so a stream of changes starves none. */
  #look(): Message | undefined {
    const at = this.#cursor;
    const entity = ENTITIES[this.#kinds[at]];
    const index = this.#indexes[at];
    const told = this.#told[at];
    if (told === UNANNOUNCED) {
      this.#told[at] = UNTOLD;
      return discoveryMessage(this.#context, entity, index);
    }
    const state = (this.#told[at] = entity.state(this, index));
    this.#cursor = (at + 1) % this.#told.length;
    this.#unchecked--;
    if (state === told) return undefined;
    return {
      topic: stateTopic(this.#context, entity, index),
      payload: entity.label(this.unit, state),
      retain: true,
    };
  }

  #checkNames(): void {
    const { unit, config, password, platform } = this.#context;
    const { plan, settings, presets } = unit;
    const names = [
      indexesOf("input", plan).map((input) => settings.get("input", input)),
      indexesOf("output", plan).map((output) => settings.get("output", output)),
      presets.list().map((preset) => preset + settings.get("preset", preset)),
      [config.name, password.isSet],
    ];
    const digest = new Uint32Array(
      platform.sha256(new Uint8Array(unit.platform.encode(JSON.stringify(names)))),
    )[0];
    if (digest !== this.#names) this.announce();
    this.#names = digest;
    this.#namesInDoubt = false;
  }
}
