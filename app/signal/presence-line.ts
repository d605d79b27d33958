import type { Deadline } from "../deadline.js";
import type { NJW1320Chip } from "../hardware/chips/njw1320.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Input } from "../hardware/pins.js";
import type { InputPlan } from "../plan.js";
import type { Scheduler } from "../scheduler.js";
import type { Observer } from "./detector.js";
import { AFTER_EDGE_MS, type Source } from "./source.js";

/** An NJW1320's PORT as an input pin. SCART's pin 8 says "on" with either of the upper levels. */
function portInput(chip: NJW1320Chip, port: number, activeLow: boolean, onEdge: () => void): Input {
  const read = (): number | undefined => {
    const level = chip.culprit ? undefined : chip.ports[port];
    return level === undefined || level === "invalid" ? undefined : Number((level === "low") === activeLow);
  };
  let last: number | undefined;
  chip.watchPorts(() => {
    const before = last;
    last = read();
    if (last !== before) onEdge();
  });
  return { read };
}

/** A line that tells of one input's source at all times, such as a sync separator's. */
export class PresenceLine {
  readonly #source: Source;
  readonly #line: Input;
  readonly #scheduler: Scheduler;
  readonly #observer: Observer;
  readonly #next: Deadline;
  #wavered = false;

  constructor(
    plan: NonNullable<InputPlan["presence"]>,
    source: Source,
    { pins, chips }: Hardware,
    scheduler: Scheduler,
    observer: Observer,
  ) {
    const onEdge = (): void => this.edge();
    this.#source = source;
    this.#scheduler = scheduler;
    this.#observer = observer;
    this.#next = scheduler.deadline(() => this.#look());
    this.#line =
      "port" in plan
        ? portInput(chips[plan.chip] as NJW1320Chip, plan.port, plan.activeLow, onEdge)
        : pins.input(plan, plan.activeLow, onEdge);
    this.#next.after(0);
  }

  edge(): void {
    this.#wavered = true;
    this.#next.within(AFTER_EDGE_MS);
  }

  #look(): void {
    const source = this.#source;
    const level = this.#line.read();
    const wasPresent = source.presence === "present";
    const news =
      level === undefined
        ? source.forget()
        : source.observe(level === 1, this.#wavered, this.#scheduler.now());
    this.#wavered = false;
    this.#next.at(source.ripeAt);
    if (news) this.#observer.changed(source, wasPresent);
  }
}
