/* global native */
import { runScript } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";
import { metered } from "../bench/meter.js";

/** A host object and its place among the roots, for each timer and IO instance. The simulated ones are far larger. */
const SLOTS_OF_A_NATIVE_OBJECT = 4;
/** A socket keeps its options besides. */
const SLOTS_OF_A_SOCKET = 20;
/** No firmware is this small, so if less is freed, the simulation has kept hold of it. */
const LEAST_SLOTS_FREED = 500;

function liveSlots() {
  return native("host_slots").call(this);
}
function liveChunks() {
  return native("host_chunks").call(this);
}
function paintStack() {
  return native("host_paint_stack").call(this);
}
function stackPeak() {
  return native("host_stack_peak").call(this);
}

function live() {
  return { slots: liveSlots(), chunks: liveChunks() };
}

function fail({ type, message }) {
  if (type === "crash" || type === "violation") throw new Error(message);
}

/** Routes every reference from the simulation to the firmware through a link that can be cut. */
class Links {
  // Weakly, so that a timer that has fired or a socket that has closed keeps nothing alive.
  #made = [];

  /** `slots` is what the real thing would take, and `simulated` is what stands in for it here. */
  make(value, slots = 0) {
    const link = { value, slots, simulated: undefined };
    this.#made.push(new WeakRef(link));
    return link;
  }

  callback(value, slots) {
    return forwardTo(this.make(value, slots));
  }

  options(options) {
    const linked = { ...options, target: undefined };
    for (const [key, value] of Object.entries(options))
      if (typeof value === "function") linked[key] = this.callback(value);
    return linked;
  }

  instance(Class, options) {
    const instance = new Class(this.options(options));
    const link = this.make(options.target, options.target ? SLOTS_OF_A_SOCKET : SLOTS_OF_A_NATIVE_OBJECT);
    link.simulated = instance;
    Object.defineProperty(instance, "target", { get: valueOf(link) });
    // Prototypes are frozen here, so an assignment would throw.
    if (instance.scan)
      Object.defineProperty(instance, "scan", { value: this.#scan(instance.scan.bind(instance)) });
    return instance;
  }

  alive() {
    return this.#made.map((link) => link.deref()).filter(Boolean);
  }

  #scan(scan) {
    return (options) => scan(this.options(options));
  }
}

// These are made apart, so that they close over nothing but the link.
function forwardTo(link) {
  return function (argument) {
    return link.value.call(this, argument);
  };
}
function valueOf(link) {
  return () => link.value;
}

function detachable(platform, links) {
  function withLinkedClasses(holder) {
    const linked = { ...holder };
    for (const [name, Class] of Object.entries(holder))
      if (/^[A-Z]/.test(name) && typeof Class === "function")
        linked[name] = function (options) {
          return links.instance(Class, options);
        };
    return linked;
  }
  const { network, Timer } = platform;
  return {
    ...withLinkedClasses(platform),
    network: network && {
      ...withLinkedClasses(network),
      resolve: (host, done) => network.resolve(host, links.callback(done)),
    },
    Timer: {
      ...Timer,
      set: (callback, delay, repeat) =>
        Timer.set(links.callback(callback, SLOTS_OF_A_NATIVE_OBJECT), delay, repeat),
    },
  };
}

/** What an empty machine holds, plus what goes away when the simulation lets go of the firmware and nothing else. */
export function liveMemory({ board, fullest }, boot) {
  const empty = live();
  const links = new Links();
  const simulation = new Simulation({
    board,
    boot: (platform) => boot(detachable(platform, links)),
    onEvent: fail,
  });
  runScript(simulation, fullest);
  live();
  const alive = links.alive();
  const full = live();
  for (const link of alive) link.value = undefined;
  const bare = live();
  if (full.slots - bare.slots < LEAST_SLOTS_FREED) throw new Error("the simulation still holds the firmware");
  const natives = alive.reduce((sum, { slots }) => sum + slots, 0);
  return {
    slots: empty.slots + full.slots - bare.slots + natives,
    chunks: empty.chunks + full.chunks - bare.chunks,
    connections: simulation.lan?.connectionCount ?? 0,
  };
}

/** What the engine keeps on the stack, plus the firmware's deepest frames, at boot or in any callback. */
export function deepestStack({ board, scenarios }, boot) {
  const resting = paintStack();
  let [base, deepest] = [0, 0];
  let where, scenario, simulation;
  const hooks = {
    enter: paintStack,
    leave() {
      const depth = stackPeak() - base;
      if (depth <= deepest) return;
      deepest = depth;
      where = `${scenario.name ?? "the set-up"} at ${Math.round(simulation.world.now / 1000)} ms`;
    },
    beforeCallback: () => (base = paintStack()),
    afterCallback() {},
  };
  function meteredBoot(platform) {
    const wrapped = metered(platform, hooks);
    hooks.beforeCallback();
    boot(wrapped);
    hooks.leave();
  }
  for (scenario of scenarios) {
    simulation = new Simulation({ board, boot: meteredBoot, onEvent: fail });
    runScript(simulation, scenario.steps);
  }
  return { stack: resting + deepest, where };
}
