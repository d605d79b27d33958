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

/** What an empty machine holds, plus what goes away when the same simulation boots without the firmware. */
function liveMemory() {
  const empty = live();
  let firmware = boot;
  const simulation = new Simulation({
    board: job.board,
    boot: (platform) => firmware(platform),
    onEvent: fail,
  });
  runScript(simulation, job.fullest);
  const full = live();
  firmware = (platform) => void (globalThis.simulatedPlatform = platform);
  simulation.powerCycle();
  simulation.run(1000);
  const bare = live();
  return { slots: empty.slots + full.slots - bare.slots, chunks: empty.chunks + full.chunks - bare.chunks };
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
