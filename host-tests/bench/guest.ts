import { start } from "../../app/start.js";
import { begin, perform, runScript } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";
import { trafficSource } from "../support/traffic.js";
import { Processor } from "./processor.js";
import { Profiler } from "./profiler.js";

const DAY_US = 86_400e6;
/** For records that wait their turn for the flash. */
const WAITING_WRITES_MS = 600_000;

function failOnFaults({ type, message }) {
  if (type === "crash" || type === "violation") throw new Error(message);
}

/** Beyond a script's steps: a press may be `clean`, and a step with `nextAfterMs` goes on beside the next one. */
function take(simulation, step) {
  if (step.clean) {
    simulation.contacts.spike(step.button, step.ms * 1000);
    simulation.run(2 * step.ms);
  } else if (step.nextAfterMs) {
    begin(simulation, step);
    simulation.run(step.nextAfterMs);
  } else perform(simulation, step);
}

/** Runs a script with the processor charged, and gives what each step cost and what came of it. */
export function timed({ board, plan, steps, uptime }) {
  const profiler = globalThis.profiledCall && new Profiler();
  let events = [];
  const simulation = new Simulation({
    board,
    uptime,
    boot: (platform) => processor.boot(platform, (charged) => start(plan, charged)),
    onEvent(event) {
      failOnFaults(event);
      events.push(profiler ? { ...event, profile: { ...profiler.total } } : event);
    },
  });
  const processor = new Processor(simulation, profiler);
  profiler?.start((steps) => processor.spend(steps));
  simulation.run(1000);
  return steps.map((step) => {
    const startedAt = simulation.world.now / 1000;
    const sendingUs = step.do === "send" ? step.bytes.length * simulation.cable(step.port).byteTime : 0;
    events = [];
    processor.takeUse();
    if (profiler) simulation.world.after(sendingUs, () => (profiler.total = {}));
    take(simulation, step);
    return {
      ...processor.takeUse(),
      profile: profiler?.total,
      line: step.line,
      tookMs: simulation.world.now / 1000 - startedAt,
      /** When its last byte had arrived, or else when it began. */
      at: startedAt + sendingUs / 1000,
      events: step.watched ? events : undefined,
    };
  });
}

let soak;

export function startSoak({ board, plan }, normalise) {
  soak = {
    normalise,
    next: trafficSource(1),
    simulation: new Simulation({ board, onEvent: failOnFaults, boot: (platform) => start(plan, platform) }),
  };
  soak.simulation.run(1000);
}

/** Sends commands, then puts the unit in one fixed state, so that two measurements can be compared. Gives what is stored. */
export function runSoak(count) {
  const { simulation, next, normalise } = soak;
  simulation.cable("console").send("standby off\r");
  for (let i = 0; i < count; i++) {
    const { port, bytes } = next();
    const cable = simulation.cable(port);
    cable.send(bytes);
    while (cable.pending || (port === "console" && cable.busyUntil > simulation.world.now + 5000))
      simulation.run(1);
  }
  // The firmware rations its writes to the flash, and the fixed state needs many.
  simulation.world.block(DAY_US);
  runScript(simulation, normalise);
  // Standby stops the scan, whose place in its round would show in the figures.
  simulation.cable("console").send("standby on\r");
  simulation.run(WAITING_WRITES_MS);
  return [...simulation.flash.records].map(([key, { length }]) => `${key} ${length}`).sort();
}

export function repeatSteps(steps, times) {
  for (let i = 0; i < times; i++) for (const step of steps) perform(soak.simulation, step);
}
