/* global resetMeter, profiledCall */

/** Counts steps by function, in firmware that `profiling-plugin.ts` has made to tell of its calls. Runs under XS. */
export class Profiler {
  /** Steps by function, since each was last replaced. */
  total = {};
  ofCallback = {};
  #calls = ["the callbacks themselves"];
  #overhead = 0;
  #spend;

  /** `spend` is given the steps up to each call and return. */
  start(spend) {
    globalThis.profiledCall = (name) => {
      const steps = resetMeter(0, 0);
      this.#spend(steps - this.#overhead);
      if (name) this.#calls.push(name);
      else this.#calls.pop();
      resetMeter(0, 0);
    };
    this.#overhead = this.#measureOverhead();
    this.#spend = spend;
  }

  beginCallback() {
    this.ofCallback = {};
  }

  add(steps) {
    const name = this.#calls.at(-1);
    for (const counts of [this.total, this.ofCallback]) counts[name] = (counts[name] ?? 0) + steps;
  }

  #measureOverhead() {
    const cost = (sample) => {
      let steps = 0;
      this.#spend = (more) => (steps += more);
      resetMeter(0, 0);
      sample();
      const rest = resetMeter(0, 0);
      return steps + rest;
    };
    const told = () => {
      profiledCall("sample");
      try {
        return 1;
      } finally {
        profiledCall();
      }
    };
    return (cost(told) - cost(() => 1)) / 2;
  }
}
