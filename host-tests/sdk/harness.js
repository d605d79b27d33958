/* global native */
import job from "job";
import main from "../../main.js";
import { metered } from "../bench/meter.js";
import { transcribe } from "../support/transcript.js";
import { runScript } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";

function print(line) {
  return native("host_print").call(this, line);
}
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

function boot(platform) {
  globalThis.simulatedPlatform = platform;
  main();
}

function live() {
  return { slots: liveSlots(), chunks: liveChunks() };
}

function fail({ type, message }) {
  if (type === "crash" || type === "violation") throw new Error(message);
}

/** A host object and its place among the roots, for each timer and IO instance. The simulated ones are far larger. */
const SLOTS_OF_A_NATIVE_OBJECT = 4;

/** Passes the firmware's callbacks through links that can be cut, and counts the native objects that hold them. */
function detachable(platform, links, instances) {
  function link(callback) {
    const held = { callback };
    // Weakly, so that a timer that has fired or a socket that has closed keeps nothing alive.
    links.push(new WeakRef(held));
    return forwardTo(held);
  }
  const linkAll = (options) =>
    Object.fromEntries(
      Object.entries(options).map(([key, value]) => [key, typeof value === "function" ? link(value) : value]),
    );
  const wrapClasses = (holder) =>
    Object.fromEntries(
      Object.entries(holder).map(([name, Inner]) => {
        if (!/^[A-Z]/.test(name) || typeof Inner !== "function") return [name, Inner];
        function Outer(options) {
          const instance = new Inner(linkAll(options));
          // The simulated ones are held from here, so that they are not counted as the firmware's.
          instances.push(instance);
          return instance;
        }
        return [name, Outer];
      }),
    );
  return {
    ...wrapClasses(platform),
    network: platform.network && wrapClasses(platform.network),
    Timer: {
      ...platform.Timer,
      set: (callback, delay, repeat) => platform.Timer.set(link(callback), delay, repeat),
    },
  };
}

function forwardTo(held) {
  return function (value) {
    return held.callback.call(this, value);
  };
}

/** What an empty machine holds, plus what goes away when the simulation lets go of the firmware and nothing else. */
function liveMemory() {
  const empty = live();
  const [links, instances] = [[], []];
  const simulation = new Simulation({
    board: job.board,
    boot: (platform) => boot(detachable(platform, links, instances)),
    onEvent: fail,
  });
  runScript(simulation, job.fullest);
  live();
  const held = links.map((link) => link.deref()).filter(Boolean);
  const full = live();
  for (const link of held) link.callback = undefined;
  const bare = live();
  // An instance with callbacks is counted more than once, which errs on the safe side.
  const natives = SLOTS_OF_A_NATIVE_OBJECT * (instances.length + held.length);
  return {
    slots: empty.slots + full.slots - bare.slots + natives,
    chunks: empty.chunks + full.chunks - bare.chunks,
  };
}

/** What the engine keeps on the stack, plus the firmware's deepest frames, at boot or in any callback. */
function deepestStack() {
  const resting = paintStack();
  let [base, deepest] = [0, 0];
  const hooks = {
    enter: paintStack,
    leave: () => (deepest = Math.max(deepest, stackPeak() - base)),
    beforeCallback: () => (base = paintStack()),
    afterCallback() {},
  };
  function meteredBoot(platform) {
    const wrapped = metered(platform, hooks);
    hooks.beforeCallback();
    boot(wrapped);
    hooks.leave();
  }
  for (const { steps } of job.scenarios)
    runScript(new Simulation({ board: job.board, boot: meteredBoot, onEvent: fail }), steps);
  return resting + deepest;
}

export default function harness(task) {
  if (task === "memory") print(JSON.stringify({ ...liveMemory(), stack: deepestStack() }));
  else transcribe({ ...job.scenarios[Number(task)], board: job.board }, boot, print);
}
