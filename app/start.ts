import { Events } from "./events.js";
import { ChipRefresher } from "./hardware/chip-refresher.js";
import { Hardware } from "./hardware/hardware.js";
import { PinFollowers } from "./hardware/pin-followers.js";
import { startNetwork } from "./network/start-network.js";
import { Panel } from "./panel/panel.js";
import type { Plan } from "./plan.js";
import type { Platform } from "./platform.js";
import { openPorts, type Ports } from "./protocols/open-ports.js";
import { Restarts } from "./restarts.js";
import { followPorts } from "./routing/port-follower.js";
import { Switcher } from "./routing/switcher.js";
import { Scheduler } from "./scheduler.js";
import { openSettings } from "./settings/open-settings.js";
import { Signals } from "./signal/signals.js";
import { State } from "./state.js";
import type { Unit } from "./unit.js";

export type Firmware = Ports;

/** Boots the firmware: restores the stored state, writes it to the chips, then opens the front ends. */
export function start(plan: Plan, platform: Platform): Firmware {
  const scheduler = new Scheduler(platform);
  const events = new Events();
  const restarts = new Restarts(platform, scheduler, events);
  const { safeMode } = restarts;
  const state = new State(plan);
  const hardware = new Hardware(plan, platform, state, scheduler, events);
  const followers = plan.pinFollows.length ? new PinFollowers(plan.pinFollows, hardware, state) : undefined;
  const switcher = new Switcher(plan, state, hardware, events);
  const core = { plan, platform, scheduler, events, hardware, switcher, safeMode };
  const stored = openSettings(core);

  new ChipRefresher(plan, hardware, events, scheduler);
  followers?.start(events);
  const signals = new Signals({ ...core, ...stored }, hardware);
  followPorts(plan, hardware, switcher);

  const unit: Unit = { ...core, ...stored, signals, restarts, selectedOutput: 1 };
  if (!safeMode) new Panel(unit);
  const ports = openPorts(unit);
  if (plan.network && !safeMode) startNetwork(unit, ports.connections);
  return ports;
}
