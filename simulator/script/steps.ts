import type { RestartCause } from "../esp32/restarts.js";
import { MS } from "../esp32/world.js";
import { beginNetwork, type NetworkAction } from "../network/actions.js";
import type { RemoteKey } from "../rig/remote-control.js";
import type { Simulation } from "../simulation.js";

/** One line of a script, checked against the board. */
export type Step = { readonly line: number } & Action;

export type Action =
  | { readonly do: "send"; readonly port: string; readonly bytes: string }
  | { readonly do: "wait"; readonly ms: number }
  | { readonly do: "press"; readonly button: string; readonly ms: number }
  | { readonly do: "hold" | "release"; readonly button: string }
  | { readonly do: "turn"; readonly detents: number; readonly ms: number }
  | { readonly do: "ir"; readonly key: RemoteKey; readonly ms: number }
  | { readonly do: "ir-noise"; readonly ms: number }
  | { readonly do: "signal"; readonly input: number; readonly state: "on" | "off" | "chatter" }
  | { readonly do: "line"; readonly name: string; readonly level: string }
  | { readonly do: "detector"; readonly name: string; readonly follows: string; readonly settleMs: number }
  | { readonly do: "chip-fault"; readonly chip: string; readonly fault: "nack" | "reset" | "clear" }
  | { readonly do: "bus-fault"; readonly bus: number; readonly fault: "stuck" | "shorted" | "clear" }
  | { readonly do: "flash-fault"; readonly fault: "full" | "clear" }
  | { readonly do: "knob-fault" }
  | { readonly do: "restart"; readonly cause: RestartCause }
  | { readonly do: "power-cycle" }
  | NetworkAction;

const BOOT_MS = 1000;
const AFTER_HAND_MS = 50;
const AFTER_REMOTE_MS = 200;

/** Sets an action going, and returns how many milliseconds it takes. */
export function begin(simulation: Simulation, action: Action): number {
  const { surroundings, contacts, remote, world, rig } = simulation;
  switch (action.do) {
    case "send":
      simulation.cable(action.port).send(action.bytes);
      return 0;
    case "wait":
      return action.ms;
    case "press":
      contacts.setButton(action.button, true, action.ms);
      world.after(action.ms * MS, () => contacts.setButton(action.button, false));
      return action.ms + AFTER_HAND_MS;
    case "hold":
    case "release":
      contacts.setButton(action.button, action.do === "hold");
      return AFTER_HAND_MS;
    case "turn": {
      // One at a time, which keeps the agenda short however long the spin.
      const turn = (left: number): void => {
        if (!left) return;
        contacts.turn(Math.sign(action.detents), simulation.board.knob?.countsPerDetent ?? 4, action.ms);
        world.after(action.ms * MS, () => turn(left - 1));
      };
      turn(Math.abs(action.detents));
      return Math.abs(action.detents) * action.ms + AFTER_HAND_MS;
    }
    case "ir":
      remote.press(action.key);
      world.after(action.ms * MS, () => remote.release());
      return action.ms + AFTER_REMOTE_MS;
    case "ir-noise":
      remote.noise(action.ms);
      return action.ms + AFTER_REMOTE_MS;
    case "power-cycle":
      simulation.powerCycle();
      return BOOT_MS;
    case "restart":
      simulation.restart(action.cause);
      return BOOT_MS;
    case "knob-fault":
      surroundings.knobEdgesToLose++;
      break;
    case "network":
      return simulation.lan ? beginNetwork(simulation.lan, action) : 0;
    case "signal":
      if (action.state === "off") surroundings.sources.delete(action.input);
      else surroundings.sources.set(action.input, action.state);
      break;
    case "line":
      if (action.level === "free") surroundings.lines.delete(action.name);
      else surroundings.lines.set(action.name, action.level);
      break;
    case "detector":
      surroundings.detectors.set(action.name, action);
      break;
    case "chip-fault":
      if (action.fault === "reset") rig.resetChip(action.chip);
      else if (action.fault === "nack") surroundings.silentChips.add(action.chip);
      else surroundings.silentChips.delete(action.chip);
      break;
    case "bus-fault":
      if (action.fault === "clear") surroundings.busFaults.delete(action.bus);
      else surroundings.busFaults.set(action.bus, action.fault);
      break;
    case "flash-fault":
      simulation.flash.full = action.fault === "full";
  }
  rig.update();
  return 0;
}

export function perform(simulation: Simulation, step: Step): void {
  simulation.world.emit({ type: "step", line: step.line });
  simulation.run(begin(simulation, step));
  if (step.do === "send") simulation.settle();
}

export function runScript(simulation: Simulation, steps: readonly Step[]): void {
  simulation.run(BOOT_MS);
  for (const step of steps) perform(simulation, step);
}
