/* global resetMeter */
import { start } from "../../app/start.js";
import { runScript } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";
import { trafficSource } from "../support/traffic.js";
import { metered, metering } from "./meter.js";

const TIE = [0x33, 0x2a, 0x31, 0x21];
const INPUT_CODES = [3, 2, 0, 1, 4, 5, 7, 6];
const OUTPUT_CODES = [5, 4, 3, 2, 1, 0];

let steps = 0;
let overhead = 0;

function enter() {
  resetMeter(0, 0);
}

function leave() {
  steps += resetMeter(0, 0) - overhead;
}

/** What the wrappers themselves add to a stretch of firmware: a wrapped call, against a native one. */
function measureOverhead() {
  const cost = ({ ticks }) => {
    steps = 0;
    enter();
    ticks();
    leave();
    return steps;
  };
  return cost({ ticks: metering({ enter, leave })(Math.random) }) - cost({ ticks: Math.random });
}

overhead = measureOverhead();

/** The yardstick: all that it takes to parse a tie and write it to an NCS6416, with no checks. */
function bareLoop(bytes, message, io) {
  let input = 0;
  let number = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte >= 0x30 && byte <= 0x39) number = number * 10 + byte - 0x30;
    else if (byte === 0x2a) {
      input = number;
      number = 0;
    } else if (byte === 0x21) {
      message[0] = (OUTPUT_CODES[number - 1] << 3) | INPUT_CODES[input - 1];
      io.write(message);
      number = 0;
    }
  }
}

export function bareTie() {
  const io = { write: metering({ enter() {}, leave })(Math.random) };
  const [bytes, message] = [Uint8Array.from(TIE), new Uint8Array(1)];
  steps = 0;
  enter();
  bareLoop(bytes, message, io);
  return steps;
}

/** From the start of the callback that finds the four bytes in the FIFO, to the write. */
export function tie({ board, plan }) {
  let result;
  let reading = false;
  // It takes any number of buses, which an ESP32 does not.
  class I2C {
    write(bytes) {
      if (reading) result ??= { steps, bytes: Array.from(bytes) };
    }
    read() {}
    close() {}
  }
  const hooks = { enter, leave, beforeCallback: () => reading || (steps = 0), afterCallback() {} };
  const boot = (platform) => {
    class Serial extends platform.Serial {
      read() {
        const bytes = super.read();
        reading ||= bytes !== undefined;
        return bytes;
      }
    }
    return start(plan, metered({ ...platform, I2C, Serial }, hooks));
  };
  const simulation = new Simulation({ board, boot, onEvent() {} });
  simulation.run(500);
  for (const byte of TIE) simulation.cable("control").receiver(byte);
  simulation.run(5);
  return result;
}

/** The costliest callback of each line of a scenario. */
export function callbacks({ board, plan, steps: script, uptime }) {
  const worst = [];
  let line = 0;
  let startedAt = 0;
  const hooks = {
    enter,
    leave,
    beforeCallback() {
      steps = 0;
      startedAt = simulation.world.now;
    },
    afterCallback() {
      const entry = (worst[line] ??= { line, steps: 0, busMs: 0 });
      entry.steps = Math.max(entry.steps, steps);
      entry.busMs = Math.max(entry.busMs, (simulation.world.now - startedAt) / 1000);
    },
  };
  const onEvent = (event) => {
    if (event.type === "step") line = event.line;
    if (event.type === "crash" || event.type === "violation") throw new Error(event.message);
  };
  const simulation = new Simulation({
    board,
    uptime,
    onEvent,
    boot: (platform) => start(plan, metered(platform, hooks)),
  });
  runScript(simulation, script);
  return worst.filter(Boolean);
}

let soak;

export function startSoak({ board, plan }, normalise) {
  const onEvent = (event) => {
    if (event.type === "crash" || event.type === "violation") throw new Error(event.message);
  };
  soak = {
    normalise,
    next: trafficSource(1),
    simulation: new Simulation({ board, onEvent, boot: (platform) => start(plan, platform) }),
  };
  soak.simulation.run(1000);
}

/** Sends commands, then puts the unit in one fixed state, so that two measurements can be compared. */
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
  runScript(simulation, normalise);
  // Standby stops the scan, whose place in its round would show in the figures.
  simulation.cable("console").send("standby on\r");
  simulation.run(3000);
}
