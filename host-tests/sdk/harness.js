/* global native */
import job from "job";
import main from "main";
import { metered } from "host-tests/bench/meter";
import { transcribe } from "host-tests/support/transcript";
import { runScript } from "simulator/script/steps";
import { Simulation } from "simulator/simulation";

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

/** What an empty machine holds, plus what goes away when the simulation lets go of the firmware and nothing else. */
function liveMemory() {
  const empty = live();
  const callbacks = [];
  const natives = [];
  const indirect = (index) => (value) => callbacks[index](value);
  const keep = (object) => natives[natives.push(object) - 1];
  function detachable(platform) {
    const Timer = {
      ...platform.Timer,
      set(callback, delay, repeat) {
        const timer = platform.Timer.set(
          repeat ? indirect(callbacks.push(callback) - 1) : callback,
          delay,
          repeat,
        );
        return repeat ? keep(timer) : timer;
      },
    };
    const kept = (Class) =>
      function (options) {
        const { onWritable } = options;
        return keep(
          new Class(
            onWritable ? { ...options, onWritable: indirect(callbacks.push(onWritable) - 1) } : options,
          ),
        );
      };
    const { I2C, Digital, Serial, PulseCount } = platform;
    return {
      ...platform,
      Timer,
      I2C: kept(I2C),
      Digital: kept(Digital),
      Serial: kept(Serial),
      PulseCount: kept(PulseCount),
    };
  }
  const simulation = new Simulation({
    board: job.board,
    boot: (platform) => boot(detachable(platform)),
    onEvent: fail,
  });
  runScript(simulation, job.fullest);
  const full = live();
  callbacks.fill(undefined);
  const bare = live();
  const slots = empty.slots + full.slots - bare.slots + SLOTS_OF_A_NATIVE_OBJECT * natives.length;
  return { slots, chunks: empty.chunks + full.chunks - bare.chunks };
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
