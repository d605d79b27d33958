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
  #profiler;
  /** What the wrappers add to each stretch of firmware. */
  #overhead = 0;
  #callbackStart = 0;

  constructor(simulation, profiler) {
    this.#simulation = simulation;
    this.#profiler = profiler;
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
    this.#use = { busyMs: 0, longestCallback: { ms: 0 } };
    return use;
  }

  spend(steps) {
    this.#profiler?.add(steps);
    this.#use.busyMs += (steps * STEP_US) / 1000;
    this.#simulation.world.block(Math.max(0, steps) * STEP_US);
  }

  /** Time in which the processor ran or waited for a bus. */
  get #clock() {
    return this.#simulation.world.now - this.#simulation.flash.busyUs;
  }

  #hooks() {
    return {
      enter: () => resetMeter(0, 0),
      leave: () => this.spend(resetMeter(0, 0) - this.#overhead),
      beforeCallback: () => {
        this.#callbackStart = this.#clock;
        this.#profiler?.beginCallback();
        this.spend(CALLBACK_US / STEP_US);
      },
      afterCallback: () => {
        const ms = (this.#clock - this.#callbackStart) / 1000;
        if (ms > this.#use.longestCallback.ms)
          this.#use.longestCallback = { ms, profile: this.#profiler?.ofCallback };
      },
    };
  }

  /** A wrapped call, against one that is native to the engine. */
  #measureOverhead() {
    let steps = 0;
    const counter = { spend: (more) => (steps += more) };
    const hooks = {
      enter: () => resetMeter(0, 0),
      leave: () => counter.spend(resetMeter(0, 0) - this.#overhead),
    };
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
