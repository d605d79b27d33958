/* global resetMeter */
import { metered } from "./meter.js";

// These reproduce the instructions that an ESP32 image was counted to run at rest.
const STEP_US = 0.5;
const CALLBACK_US = 40;

/** Counts XS's steps, and holds up a simulation for as long as an ESP32 would take over them. Runs under XS. */
export class Processor {
  /** Since `takeUse`. */
  #use;
  #simulation;
  /** What the wrappers add to each stretch of firmware. */
  #overhead = 0;
  #callbackStart = 0;
  /** The functions that are running, if the firmware was built to tell. */
  #calls = ["(callback)"];

  constructor(simulation) {
    this.#simulation = simulation;
    this.takeUse();
    this.#overhead = this.#measureOverhead();
  }

  /** Boots the firmware on a platform whose use is charged. */
  boot(platform, start) {
    const hooks = this.#hooks();
    const wrapped = metered(platform, hooks);
    hooks.enter();
    const firmware = start(wrapped);
    hooks.leave();
    return firmware;
  }

  takeUse() {
    const use = this.#use;
    this.#use = { busyMs: 0, longestCallbackMs: 0, stepsByFunction: {} };
    return use;
  }

  /** For `profile.ts`. Without a name, the function that began last has returned. */
  call(steps, name) {
    this.#spend(steps);
    if (name) this.#calls.push(name);
    else this.#calls.pop();
  }

  /** Time in which the processor ran or waited for a bus. */
  get #clock() {
    return this.#simulation.world.now - this.#simulation.flash.busyUs;
  }

  #hooks() {
    return {
      enter: () => resetMeter(0, 0),
      leave: () => this.#spend(resetMeter(0, 0) - this.#overhead),
      beforeCallback: () => {
        this.#callbackStart = this.#clock;
        this.#spend(CALLBACK_US / STEP_US);
      },
      afterCallback: () => {
        const ms = (this.#clock - this.#callbackStart) / 1000;
        this.#use.longestCallbackMs = Math.max(this.#use.longestCallbackMs, ms);
      },
    };
  }

  #spend(steps) {
    const { stepsByFunction } = this.#use;
    const name = this.#calls.at(-1);
    stepsByFunction[name] = (stepsByFunction[name] ?? 0) + steps;
    this.#use.busyMs += (steps * STEP_US) / 1000;
    this.#simulation.world.block(Math.max(0, steps) * STEP_US);
  }

  /** A wrapped call, against one that is native to the engine. */
  #measureOverhead() {
    let steps = 0;
    const count = (more) => (steps += more);
    const hooks = { enter: () => resetMeter(0, 0), leave: () => count(resetMeter(0, 0) - this.#overhead) };
    const cost = ({ ticks }) => {
      steps = 0;
      hooks.enter();
      ticks();
      hooks.leave();
      return steps;
    };
    return cost(metered({ ticks: Math.random }, hooks)) - cost({ ticks: Math.random });
  }
}
